"""`extract` with typos beside one exact pass, and how it scales with the text."""

import csv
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


def scaling(names: Path, text: Path) -> None:
    heading("Ten times the text, k=1", "Text", "Once", "Ten times", "Time", "Memory")
    for title, separator in [("Lines", b"\n"), ("One line", b" ")]:
        costs = []
        for copies in (1, 10):
            path = workloads.FOLDER / "long.txt"
            path.write_bytes(text.read_bytes().replace(b"\n", separator) * copies)
            costs += race(_extract(names, path, "-k", 1, "--lines"), rounds=2)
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
    scaling(names, text)
