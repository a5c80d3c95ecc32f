"""The parser's output as numpy arrays, so that many parses can be examined at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.ragged import owners_of, starts_of
from namecli.name_model.parsing import ROLE_MASK
from namecli.store.names import Structure

# In the keys that an index stores, "reading" means a parse.
_STORED_KEYS = ("cell_starts", "reading_flags", "reading_starts", "words", "roles")

WIDTH = 32
"""Only this many words of a parse are examined, so that a set of them fits in an integer."""

Mask = NDArray[np.bool_]
Bits = NDArray[np.int64]
"""For each parse, a set of its words as a bit mask."""


def bits_of(grid: Mask) -> Bits:
    bits: Bits = grid @ (1 << np.arange(grid.shape[1]))
    return bits


class ParseGrid(NamedTuple):
    """Some parses as a matrix with a row each. Rows are padded with a role that no word has."""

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


class ParseArrays(NamedTuple):
    """Two levels of ragged arrays: each cell has parses, and each parse has words with roles.

    See `namecli.name_model.parsing.Parses`.
    """

    cell_starts: NDArray[np.uint32]
    parse_flags: NDArray[np.uint8]
    parse_starts: NDArray[np.uint32]
    words: NDArray[np.uint32]
    roles: NDArray[np.uint8]

    @classmethod
    def of(cls, encoded: Structure) -> "ParseArrays":
        return cls(*(np.asarray(encoded[key]) for key in _STORED_KEYS))

    def stored(self) -> Structure:
        """The arrays under the keys that `NameModel.cells` expects."""
        return dict(zip(_STORED_KEYS, self, strict=True))

    def owners(self) -> NDArray[np.int64]:
        """The cell of each parse."""
        return owners_of(self.cell_starts)

    def emptied(self, cells: Mask) -> "ParseArrays":
        """A copy in which the given cells have no parses."""
        counts, sizes = np.diff(self.cell_starts), np.diff(self.parse_starts)
        parses = np.repeat(~cells, counts)
        words = np.repeat(parses, sizes)
        return ParseArrays(
            starts_of(counts * ~cells),
            self.parse_flags[parses],
            starts_of(sizes[parses]),
            self.words[words],
            self.roles[words],
        )

    def grid(self, parses: NDArray[np.integer]) -> ParseGrid:
        firsts, stops = self.parse_starts[parses], self.parse_starts[parses + 1]
        positions = firsts[:, None] + np.arange(min(WIDTH, (stops - firsts).max(initial=1)))
        is_word = positions < stops[:, None]
        positions *= is_word
        return ParseGrid(self.words[positions], np.where(is_word, self.roles[positions], ROLE_MASK))
