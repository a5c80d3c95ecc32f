"""`--exact`: rows can match only within a block, the rows that agree in some columns."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.arrays.pairs import MAX_PAIRS, Candidates
from namecli.store.names import Names

# Up to this many names in a typical row's block, scoring them all beats searching the whole list.
_SMALL_BLOCK = 200


def _keys(columns: Sequence[Strings]) -> Strings:
    """Cells are compared as text, less outer spaces. An empty one equals nothing."""
    rows = zip(*(map(str.strip, column) for column in columns), strict=True)
    return Strings("\0".join(cells) if all(cells) else "" for cells in rows)


class Blocks:
    def __init__(self, columns: Sequence[Strings], names: Names) -> None:
        keys, labels = core.distinct(_keys(columns))
        self.of_row: NDArray[np.uint32] = np.asarray(labels)
        self._numbers = {key: number for number, key in enumerate(keys)}
        self._name_count = len(names)
        name_of_row = names.of_row()
        self._starts, rows = core.invert(np.where(name_of_row == NONE, NONE, labels), len(keys))
        self._names = name_of_row[np.asarray(rows)]
        sizes = np.diff(self._starts).astype(np.float64)
        self.are_small = bool(sizes @ sizes <= _SMALL_BLOCK * sizes.sum())

    def of_queries(self, columns: Sequence[Strings]) -> NDArray[np.uint32]:
        return np.array([self._numbers.get(key, NONE) for key in _keys(columns)], np.uint32)

    def members(self, blocks: NDArray[np.uint32]) -> Candidates:
        """The names in each of these blocks."""
        one_each = np.arange(len(blocks) + 1, dtype=np.uint32)
        return Candidates(
            *core.gather_postings(
                one_each, blocks, self._starts, self._names, self._name_count, MAX_PAIRS
            )
        )
