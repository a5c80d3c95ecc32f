"""The reader's arrays, for numpy to work on."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.ragged import starts_of
from namecli.name_model.parsing import ROLE_MASK
from namecli.store.names import Structure

WIDTH = 32
"""Of a reading, so many words are looked at."""

Mask = NDArray[np.bool_]
Bits = NDArray[np.int64]
"""For each reading, a bit for each of its words."""


def bits_of(grid: Mask) -> Bits:
    bits: Bits = grid @ (1 << np.arange(grid.shape[1]))
    return bits


class Grid(NamedTuple):
    """Some readings, a row each. Beyond its last word a row has a role that no word has."""

    words: NDArray[np.uint32]
    roles: NDArray[np.uint8]

    def having(self, *roles: int) -> Mask:
        found: Mask = (
            sum(1 << role for role in roles) >> (self.roles & ROLE_MASK).astype(int) & 1 != 0
        )
        return found

    def flagged(self, flag: int) -> Mask:
        found: Mask = self.roles & flag != 0
        return found


class Layout(NamedTuple):
    """See `namecli.name_model.parsing.Readings`."""

    cell_starts: NDArray[np.uint32]
    reading_flags: NDArray[np.uint8]
    reading_starts: NDArray[np.uint32]
    words: NDArray[np.uint32]
    roles: NDArray[np.uint8]

    @classmethod
    def of(cls, encoded: Structure) -> "Layout":
        return cls(*(np.asarray(encoded[field]) for field in cls._fields))

    def owners(self) -> NDArray[np.int64]:
        """Each reading's cell."""
        return np.repeat(np.arange(len(self.cell_starts) - 1), np.diff(self.cell_starts))

    def emptied(self, cells: Mask) -> "Layout":
        """These cells without their readings."""
        counts, sizes = np.diff(self.cell_starts), np.diff(self.reading_starts)
        parses = np.repeat(~cells, counts)
        words = np.repeat(parses, sizes)
        return Layout(
            starts_of(counts * ~cells),
            self.reading_flags[parses],
            starts_of(sizes[parses]),
            self.words[words],
            self.roles[words],
        )

    def grid(self, parses: NDArray[np.integer]) -> Grid:
        firsts, stops = self.reading_starts[parses], self.reading_starts[parses + 1]
        places = firsts[:, None] + np.arange(min(WIDTH, (stops - firsts).max(initial=1)))
        is_word = places < stops[:, None]
        places *= is_word
        return Grid(self.words[places], np.where(is_word, self.roles[places], ROLE_MASK))
