"""`--evidence` beside Splink: cost, and F1 over all pairs at each one's threshold of 0.5.

With `DATA=FOLDER`, it is also run on FEBRL's data set 4.
"""

import csv
import os
from pathlib import Path

from tools import workloads
from tools.benchmarks.measure import OURS, THEIRS, namecli, peer, race, ratio
from tools.printing import heading, row


def _pairs(path: Path) -> set[tuple[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return {(pair["query_id"], pair["match_id"]) for pair in csv.DictReader(file)}


def _f1(found: Path, gold: Path) -> str:
    pairs, right = _pairs(found), _pairs(gold)
    return f"{2 * len(pairs & right) / (len(pairs) + len(right)):.3f}"


def run() -> None:
    runs = {f"{n:,} by {n:,}, generated": workloads.two_registers(n) for n in (5000, 30_000)}
    if folder := os.environ.get("DATA"):
        febrl = Path(folder) / "febrl"
        runs["FEBRL 4"] = febrl / "names.csv", febrl / "queries.csv", febrl / "gold.csv"
    heading("match --evidence", "Workload", "namecli", "F1", "Splink", "F1", "Speed-up")
    evidence = "--evidence", "born", "--evidence", "postcode"
    for title, (*inputs, gold) in runs.items():
        ours, theirs = race(
            namecli("match", *inputs, *evidence, "--quiet", "-o", OURS),
            peer("splink_link", THEIRS, *inputs),
        )
        speed_up = ratio(theirs.seconds, ours.seconds)
        row(title, ours, _f1(OURS, gold), theirs, _f1(THEIRS, gold), speed_up)
