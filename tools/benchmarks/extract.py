"""`extract` with typos beside one exact pass, with the name scorer beside that, and how both scale.

With `DATA=FOLDER`, the name scorer is also run on real names and titles.
"""

import csv
import os
import sys
from pathlib import Path

from tools import workloads
from tools.benchmarks.measure import OURS, THEIRS, Command, namecli, once, peer, race, ratio
from tools.printing import heading, row


def _spans(path: Path) -> set[tuple[str, ...]]:
    with path.open(newline="", encoding="utf-8") as file:
        return {(r["document"], r["start"], r["end"], r["match_id"]) for r in csv.DictReader(file)}


def _extract(names: Path, text: Path, *options: object) -> Command:
    return namecli("extract", names, text, "--scale", "loose", "-o", OURS, *options)


def against_exact_search(names: Path, text: Path) -> None:
    heading("extract --lines --scale loose", "k", "namecli", "Exact pass", "Times its cost")
    for k in range(4):
        ours, theirs = race(
            _extract(names, text, "--lines", "-k", k), peer("exact_pass", THEIRS, names, text)
        )
        row(k, ours, theirs, ratio(ours.seconds, theirs.seconds))


def by_name(cases: dict[str, tuple[Path, Path]]) -> None:
    heading("extract --scorer name", "Text", "`--scorer name`", "`-k 2`", "Times its cost")
    for title, inputs in cases.items():
        for layout, options in [("`--lines`", ["--lines"]), ("as one document", [])]:
            extract = namecli("extract", *inputs, *options, "-o", OURS)
            ours, edits = race([*extract, "--scorer", "name"], [*extract, "-k", 2])
            row(f"{title}, {layout}", ours, edits, ratio(ours.seconds, edits.seconds))


def scaling(names: Path, text: Path) -> None:
    heading("Ten times the text", "Text", "Once", "Ten times", "Time", "Memory")
    for title, separator, options in [
        ("Lines, `-k 1`", b"\n", ["--scale", "loose", "-k", 1]),
        ("One line, `-k 1`", b" ", ["--scale", "loose", "-k", 1]),
        ("Lines, `--scorer name`", b"\n", ["--scorer", "name"]),
        ("One line, `--scorer name --short-forms`", b" ", ["--scorer", "name", "--short-forms"]),
    ]:
        costs = []
        for copies in (1, 10):
            path = workloads.FOLDER / "long.txt"
            path.write_bytes(text.read_bytes().replace(b"\n", separator) * copies)
            costs += race(
                namecli("extract", names, path, "--lines", "-o", OURS, *options), rounds=2
            )
        small, large = costs
        row(
            title,
            *costs,
            ratio(large.seconds, small.seconds),
            ratio(large.megabytes, small.megabytes),
        )


def run() -> None:
    names, text = workloads.authors(), workloads.citations()
    once(_extract(names, text, "--lines", "-k", 0, "--overlaps", "all", "--normalize", "case"))
    once(peer("exact_pass", THEIRS, names, text))
    if _spans(OURS) != _spans(THEIRS):
        sys.exit("extract -k 0: the results differ")
    against_exact_search(names, text)
    inputs = {"Generated citations": (names, text)}
    if folder := os.environ.get("DATA"):
        real = Path(folder, "extract")
        inputs["DBLP's authors and titles"] = real / "authors.csv", real / "citations.txt"
    by_name(inputs)
    scaling(*[*inputs.values()][-1])
