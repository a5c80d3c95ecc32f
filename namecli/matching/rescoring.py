"""The last stage of matching, for the options that change or drop pairs of rows.

In order: `--evidence` rescores; each row, or with `--per-id` each id, keeps its best name;
`--cleared` drops; `--top` cuts; and `--unmatched` lists the queries that are left with nothing.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import NONE
from namecli.matching.blocking import Scope
from namecli.matching.cleared import Cleared
from namecli.matching.queries import Queries
from namecli.matching.ranking import Matches
from namecli.matching.row_pairs import RowPairs, pair_keys
from namecli.matching.selection import Selection
from namecli.store.reference import Reference
from namecli.tables.records import Records

if TYPE_CHECKING:
    from namecli.matching.evidence import Weigher


class Reviser:
    def __init__(
        self,
        reference: Reference,
        scope: Scope,
        selection: Selection,
        weigher: "Weigher | None",
        cleared: Cleared | None,
    ) -> None:
        self._listed = reference.entries
        self._scope = scope
        self._selection = selection
        self._weigher = weigher
        self._cleared = cleared
        self._shares_parties = selection.per_id or reference.aliases is not None

    def beforehand(self) -> Selection:
        """What the stages before this one may select without losing a pair that it needs."""
        top = self._selection.top
        if not top or self._weigher or self._cleared or self._selection.self_join:
            return Selection()
        most_names = int(np.bincount(self._scope.parties).max(initial=1))
        return Selection(top=top * most_names, ties=self._selection.keeps_ties)

    def revise(
        self, batch: Records, queries: Queries, pieces: Iterable[Matches]
    ) -> Iterator[Matches]:
        """`pieces` holds every pair by name. In a self-join, a row may have several `queries`."""
        askers = np.arange(len(queries)) if queries.askers is None else queries.askers
        asked = self._weigher.read(queries.batch.evidence) if self._weigher else []
        counts: Counter[str] = Counter()
        if self._weigher:
            counts["unreadable_evidence"] = self._weigher.count_unreadable(asked)
        held = RowPairs.by_name([], [], [], [])
        searched = settled = 0
        for piece in pieces:
            positions = range(searched, searched := searched + piece.counts["rows"])
            pairs = RowPairs.of(piece)
            if self._weigher:
                pairs = self._weigher.weigh(queries, asked, pairs, positions)
            held = held.joined(pairs)
            whole = int(askers[searched]) if searched < len(queries) else len(batch)
            is_whole = askers[held.queries] < whole
            counts.update(piece.counts)
            yield self._settle(
                batch, queries, askers, held.take(is_whole), range(settled, whole), counts
            )
            held, settled, counts = held.take(~is_whole), whole, Counter()

    def _settle(
        self,
        batch: Records,
        queries: Queries,
        askers: NDArray[Any],
        pairs: RowPairs,
        positions: range,
        counts: Counter[str],
    ) -> Matches:
        """The output for the rows of the batch at these positions, from all of their pairs."""
        lonely = np.arange(positions.start, positions.stop if self._selection.unmatched else 0)
        pairs = pairs.take(
            np.lexsort(
                (pairs.queries, pairs.rows, -pairs.merits, -pairs.scores, askers[pairs.queries])
            )
        )
        is_kept = np.ones(len(pairs.rows), np.bool_)
        is_earlier = ~is_kept
        if self._selection.self_join:
            own = batch.first + askers[pairs.queries] * batch.step
            other = self._scope.owners[pairs.rows]
            is_kept, is_earlier = other > own, other < own
        if self._shares_parties:
            keys = pair_keys(askers[pairs.queries], self._scope.parties[pairs.rows])
            is_kept &= _are_first(np.where(is_kept, keys, -1))
        if self._cleared:
            is_cleared = self._are_cleared(self._cleared, queries, askers, pairs)
            counts["cleared"] = int(np.count_nonzero(is_kept & is_cleared))
            is_kept, is_earlier = is_kept & ~is_cleared, is_earlier & ~is_cleared
        if len(lonely):
            lonely = np.setdiff1d(lonely, askers[pairs.queries[is_kept | is_earlier]])
        pairs = pairs.take(is_kept)
        pairs = pairs.take(self._are_on_top(askers[pairs.queries], pairs.scores))

        counts["rows"], counts["matches"] = len(positions), len(pairs.rows)
        asking = np.concatenate((askers[pairs.queries], lonely))
        order = np.argsort(asking, kind="stable")

        def column(matched: NDArray[Any], alone: Any = NONE) -> NDArray[np.uint32]:
            both = np.concatenate((matched, np.broadcast_to(alone, lonely.shape)))
            return np.asarray(both[order], np.uint32)

        return Matches(
            batch.first,
            asking[order].astype(np.uint32),
            column(pairs.rows),
            column(pairs.scores),
            column(pairs.distances),
            counts=counts,
            name_scores=column(pairs.name_scores),
            query_names=None
            if queries.askers is None
            else queries.batch.names.take(column(pairs.queries, np.searchsorted(askers, lonely))),
        )

    def _are_cleared(
        self, cleared: Cleared, queries: Queries, askers: NDArray[Any], pairs: RowPairs
    ) -> NDArray[np.bool_]:
        """A cleared name covers those of its id that match no better. A closer one is news."""
        left, right = pairs.queries.astype(np.uint32), pairs.rows.astype(np.uint32)
        cells = (
            *(column.take(left) for column in (queries.batch.ids, queries.batch.names)),
            *(column.take(right) for column in (self._listed.ids, self._listed.names)),
        )
        is_listed = np.fromiter(map(cleared.holds, *cells), np.bool_, len(left))
        keys = pair_keys(askers[pairs.queries], self._scope.ids[pairs.rows])
        distinct, groups = np.unique(keys, return_inverse=True)
        best_cleared = np.full(len(distinct), -1)
        np.maximum.at(best_cleared, groups[is_listed], pairs.name_scores[is_listed])
        return np.asarray(pairs.name_scores <= best_cleared[groups])

    def _are_on_top(self, askers: NDArray[Any], scores: NDArray[np.int64]) -> NDArray[np.bool_]:
        top = min(self._selection.top or NONE, NONE)
        firsts = np.searchsorted(askers, askers)
        is_on_top = np.arange(len(askers)) - firsts < top
        if self._selection.keeps_ties:
            rest = ~is_on_top
            is_on_top[rest] = scores[rest] == scores[firsts[rest] + top - 1]
        return is_on_top


def _are_first(keys: NDArray[np.int64]) -> NDArray[np.bool_]:
    are_first = np.zeros(len(keys), np.bool_)
    are_first[np.unique(keys, return_index=True)[1]] = True
    return are_first
