"""`--clusters`: groups a list's rows around representatives.

Rows are taken in order of support, the summed scores of a row's matches and of its exact copies,
with ties in list order. A row becomes a representative unless it matches one already chosen. Every
other row then joins the representative that it matches best. So each row matches its own
representative directly, no two representatives match, and no chain can merge the list.
"""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Column
from namecli.arrays.pairs import FULL_SCORE
from namecli.matching.collecting import Pairs, collect
from namecli.matching.matcher import Matcher
from namecli.matching.ranking import Matches
from namecli.tables.pieces import ROWS_AT_ONCE, Piece
from namecli.tables.writer import Formatter


def representatives(pairs: Pairs, originals: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """Each row's representative. `originals` gives each row's first copy; only those are paired."""
    count = len(originals)
    rows, others = np.r_[pairs.queries, pairs.rows], np.r_[pairs.rows, pairs.queries]
    scores = np.r_[pairs.scores, pairs.scores].astype(np.int64)
    copies = np.bincount(originals, minlength=count)
    support = copies * FULL_SCORE + np.bincount(rows, scores * copies[others], count)
    order = np.argsort(-support, kind="stable")

    starts, positions = core.invert(rows, count)
    neighbours = others[np.asarray(positions)]
    covered = np.zeros(count, np.bool_)
    for row in order[np.diff(starts)[order] > 0].tolist():
        if not covered[row]:
            covered[neighbours[starts[row] : starts[row + 1]]] = True

    offers = np.flatnonzero(~covered[others])
    offers = offers[np.lexsort((np.argsort(order)[others[offers]], -scores[offers], rows[offers]))]
    joining, best = np.unique(rows[offers], return_index=True)
    chosen = np.arange(count, dtype=np.uint32)
    chosen[joining] = others[offers[best]]
    return chosen[originals]


def clustered(
    matcher: Matcher, matches: Iterable[Matches]
) -> tuple[NDArray[np.uint32], NDArray[np.uint32], Counter[str]]:
    """Each row's cluster, from 1; its representative; and the counts of the run."""
    pairs, counts = collect(matches, "--clusters")
    scope = matcher.scope
    chosen = representatives(pairs._replace(rows=scope.owners[pairs.rows]), scope.originals)
    _, firsts, labels = np.unique(chosen, return_index=True, return_inverse=True)
    numbers = (np.argsort(np.argsort(firsts))[labels] + 1).astype(np.uint32)
    counts["clusters"] = len(firsts)
    counts["rows_matched"] = int(np.count_nonzero(np.bincount(labels)[labels] > 1))
    return numbers, chosen, counts


class ClusterWriter:
    """Writes every row of the list, with `cluster_id` and `representative` after its columns."""

    def __init__(self, matcher: Matcher, format: str, escape_formulas: bool) -> None:
        self._matcher = matcher
        headers = [*matcher.reference.picker.header.names, "cluster_id", "representative"]
        self._formatter = Formatter(headers, format, escape_formulas)

    def header(self) -> bytes:
        return self._formatter.header()

    def pieces(self, matches: Iterable[Matches]) -> Iterator[Piece]:
        reference = self._matcher.reference
        numbers, chosen, counts = clustered(self._matcher, matches)
        for start in range(0, max(1, len(chosen)), ROWS_AT_ONCE):
            rows = np.arange(start, min(start + ROWS_AT_ONCE, len(chosen)), dtype=np.uint32)
            columns = [
                *(Column.texts(column, rows) for column in reference.rows.columns),
                Column.integers(numbers[rows]),
                Column.texts(reference.records.names, chosen[rows]),
            ]
            yield Piece(self._formatter.rows(columns), counts)
            counts = Counter()
