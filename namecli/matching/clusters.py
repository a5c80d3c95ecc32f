"""`--clusters`: deduplication by star clustering, which groups rows around representatives.

Rows are taken in order of support, the summed scores of a row's matches and of its exact copies,
with ties in list order. A row becomes a representative unless it matches one already chosen. Every
other row then joins the representative that it matches best. So each row matches its own
representative directly, no two representatives match, and a chain of matches cannot merge
unrelated rows, as it would in a transitive closure.

With `--must-agree`, two rows that differ may both match a representative that is blank there. The
better match then stays, and the rows that have to leave are clustered again among themselves.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Column
from namecli.arrays.pairs import FULL_SCORE
from namecli.matching.collecting import Pairs, collect
from namecli.matching.matcher import Matcher
from namecli.matching.ranking import Matches
from namecli.store.reference import Reference
from namecli.tables.pieces import ROWS_AT_ONCE, Piece
from namecli.tables.writer import Formatter

if TYPE_CHECKING:
    from namecli.matching.evidence.must_agree import MustAgree


def representatives(pairs: Pairs, first_copies: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """Each row's representative. `pairs` holds only the first copy of each repeated row."""
    count = len(first_copies)
    rows, others = np.r_[pairs.queries, pairs.rows], np.r_[pairs.rows, pairs.queries]
    scores = np.r_[pairs.scores, pairs.scores].astype(np.int64)
    copies = np.bincount(first_copies, minlength=count)
    support = copies * FULL_SCORE + np.bincount(rows, scores * copies[others], count)
    order = np.argsort(-support, kind="stable")

    starts, positions = core.invert(rows, count)
    neighbours = others[np.asarray(positions)]
    covered = np.zeros(count, np.bool_)
    for row in order[np.diff(starts)[order] > 0].tolist():
        if not covered[row]:
            covered[neighbours[starts[row] : starts[row + 1]]] = True

    links = np.flatnonzero(~covered[others])
    links = links[np.lexsort((np.argsort(order)[others[links]], -scores[links], rows[links]))]
    joining, best = np.unique(rows[links], return_index=True)
    chosen = np.arange(count, dtype=np.uint32)
    chosen[joining] = others[links[best]]
    return chosen[first_copies]


def _misfits(pairs: Pairs, chosen: NDArray[np.uint32], must_agree: MustAgree) -> NDArray[np.bool_]:
    """Whether each row differs from a row of its cluster that matches the representative better."""
    rows, others = np.r_[pairs.queries, pairs.rows], np.r_[pairs.rows, pairs.queries]
    scores = np.r_[pairs.scores, pairs.scores].astype(np.int64)
    links = np.flatnonzero(chosen[rows] == others)
    waiting = rows[links[np.lexsort((rows[links], -scores[links], others[links]))]]
    is_misfit = np.zeros(len(chosen), np.bool_)
    while len(waiting):  # Each round admits the best waiting row of every cluster.
        admitted = waiting[np.searchsorted(chosen[waiting], chosen[waiting])]
        differs = must_agree.rows_differ(waiting, admitted) & (waiting != admitted)
        is_misfit[waiting[differs]] = True
        waiting = waiting[~differs & ~must_agree.rows_are_alike(waiting, admitted)]
    return is_misfit


def _agreeing_representatives(
    pairs: Pairs, first_copies: NDArray[np.uint32], must_agree: MustAgree
) -> NDArray[np.uint32]:
    chosen = representatives(pairs, first_copies)
    while (is_misfit := _misfits(pairs, chosen, must_agree)).any():
        pairs = pairs.take(np.flatnonzero(is_misfit[pairs.queries] & is_misfit[pairs.rows]))
        chosen = np.where(is_misfit[first_copies], representatives(pairs, first_copies), chosen)
    return chosen


class Clustering(NamedTuple):
    cluster_ids: NDArray[np.uint32]
    """Each row's cluster, numbered from 1 in order of first appearance."""
    representatives: NDArray[np.uint32]
    """For each row, the row that represents its cluster."""
    counts: Counter[str]
    """The figures of the whole run, for `--stats`."""


def cluster_rows(matches: Iterable[Matches], matcher: Matcher) -> Clustering:
    blocking = matcher.blocking
    pairs, counts = collect(matches, "--clusters")
    pairs = pairs._replace(rows=blocking.row_of_entry[pairs.rows])
    if matcher.must_agree:
        chosen = _agreeing_representatives(pairs, blocking.first_copies, matcher.must_agree)
    else:
        chosen = representatives(pairs, blocking.first_copies)
    _, firsts, labels = np.unique(chosen, return_index=True, return_inverse=True)
    cluster_ids = (np.argsort(np.argsort(firsts))[labels] + 1).astype(np.uint32)
    counts["clusters"] = len(firsts)
    counts["rows_matched"] = int(np.count_nonzero(np.bincount(labels)[labels] > 1))
    return Clustering(cluster_ids, chosen, counts)


class ClusterWriter:
    """Writes every row of the list, with `cluster_id` and `representative` after its columns."""

    def __init__(self, reference: Reference, format: str, escape_formulas: bool) -> None:
        self._reference = reference
        headers = [*reference.picker.header.names, "cluster_id", "representative"]
        types = dict(enumerate(reference.picker.types(reference.rows)))
        with reference.using():
            self._formatter = Formatter(headers, format, escape_formulas, types)

    def header(self) -> bytes:
        return self._formatter.header()

    def pieces(self, clustering: Clustering) -> Iterator[Piece]:
        cluster_ids, chosen, counts = clustering
        copied = self._reference.rows.copied(self._formatter.is_typed)
        for start in range(0, max(1, len(chosen)), ROWS_AT_ONCE):
            rows = np.arange(start, min(start + ROWS_AT_ONCE, len(chosen)), dtype=np.uint32)
            columns = [
                *(Column.texts(column, rows) for column in copied),
                Column.integers(cluster_ids[rows]),
                Column.texts(self._reference.records.names, chosen[rows]),
            ]
            yield Piece(self._formatter.rows(columns), counts)
            counts = Counter()
