"""The default scorer beside string_grouper. Their scores differ, so only costs are compared.

With `DATA=FOLDER`, it is also run on real lists.
"""

import os
from collections.abc import Iterator
from pathlib import Path

from tools import workloads
from tools.benchmarks.measure import OURS, THEIRS, Command, namecli, peer, race, ratio
from tools.printing import heading, row


def _workloads() -> Iterator[tuple[str, list[Path]]]:
    """Each one's list, and its queries unless it is matched with itself."""
    if folder := os.environ.get("DATA"):
        authors, ror = Path(folder, "dblp", "names.csv"), Path(folder, "org-ror")
        yield "DBLP's authors with themselves", [authors]
        yield "DBLP's authors against OFAC", [Path(folder, "ofac", "names.csv"), authors]
        yield "ROR's aliases against its institutions", [ror / "names.csv", ror / "queries.csv"]
    varied = [workloads.varied_people(200_000), workloads.varied_queries(50_000)]
    yield "50,000 queries, 200,000 varied names", varied
    yield "100,000 queries, 1,000,000 names", [workloads.people(), workloads.queries()]


def _match(*inputs: object) -> Command:
    alone = ["--self"] if len(inputs) == 1 else []
    return namecli("match", *inputs, *alone, "--top", 5, "--jobs", 2, "-o", OURS)


def beside_string_grouper() -> None:
    heading("match --top 5", "Workload", "namecli", "string_grouper", "Speed-up")
    for title, inputs in _workloads():
        ours, theirs = race(_match(*inputs), peer("string_grouper_match", THEIRS, *inputs))
        row(title, ours, theirs, ratio(theirs.seconds, ours.seconds))


def growth() -> None:
    heading("match --self --top 5", "Names", "100,000", "1,000,000", "Time")
    for title, people in [("Census", workloads.people), ("Varied", workloads.varied_people)]:
        short, long = race(_match(people(100_000)), _match(people(1_000_000)))
        row(title, short, long, ratio(long.seconds, short.seconds))


def one_query() -> None:
    heading("One query against a saved million", "Names", "`match`", "`--version`", "Time")
    index = workloads.FOLDER / "names.idx"
    for title, people in [("Census", workloads.people), ("Varied", workloads.varied_people)]:
        race(namecli("index", people(1_000_000), "-o", index), rounds=1)
        search, start = race(_match(index, workloads.queries(1)), namecli("--version"), rounds=15)
        row(title, search, start, ratio(search.seconds, start.seconds))
    index.unlink()


def run() -> None:
    beside_string_grouper()
    growth()
    one_query()
