"""Hash look-ups that find a span's best listed name without candidate generation.

Most names in a text are written much as the list has them, and a look-up costs a small part of a
search. `--overlaps all` wants the weaker matches too, so it takes no shortcut.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.numbering import HASH_MULTIPLIER, numbered, pair_keys
from namecli.arrays.pairs import FULL_SCORE
from namecli.arrays.ragged import owners_of, ranges
from namecli.extraction.mentions.scoring.parse_arrays import ParseArrays
from namecli.name_model.embeddings import word_hashes
from namecli.name_model.parsing import ROLE_MASK, Role
from namecli.store.names import Structure

UNBEATABLE_SCORE = 9900
"""If a span has such a match, another name seldom scores higher."""

_LONG_LIST = 30_000
_MOST_SHARING = 16
_FARTHEST_PAIR = 4

_Hashes: TypeAlias = NDArray[np.uint64]
_Keys: TypeAlias = tuple[_Hashes, NDArray[np.int64]]
"""Some keys, and the cell that each belongs to."""


def _mixed(hashes: _Hashes) -> _Hashes:
    mixed: _Hashes = (hashes ^ hashes >> 32) * HASH_MULTIPLIER
    return mixed


def _sums(hashes: _Hashes, starts: NDArray[np.uint32]) -> _Hashes:
    """The sum of each list of a ragged array."""
    return np.diff(np.concatenate([np.zeros(1, np.uint64), np.cumsum(hashes)])[starts])


def _whole_parses(vocabulary: Structure, parsed: ParseArrays) -> _Keys:
    """A key for each parse, from all of its words in their order."""
    sizes = np.diff(parsed.parse_starts)
    positions = ranges(np.ones_like(sizes), sizes).astype(np.uint64)
    salted = _mixed(word_hashes(vocabulary)[parsed.words] + positions * HASH_MULTIPLIER)
    return _sums(salted, parsed.parse_starts), parsed.owners()


def _letters(vocabulary: Structure, parsed: ParseArrays) -> _Keys:
    """A key for each parse, from its letters in any order: `Hai-Feng Zhang`, `Zhang Haifeng`."""
    words = vocabulary["texts"]
    of_bytes = _mixed(_mixed(np.arange(256, dtype=np.uint64) * HASH_MULTIPLIER))
    of_words = _sums(of_bytes[np.asarray(words.data)], np.asarray(words.offsets))
    return _sums(of_words[parsed.words], parsed.parse_starts), parsed.owners()


def _word_pairs(vocabulary: Structure, parsed: ParseArrays) -> _Keys:
    """A key for each two full words of a cell's first parse, in either order."""
    cells, parses = parsed.owners(), owners_of(parsed.parse_starts)
    is_first = np.diff(cells, prepend=-1) > 0
    wanted = is_first[parses] & (parsed.roles & ROLE_MASK == Role.WORD)
    words, cells = _mixed(word_hashes(vocabulary)[parsed.words[wanted]]), cells[parses[wanted]]
    keys, owners = [], []
    for distance in range(1, _FARTHEST_PAIR + 1):
        firsts = np.flatnonzero(cells[distance:] == cells[:-distance])
        keys.append(words[firsts] + words[firsts + distance])
        owners.append(cells[firsts])
    return np.concatenate(keys), np.concatenate(owners)


class Shortcut:
    """The listed names by some key. If one of a span's reaches `enough`, it is not searched for."""

    def __init__(
        self,
        keys_of: Callable[[Structure, ParseArrays], _Keys],
        listed: Structure,
        enough: int,
        most_names: int | None = None,
    ) -> None:
        self.enough = enough
        self._keys_of = keys_of
        self._most_names = most_names
        keys, names = keys_of(listed["vocabulary"], ParseArrays.of(listed))
        order = np.argsort(keys)
        self._keys, self._names = keys[order], names[order].astype(np.uint32)

    def look_up(
        self, encoded: Structure, parsed: ParseArrays
    ) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        """The pairs of a cell and a name that share a key, as (cells, names), in ascending order.

        A cell gets none if its keys have more than `most_names` names.
        """
        count = len(parsed.cell_starts) - 1
        keys, cells = self._keys_of(encoded["vocabulary"], parsed)
        order = np.argsort(keys)  # a binary search is faster for sorted keys
        keys, cells = keys[order], cells[order]
        firsts = np.searchsorted(self._keys, keys, "left")
        sizes = np.searchsorted(self._keys, keys, "right") - firsts
        if self._most_names:
            sizes *= np.bincount(cells, sizes, count)[cells] <= self._most_names
        pairs = np.sort(
            numbered(pair_keys(cells.repeat(sizes), self._names[ranges(firsts, sizes)]))[0]
        )
        return (pairs >> 32).astype(np.uint32), pairs.astype(np.uint32)


def shortcuts_for(listed: Structure) -> list[Shortcut]:
    """The shortcuts, to be tried in this order.

    The first is exact, since no name scores higher than one with the span's own words. The others
    can overlook a still better name that lacks the key. They are taken only in a long list, where a
    search costs most.
    """
    shortcuts = [Shortcut(_whole_parses, listed, FULL_SCORE)]
    if len(listed["cell_starts"]) > _LONG_LIST:
        for keys_of in (_letters, _word_pairs):
            shortcuts.append(Shortcut(keys_of, listed, UNBEATABLE_SCORE, _MOST_SHARING))
    return shortcuts
