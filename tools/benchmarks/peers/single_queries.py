"""Prints the CPU seconds of a query on its own, with the list indexed: CALL REFERENCE QUERIES.

CALL is `match`, which every version has, or `Searcher`.
"""

import csv
import sys
import time
from pathlib import Path

import namecli


def _names(path: str) -> list[str]:
    with Path(path).open(encoding="utf-8", newline="") as file:
        return [row["name"] for row in csv.DictReader(file)]


def main(call: str, reference: str, queries: str) -> None:
    index = namecli.index(_names(reference))
    search = (
        namecli.Searcher(index).search
        if call == "Searcher"
        else lambda query: list(namecli.match(index, [query]))
    )
    first, *rest = _names(queries)
    search(first)
    started = time.process_time()
    for query in rest:
        search(query)
    print((time.process_time() - started) / len(rest))


main(*sys.argv[1:])
