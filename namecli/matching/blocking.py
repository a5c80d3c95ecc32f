"""Blocking: which rows may be paired at all, by `--exact`, `--self` and `--clusters`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.arrays.pairs import MAX_PAIRS, Candidates
from namecli.matching.selection import Selection
from namecli.store.names import Names
from namecli.store.reference import Reference
from namecli.tables.records import Records

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# If a typical row's block has up to this many names, scoring them all is faster than a search.
_SMALL_BLOCK = 200


class Blocking:
    """A query may match only the entries of its block. One whose block is `NONE` matches none.

    It also knows which entries belong together: those of one row, and those of one id.
    """

    def __init__(self, reference: Reference, names: Names, selection: Selection) -> None:
        self._reference = reference
        self._names = names
        self._selection = selection
        self.exact = ExactBlocks(reference.entries.exact, names) if selection.exact else None
        self.row_blocks = self._find_row_blocks()
        """Each reference entry's block, or None if any row may match any query."""
        self._own_blocks = None
        if selection.self_join and self.row_blocks is not None:
            self._own_blocks = self.row_blocks[self._first_entries]

    @cached_property
    def row_of_entry(self) -> NDArray[np.uint32]:
        import numpy as np

        aliases = self._reference.aliases
        return aliases.owners if aliases else np.arange(self._names.row_count, dtype=np.uint32)

    @cached_property
    def ids(self) -> NDArray[np.uint32]:
        """A number for each entry's id. A row without an id gets a number of its own."""
        import numpy as np

        distinct, labels = core.distinct(self._reference.entries.ids)
        numbers = np.array(labels)
        has_no_id = numbers == NONE
        numbers[has_no_id] = (
            len(distinct) + np.unique(self.row_of_entry[has_no_id], return_inverse=True)[1]
        )
        return numbers

    @property
    def entities(self) -> NDArray[np.uint32]:
        """Each entry's row, or with `--per-id` its id. A query gets each entity's best entry."""
        return self.ids if self._selection.per_id else self.row_of_entry

    @cached_property
    def _first_entries(self) -> NDArray[np.uint32] | slice:
        aliases = self._reference.aliases
        return aliases.starts[:-1] if aliases else slice(None)

    @cached_property
    def first_copies(self) -> NDArray[np.uint32]:
        """For each row, the first row with the same name, block, aliases and compared cells.

        A row that lacks a name or a block is a copy of no other.
        """
        import numpy as np

        picker, rows = self._reference.picker, self._reference.rows
        names = self._names.of_row()[self._first_entries].astype(np.uint64)
        blocks = (
            np.zeros_like(names) if self.exact is None else self.exact.of_row[self._first_entries]
        )
        keys = names << np.uint64(32) | blocks
        for position in (*picker.aliases, *picker.evidence, *picker.must_agree):
            cells = np.asarray(core.distinct(rows.columns[position])[1])
            keys = (
                np.unique(keys, return_inverse=True)[1].astype(np.uint64) << np.uint64(32) | cells
            )
        _, firsts, labels = np.unique(keys, return_index=True, return_inverse=True)
        alone = (names == NONE) | (blocks == NONE)
        return np.where(alone, np.arange(len(keys)), firsts[labels]).astype(np.uint32)

    def _find_row_blocks(self) -> NDArray[np.uint32] | None:
        """With `--clusters`, only the first copy of a row is matched, so the rest get no block."""
        blocks = None if self.exact is None else self.exact.of_row
        if not self._selection.clusters:
            return blocks
        import numpy as np

        is_first = self.first_copies[self.row_of_entry] == self.row_of_entry
        return np.where(is_first, 0 if blocks is None else blocks, NONE).astype(np.uint32)

    def query_blocks(self, batch: Records) -> NDArray[np.uint32] | None:
        if self._own_blocks is not None:
            return self._own_blocks[batch.first :: batch.step][: len(batch)].copy()
        return None if self.exact is None else self.exact.of_queries(batch.exact)


def _blocking_keys(columns: Sequence[Strings]) -> Strings:
    """Each row's trimmed cells, joined. A row with a blank cell gets no key, and so no block."""
    rows = zip(*(map(str.strip, column) for column in columns), strict=True)
    return Strings("\0".join(cells) if all(cells) else "" for cells in rows)


class ExactBlocks:
    """The blocks of `--exact`: each holds the rows that have the same blocking key."""

    def __init__(self, columns: Sequence[Strings], names: Names) -> None:
        import numpy as np

        keys, labels = core.distinct(_blocking_keys(columns))
        self.of_row: NDArray[np.uint32] = np.asarray(labels)
        self._numbers = {key: number for number, key in enumerate(keys)}
        self._name_count = len(names)
        name_of_row = names.of_row()
        self._starts, rows = core.invert(np.where(name_of_row == NONE, NONE, labels), len(keys))
        self._names = name_of_row[np.asarray(rows)]
        sizes = np.diff(self._starts).astype(np.float64)
        self.are_small = bool(sizes @ sizes <= _SMALL_BLOCK * sizes.sum())

    def of_queries(self, columns: Sequence[Strings]) -> NDArray[np.uint32]:
        import numpy as np

        return np.array(
            [self._numbers.get(key, NONE) for key in _blocking_keys(columns)], np.uint32
        )

    def candidates(self, blocks: NDArray[np.uint32]) -> Candidates:
        """The names in each of these blocks."""
        import numpy as np

        one_each = np.arange(len(blocks) + 1, dtype=np.uint32)
        return Candidates(
            *core.gather_postings(
                one_each, blocks, self._starts, self._names, self._name_count, MAX_PAIRS
            )
        )
