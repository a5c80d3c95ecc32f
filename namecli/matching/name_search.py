"""Stage 2 of matching: the filter generates candidate names, and the scorer scores them.

This stage sees only the reference's distinct names, and knows nothing of their rows.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.arrays.pairs import Array, Candidates, Hits, uint32s
from namecli.filters.base import Filter, FusedFilter, Hints
from namecli.matching.queries import Queries
from namecli.matching.selection import Selection
from namecli.scorers.base import Scorer

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from namecli.matching.blocking import ExactBlocks


class NameHits(NamedTuple):
    """The names that matched, for consecutive queries of a batch."""

    start: int
    """The position of the first of these queries in the batch."""
    labels: Array
    """For each query, the number of its list in `hits`, or `NONE`. Equal queries may share one."""
    hits: Hits


class NameSearch:
    def __init__(
        self,
        filter: Filter,
        scorer: Scorer,
        blocks: ExactBlocks | None,
        selection: Selection,
        top: int,
    ) -> None:
        """Unless `top` is 0, the later stages need only each query's `top` best rows."""
        self._filter = filter
        self._scorer = scorer
        self._selection = selection
        self._top = top if blocks is None else 0  # the best names may all lie in other blocks
        is_replaced = blocks is not None and filter.is_replaced_by_blocks(blocks.are_small)
        self._candidate_blocks = blocks if is_replaced else None
        """The blocks of `--exact`, if they supply the candidates in place of the filter."""

    def search(self, queries: Queries) -> Iterator[NameHits]:
        """A filter may stop after some queries, to bound its memory. The search then resumes."""
        start = 0
        while start < len(queries):
            hits, labels = self._search_from(queries, start)
            labels = _completed(labels, hits)
            yield NameHits(start, labels, hits)
            start += len(labels)

    def _search_from(self, queries: Queries, start: int) -> tuple[Hits, Array]:
        texts = queries.texts.slice(start, len(queries))
        if queries.blocks is not None:
            blocks = queries.blocks[start:]
            positions = _matchable(texts, blocks)
            if self._candidate_blocks is not None:
                return self._search_blocks(self._candidate_blocks, texts, blocks, positions)
            texts = texts.take(positions)
        distinct, labels = core.distinct(texts)
        if not len(distinct) or not len(self._scorer.names):
            return Hits(uint32s([0] * (len(distinct) + 1)), uint32s(), uint32s()), labels
        return self._filter_and_score(distinct, self._hints(queries.row_at(start))), labels

    def _filter_and_score(self, texts: Strings, hints: Hints) -> Hits:
        if isinstance(self._filter, FusedFilter) and self._filter.is_fused:
            return self._filter.scored_candidates(texts, hints)
        candidates = self._filter.candidates_from(texts, hints.first_name)
        return self._score(texts, candidates)

    def _score(self, texts: Strings, candidates: Candidates) -> Hits:
        hits = self._scorer.verify(texts, candidates)
        scored = len(candidates.names)
        hits.counts.update(
            candidates.counts, candidates=scored + candidates.pruned, verifications=scored
        )
        return hits

    def _search_blocks(
        self,
        exact: ExactBlocks,
        texts: Strings,
        blocks: NDArray[np.uint32],
        positions: NDArray[np.uint32],
    ) -> tuple[Hits, Array]:
        """Score each query against every name in its block."""
        import numpy as np

        wanted = positions != NONE
        candidates = exact.candidates(blocks[wanted])
        hits = self._score(texts.take(positions[wanted]), candidates)
        return hits, np.where(wanted, wanted.cumsum() - 1, NONE).astype(np.uint32)

    def _hints(self, first_row: int) -> Hints:
        if not self._selection.self_join:
            return Hints(top=self._top)
        # A row that matches only an earlier row is not unmatched, so all names must be searched.
        if self._selection.unmatched:
            return Hints()
        return Hints(first_name=self._scorer.names.first_after(first_row))


def _matchable(texts: Strings, blocks: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """Each query's position, or `NONE` if it lacks a name or a block."""
    import numpy as np

    wanted = (blocks != NONE) & (np.diff(texts.offsets) > 0)
    return np.where(wanted, np.arange(len(texts)), NONE).astype(np.uint32)


def _completed(labels: Array, hits: Hits) -> Array:
    """The labels up to the first query that the search did not get to.

    Labels are numbered in order of first occurrence, so that query has the lowest missing label.
    """
    listed: list[int] = labels.tolist()
    first_missing = len(hits.starts) - 1
    return labels[: listed.index(first_missing)] if first_missing in listed else labels
