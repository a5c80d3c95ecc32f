"""`namecli match -k` for clean ASCII files, with symscan: K OUTPUT REFERENCE [QUERIES]."""

import csv
import sys
from pathlib import Path

import numpy as np
import symscan


def read(path: str) -> tuple[list[str], list[str], list[str]]:
    ids, names = [], []
    with Path(path).open(newline="") as file:
        rows = csv.reader(file)
        next(rows)
        for identifier, name in rows:
            ids.append(identifier)
            names.append(name)
    return ids, names, [name.lower() for name in names]


def main(k: str, output: str, reference: str, queries: str | None = None) -> None:
    ids, names, folded = read(reference)
    query_ids, query_names, query_folded = read(queries) if queries else (ids, names, folded)
    if queries:
        left, right, distances = symscan.get_neighbors_across(query_folded, folded, int(k))
    else:
        left, right, distances = symscan.get_neighbors_within(folded, int(k))

    def lengths(texts: list[str]) -> np.ndarray:
        return np.fromiter(map(len, texts), np.int64, len(texts))

    longer = np.maximum(lengths(query_folded)[left], lengths(folded)[right])
    scores = np.rint(10_000 * (longer - distances) / longer).astype(np.int64)
    order = np.lexsort((right, -scores, left))
    printed = [f"{score / 10_000:.4f}" for score in range(10_001)]
    columns = [(query_ids, left), (query_names, left), (ids, right), (names, right)]
    columns += [(printed, scores), ([str(d) for d in range(int(k) + 1)], distances)]
    cells = [np.array(texts, dtype=object)[rows[order]] for texts, rows in columns]
    with Path(output).open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["query_id", "query", "match_id", "match", "score", "distance"])
        writer.writerows(zip(*cells, strict=True))


main(*sys.argv[1:])
