"""Matches one batch of queries against the reference."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.errors import OptionError
from namecli.filters.base import Hints
from namecli.matching.search import prepare_search, resolved
from namecli.pairs import Array, Hits, uint32s
from namecli.settings import Settings
from namecli.store.reference import Reference
from namecli.tables.pieces import ROWS_AT_ONCE
from namecli.tables.records import Records
from namecli.text.normalize import normalize_all

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

BATCH_ROWS = 1024


@dataclass(frozen=True, kw_only=True)
class Selection:
    """Which matches to keep."""

    top: int | None = None
    ties: bool = False
    unmatched: bool = False
    self_join: bool = False
    """The queries are the reference's own rows, and each is compared with the rows after it."""
    exact: Sequence[str] = ()
    one_to_one: bool = False
    clusters: bool = False

    def __post_init__(self) -> None:
        if self.top is not None and self.top < 1:
            raise OptionError("--top is at least 1")
        if self.ties and self.top is None:
            raise OptionError("--ties extends --top, so it needs --top")
        if self.one_to_one and self.self_join:
            raise OptionError("--one-to-one links two lists; within one list, use --clusters")
        if self.clusters and not self.self_join:
            raise OptionError("--clusters groups the rows of one list, so it needs --self")
        if self.clusters and self.top:
            raise OptionError("--clusters weighs every match, so it takes no --top")


@dataclass(frozen=True)
class Matches:
    """Output rows. An unmatched query has `NONE` for its row, score and distance."""

    first: int
    """The `first` of their batch."""
    queries: Array
    """Positions in the batch."""
    rows: Array
    scores: Array
    distances: Array
    counts: Counter[str]


class Matcher:
    def __init__(
        self, reference: Reference, settings: Settings, selection: Selection, jobs: int
    ) -> None:
        self.reference = reference
        self.selection = selection
        self.settings = resolved(settings, reference.settings)
        self.filter = prepare_search(reference, self.settings, jobs)
        self.scorer = self.filter.scorer
        self._names = names = self.filter.names
        self._top = min(selection.top or 0, names.row_count)
        with reference.checking():
            self._blocks = None
            if selection.exact:
                from namecli.matching.blocks import Blocks

                self._blocks = Blocks(reference.records.exact, names)
            self._row_blocks = self._find_row_blocks()
            self._selector = core.Selector(
                names.row_starts,
                self._rows_by_block(),
                names.row_count,
                row_blocks=self._row_blocks,
                top=self._top,
                ties=selection.ties or selection.one_to_one,  # or equal queries all keep one row
                unmatched=selection.unmatched,
            )

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker gets the reference with its structures, and sets up the search again."""
        return Matcher, (self.reference, self.settings, self.selection, 1)

    @cached_property
    def originals(self) -> NDArray[np.uint32]:
        """For each row, the first with the same name and block. An empty one is its own."""
        import numpy as np

        names = self._names.of_row().astype(np.uint64)
        blocks = np.zeros_like(names) if self._blocks is None else self._blocks.of_row
        keys = names << np.uint64(32) | blocks
        _, firsts, labels = np.unique(keys, return_index=True, return_inverse=True)
        alone = (names == NONE) | (blocks == NONE)
        return np.where(alone, np.arange(len(keys)), firsts[labels]).astype(np.uint32)

    def _find_row_blocks(self) -> NDArray[np.uint32] | None:
        """Each reference row's block. For clusters a copy has none: its original stands for it."""
        blocks = None if self._blocks is None else self._blocks.of_row
        if not self.selection.clusters:
            return blocks
        import numpy as np

        is_original = self.originals == np.arange(len(self.originals))
        return np.where(is_original, 0 if blocks is None else blocks, NONE).astype(np.uint32)

    def _rows_by_block(self) -> Array:
        """Each name's rows, with those of one block together."""
        if self._row_blocks is None:
            return self._names.rows
        import numpy as np

        rows = np.asarray(self._names.rows)
        return np.asarray(rows[np.lexsort((self._row_blocks[rows], self._names.of_row()[rows]))])

    def _query_blocks(self, batch: Records) -> NDArray[np.uint32] | None:
        if self.selection.self_join and self._row_blocks is not None:
            return self._row_blocks[batch.first :: batch.step][: len(batch)].copy()
        return None if self._blocks is None else self._blocks.of_queries(batch.exact)

    def _hints(self, first_row: int) -> Hints:
        if not self.selection.self_join:
            return Hints(top=0 if self._blocks else self._top)
        if self.selection.unmatched:  # a row whose only partner is above it is not unmatched
            return Hints()
        return Hints(first_name=self._names.first_after(first_row))

    def _search(
        self, texts: Strings, blocks: NDArray[np.uint32] | None, first_row: int
    ) -> tuple[Hits, Array]:
        """The hits of the first queries, and which list of hits each query has."""
        if blocks is not None:
            import numpy as np

            wanted = (blocks != NONE) & (np.diff(texts.offsets) > 0)
            positions = np.where(wanted, np.arange(len(texts)), NONE).astype(np.uint32)
            chosen = set(self.settings.filters) - {"auto"}
            if self._blocks and (chosen == {"none"} or (not chosen and self._blocks.are_small)):
                members = self._blocks.members(blocks[wanted])
                hits = self.scorer.verify(texts.take(positions[wanted]), members)
                hits.counts.update(candidates=len(members.names), verifications=len(members.names))
                return hits, np.where(wanted, wanted.cumsum() - 1, NONE).astype(np.uint32)
            texts = texts.take(positions)
        queries, labels = core.distinct(texts)
        if not len(queries) or not len(self._names):
            return Hits(uint32s([0] * (len(queries) + 1)), uint32s(), uint32s()), labels
        return self.filter.search(queries, self._hints(first_row)), labels

    def match(self, batch: Records) -> Iterator[Matches]:
        """The batch's matches in output order, in pieces of bounded size."""
        with self.reference.checking():
            texts = normalize_all(batch.names, self._names.level)
            blocks = self._query_blocks(batch)
            own_rows = (batch.first, batch.step) if self.selection.self_join else None
            done = 0
            while done < len(texts):
                hits, labels = self._search(
                    texts.slice(done, len(texts)),
                    None if blocks is None else blocks[done:],
                    batch.first + done * batch.step,
                )
                counts, first = hits.counts, done
                arrays = hits.starts, hits.names, hits.scores, hits.distances
                while done < len(texts):
                    count, matched, positions, rows, scores, distances = self._selector.select(
                        *arrays, labels[done - first :], done, blocks, own_rows, ROWS_AT_ONCE
                    )
                    if not count:  # the search stopped before this query
                        break
                    counts.update(rows=count, matches=matched)
                    yield Matches(batch.first, positions, rows, scores, distances, counts)
                    counts = Counter()
                    done += count
