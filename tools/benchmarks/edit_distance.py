"""`match -k` beside symscan, and what a saved index and a long query file cost."""

import filecmp
import sys

from tools import workloads
from tools.benchmarks.measure import OURS, THEIRS, namecli, peer, race, ratio
from tools.printing import heading, row


def against_symscan() -> None:
    heading("match -k", "Workload", "Matches", "namecli", "symscan", "Speed-up")
    across = [workloads.people(), workloads.queries()]
    runs = [(f"100,000 queries, 1,000,000 names, k={k}", k, across) for k in (1, 2, 3)]
    runs.append(("88,799 surnames, `--self`, k=2", 2, [workloads.census_surnames()]))
    for title, k, inputs in runs:
        mode = [] if inputs is across else ["--self"]
        ours, theirs = race(
            namecli("match", *inputs, *mode, "-k", k, "-o", OURS),
            peer("symscan_match", k, THEIRS, *inputs),
        )
        if not filecmp.cmp(OURS, THEIRS, shallow=False):
            sys.exit(f"{title}: the outputs differ")
        with OURS.open("rb") as file:
            matches = sum(1 for _ in file) - 1
        row(title, f"{matches:,}", ours, theirs, ratio(theirs.seconds, ours.seconds))


def saved_index() -> None:
    heading("A saved index of 1,000,000 names, k=2", "Run", "Cost", "Ratio")
    index = workloads.FOLDER / "people.idx"
    [build] = race(namecli("index", workloads.people(), "-k", 2, "-o", index))
    row(f"`index`, {index.stat().st_size / 1e6:.0f} MB on disk", build, "")

    def match(count: int) -> list[object]:
        return [*namecli("match", index, workloads.queries(count), "-k", 2, "-o", OURS)]

    version, one = race(namecli("--version"), match(1), rounds=10)
    row("`--version`", version, "")
    row("1 query", one, f"{ratio(one.seconds, version.seconds)} the time of `--version`")
    some, many = race(match(100_000), match(1_000_000))
    row("100,000 queries", some, "")
    row("1,000,000 queries", many, f"{many.megabytes / some.megabytes:.2f}x the memory of 100,000")


def run() -> None:
    against_symscan()
    saved_index()
