"""The second stage of matching: the reference's distinct names that each query matches."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.arrays.pairs import Array, Hits, uint32s
from namecli.filters.base import Filter, Hints
from namecli.matching.queries import Queries
from namecli.matching.selection import Selection

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from namecli.matching.blocks import Blocks


class Found(NamedTuple):
    """The hits of consecutive queries of a batch."""

    start: int
    """The position of the first."""
    labels: Array
    """Which list of hits each has, or `NONE`. Equal queries may share one."""
    hits: Hits


class Finder:
    def __init__(
        self, filter: Filter, blocks: Blocks | None, selection: Selection, top: int
    ) -> None:
        """Unless `top` is 0, the later stages need only each query's `top` best rows."""
        self._filter = filter
        self._selection = selection
        self._top = top if blocks is None else 0  # the best names may all lie in other blocks
        is_scanned = blocks is not None and filter.yields_to_blocks(blocks.are_small)
        self._scanned_blocks = blocks if is_scanned else None

    def find(self, queries: Queries) -> Iterator[Found]:
        """A search may stop early to bound its memory. The next then goes on from there."""
        start = 0
        while start < len(queries):
            hits, labels = self._search(queries, start)
            labels = _reached(labels, hits)
            yield Found(start, labels, hits)
            start += len(labels)

    def _search(self, queries: Queries, start: int) -> tuple[Hits, Array]:
        texts = queries.texts.slice(start, len(queries))
        if queries.blocks is not None:
            blocks = queries.blocks[start:]
            positions = _matchable(texts, blocks)
            if self._scanned_blocks is not None:
                return self._scan(self._scanned_blocks, texts, blocks, positions)
            texts = texts.take(positions)
        distinct, labels = core.distinct(texts)
        if not len(distinct) or not len(self._filter.names):
            return Hits(uint32s([0] * (len(distinct) + 1)), uint32s(), uint32s()), labels
        return self._filter.search(distinct, self._hints(queries.row_at(start))), labels

    def _scan(
        self,
        scanned: Blocks,
        texts: Strings,
        blocks: NDArray[np.uint32],
        positions: NDArray[np.uint32],
    ) -> tuple[Hits, Array]:
        """Score each query against every name in its block."""
        import numpy as np

        wanted = positions != NONE
        members = scanned.members(blocks[wanted])
        hits = self._filter.scorer.verify(texts.take(positions[wanted]), members)
        hits.counts.update(candidates=len(members.names), verifications=len(members.names))
        return hits, np.where(wanted, wanted.cumsum() - 1, NONE).astype(np.uint32)

    def _hints(self, first_row: int) -> Hints:
        if not self._selection.self_join:
            return Hints(top=self._top)
        if self._selection.unmatched:  # a row whose only partner is above it is not unmatched
            return Hints()
        return Hints(first_name=self._filter.names.first_after(first_row))


def _matchable(texts: Strings, blocks: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """Each query's position, or `NONE` if it lacks a name or a block."""
    import numpy as np

    wanted = (blocks != NONE) & (np.diff(texts.offsets) > 0)
    return np.where(wanted, np.arange(len(texts)), NONE).astype(np.uint32)


def _reached(labels: Array, hits: Hits) -> Array:
    """The labels before the first that has no list of hits. They first occur in ascending order."""
    listed: list[int] = labels.tolist()
    first_missing = len(hits.starts) - 1
    return labels[: listed.index(first_missing)] if first_missing in listed else labels
