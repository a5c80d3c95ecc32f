"""Stage 4 of matching, for the options that change scores or drop pairs.

1. `--evidence` adds the comparison weights of other columns to each score, and `--must-agree`
   rules out the pairs that differ in a column.
2. Each reference row keeps only its best name or alias. With `--per-id`, each id does.
3. `--cleared` drops the pairs that were reviewed before, unless their evidence has grown.
4. `--top` keeps each query's best pairs.
5. `--unmatched` lists the queries that have no pair left.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import NONE
from namecli.arrays.numbering import pair_keys
from namecli.arrays.pairs import FULL_SCORE
from namecli.matching.blocking import Blocking
from namecli.matching.cleared import Cleared, Strength
from namecli.matching.queries import Queries
from namecli.matching.ranking import Matches
from namecli.matching.row_pairs import RowPairs
from namecli.matching.selection import Selection
from namecli.store.reference import Reference
from namecli.tables.records import Records

if TYPE_CHECKING:
    from namecli.matching.evidence.base import Weights
    from namecli.matching.evidence.must_agree import MustAgree


class Rescorer:
    def __init__(
        self,
        reference: Reference,
        blocking: Blocking,
        selection: Selection,
        weights: "Weights | None",
        must_agree: "MustAgree | None",
        cleared: Cleared | None,
    ) -> None:
        self._entries = reference.entries
        self._blocking = blocking
        self._selection = selection
        self._weights = weights
        self._must_agree = must_agree
        self._cleared = cleared
        self._merges_entries = selection.per_id or reference.aliases is not None

    def early_selection(self) -> Selection:
        """How far the earlier stages may apply `--top` without losing a pair needed here."""
        top = self._selection.top
        may_drop = self._weights or self._must_agree or self._cleared
        if not top or may_drop or self._selection.self_join:
            return Selection()
        most_names = int(np.bincount(self._blocking.entities).max(initial=1))
        return Selection(top=top * most_names, ties=self._selection.keeps_ties)

    def rescore(
        self, batch: Records, queries: Queries, pieces: Iterable[Matches]
    ) -> Iterator[Matches]:
        """The final matches, from `pieces`, which are scored by name alone.

        In a self-join with aliases, a row has several `queries`, which may lie in different pieces.
        Its pairs are held back until all of them have been searched.
        """
        source_rows = (
            np.arange(len(queries)) if queries.source_rows is None else queries.source_rows
        )
        parsed = self._weights.parse(queries.batch.evidence) if self._weights else []
        counts: Counter[str] = Counter()
        if self._weights:
            counts["unreadable_evidence"] = self._weights.count_unparsed(parsed)
        required = self._must_agree.parse(queries.batch) if self._must_agree else []
        if self._must_agree:
            counts["unreadable_evidence"] += self._must_agree.count_unparsed(required)
        held = RowPairs.by_name([], [], [], [])
        searched = written = 0
        for piece in pieces:
            positions = range(searched, searched := searched + piece.counts["rows"])
            pairs = RowPairs.of(piece)
            if self._weights:
                pairs = self._weights.rescore(queries, parsed, pairs, positions)
            if self._must_agree:
                pairs = pairs.take(~self._must_agree.rules_out(required, pairs.queries, pairs.rows))
            held = held.joined(pairs)
            complete = int(source_rows[searched]) if searched < len(queries) else len(batch)
            is_complete = source_rows[held.queries] < complete
            counts.update(piece.counts)
            yield self._select(
                batch,
                queries,
                source_rows,
                held.take(is_complete),
                range(written, complete),
                counts,
            )
            held, written, counts = held.take(~is_complete), complete, Counter()

    def _select(
        self,
        batch: Records,
        queries: Queries,
        source_rows: NDArray[Any],
        pairs: RowPairs,
        positions: range,
        counts: Counter[str],
    ) -> Matches:
        """The output for the rows of the batch at these positions, from all of their pairs."""
        unmatched = np.arange(positions.start, positions.stop if self._selection.unmatched else 0)
        sort_keys = pairs.queries, pairs.rows, -pairs.tie_breaks, -pairs.scores
        pairs = pairs.take(np.lexsort((*sort_keys, source_rows[pairs.queries])))
        is_kept = np.ones(len(pairs.rows), np.bool_)
        is_earlier = ~is_kept
        if self._selection.self_join:
            own = batch.first + source_rows[pairs.queries] * batch.step
            other = self._blocking.row_of_entry[pairs.rows]
            is_kept, is_earlier = other > own, other < own
        if self._merges_entries:
            keys = pair_keys(source_rows[pairs.queries], self._blocking.entities[pairs.rows])
            is_kept &= _are_first(np.where(is_kept, keys, -1))
        cleared_queries = None
        if self._cleared:
            is_cleared = self._are_cleared(self._cleared, queries, source_rows, pairs)
            if self._selection.unmatched:
                left_out = pairs.take(is_cleared & (is_kept | is_earlier))
                keys = pair_keys(
                    source_rows[left_out.queries], self._blocking.entities[left_out.rows]
                )
                cleared_queries = (np.unique(keys) >> 32).astype(np.uint32)
            counts["cleared"] = int(np.count_nonzero(is_kept & is_cleared))
            is_kept, is_earlier = is_kept & ~is_cleared, is_earlier & ~is_cleared
        if len(unmatched):
            unmatched = np.setdiff1d(unmatched, source_rows[pairs.queries[is_kept | is_earlier]])
        pairs = pairs.take(is_kept)
        pairs = pairs.take(self._are_in_top(source_rows[pairs.queries], pairs.scores))

        counts["rows"], counts["matches"] = len(positions), len(pairs.rows)
        output_rows = np.concatenate((source_rows[pairs.queries], unmatched))
        order = np.argsort(output_rows, kind="stable")

        def column(matched: NDArray[Any], fill: Any = NONE) -> NDArray[np.uint32]:
            both = np.concatenate((matched, np.broadcast_to(fill, unmatched.shape)))
            return np.asarray(both[order], np.uint32)

        return Matches(
            batch.first,
            output_rows[order].astype(np.uint32),
            column(pairs.rows),
            column(pairs.scores),
            column(pairs.distances),
            counts=counts,
            name_scores=column(pairs.name_scores),
            cleared=cleared_queries,
            query_names=None
            if queries.source_rows is None
            else queries.batch.names.take(
                column(pairs.queries, np.searchsorted(source_rows, unmatched))
            ),
        )

    def _are_cleared(
        self, cleared: Cleared, queries: Queries, source_rows: NDArray[Any], pairs: RowPairs
    ) -> NDArray[np.bool_]:
        """Clearing a name also clears the other names of its id, unless they score higher.

        Neither stays cleared once its evidence is clearly stronger than at every such review.
        """
        left, right = pairs.queries.astype(np.uint32), pairs.rows.astype(np.uint32)
        cells = (
            *(column.take(left) for column in (queries.batch.ids, queries.batch.names)),
            *(column.take(right) for column in (self._entries.ids, self._entries.names)),
        )
        keys = pair_keys(source_rows[pairs.queries], self._blocking.ids[pairs.rows])
        reviews: dict[int, list[tuple[int, Strength]]] = {}
        for i, strengths in enumerate(map(cleared.strengths, *cells)):
            for strength in strengths:
                reviews.setdefault(int(keys[i]), []).append((int(pairs.name_scores[i]), strength))
        is_cleared = np.isin(keys, [*reviews])
        reviewed = pairs.take(is_cleared)
        is_cleared[is_cleared] = [
            any(name_score <= best and not now.outweighs(then) for best, then in reviews[key])
            for key, name_score, now in zip(
                keys[is_cleared].tolist(),
                reviewed.name_scores.tolist(),
                self._strengths(queries.batch, reviewed),
                strict=True,
            )
        ]
        return is_cleared

    def _strengths(self, batch: Records, pairs: RowPairs) -> list[Strength]:
        if not self._weights or not len(pairs.rows):
            return [Strength()] * len(pairs.rows)
        queries, rows, scores, name_scores, distances = (c.astype(np.uint32) for c in pairs[:5])
        matches = Matches(0, queries, rows, scores, distances, Counter(), name_scores)
        figures = (
            scores / FULL_SCORE,
            name_scores / FULL_SCORE,
            self._weights.totals(batch, matches),
        )
        return [*map(Strength, *(each.tolist() for each in figures))]

    def _are_in_top(
        self, source_rows: NDArray[Any], scores: NDArray[np.int64]
    ) -> NDArray[np.bool_]:
        top = min(self._selection.top or NONE, NONE)
        firsts = np.searchsorted(source_rows, source_rows)
        is_in_top = np.arange(len(source_rows)) - firsts < top
        if self._selection.keeps_ties:
            rest = ~is_in_top
            is_in_top[rest] = scores[rest] == scores[firsts[rest] + top - 1]
        return is_in_top


def _are_first(keys: NDArray[np.int64]) -> NDArray[np.bool_]:
    are_first = np.zeros(len(keys), np.bool_)
    are_first[np.unique(keys, return_index=True)[1]] = True
    return are_first
