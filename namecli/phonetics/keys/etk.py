"""ETK, the Ensemble of Transformation-based Keys (Branting 2007): applies learned rules.

A rule rewrites the letter in the middle of a window of 1 to 7 letters. Each window has several
rewrites, ranked by frequency, and a hash partitions the windows into subsets. Each combination of a
subset and a rank is one key function. `namecli.training.etk` learns the rules.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from string import ascii_uppercase
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.arrays.ragged import ranges
from namecli.phonetics.keys.encoder import LearnedKey
from namecli.store.models import Model

Integers: TypeAlias = NDArray[np.int64]

WIDTHS = (1, 3, 5, 7)
LETTER_BITS = 5
PLAIN = ["", *ascii_uppercase]
"""Every table of rewrites starts with these, so a letter's code is also its own rewrite."""
NO_RULE = -1
_PAD = len(PLAIN)
_MAX_SUBSETS, _MAX_RANKS = 256, 16
_BATCH_LETTERS = 1 << 14


class Spellings:
    """A batch of words as one ragged array, with the letters coded from 1 to 26."""

    def __init__(self, words: Sequence[str]) -> None:
        self.letters = np.frombuffer("".join(words).encode(), np.uint8).astype(np.int64) - 64
        self.lengths = np.fromiter(map(len, words), np.int64, len(words))
        self.starts = np.cumsum(self.lengths) - self.lengths
        self.word_at = np.repeat(np.arange(len(words)), self.lengths)

    def windows(self) -> list[Integers]:
        """For each width, the padded window around each letter, packed into one integer."""
        reach = WIDTHS[-1] // 2
        word = self.word_at
        at = np.arange(len(word)) + reach * (word + 1)
        padded = np.full(len(word) + reach * (len(self.lengths) + 1), _PAD)
        padded[at] = self.letters
        packed = [self.letters]
        for step in range(1, reach + 1):
            left = padded[at - step] << (2 * step * LETTER_BITS)
            packed.append(left | (packed[-1] << LETTER_BITS) | padded[at + step])
        return packed


def subset_of(windows: Integers, subsets: int) -> Integers:
    """Fibonacci hashing, which spreads even the 26 single letters evenly."""
    fraction = (windows.astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(32)
    return (fraction.astype(np.int64) * subsets) >> 32


def locate(known: Integers, spellings: Spellings) -> list[tuple[Integers, Integers]]:
    """For each width, the letters whose window is in `known`, and that window's position there."""
    found = []
    for windows in spellings.windows():
        rows = np.searchsorted(known, windows)
        letters = np.flatnonzero(np.append(known, -1)[rows] == windows)
        found.append((letters, rows[letters]))
    return found


class Keys(NamedTuple):
    words: Integers
    """The word that each key belongs to."""
    pieces: Integers
    """For each key in turn, the rewrite of each letter of its word, as a position in `rewrites`."""


@dataclass(frozen=True)
class Rules:
    windows: Integers
    """The packed windows, in ascending order."""
    choices: NDArray[np.int32]
    """By rank and window, a position in `rewrites`, or `NO_RULE`."""
    rewrites: list[str]
    subsets: int

    def apply(
        self, spellings: Spellings, located: list[tuple[Integers, Integers]]
    ) -> Iterator[Keys]:
        """Yields the words themselves as keys, and then the keys of each rank.

        Most key functions leave a given word unchanged, so a key is built only where a rule changes
        a letter. The work then hardly grows with the number of subsets.
        """
        letters, count = spellings.letters, len(spellings.lengths)
        yield Keys(np.arange(count), letters)
        slots = [
            spellings.word_at[at] * self.subsets + subset_of(self.windows[rows], self.subsets)
            for at, rows in located
        ]
        for choices in self.choices:
            fired = []
            changed = np.zeros(count * self.subsets, np.bool_)
            for (at, rows), slot in zip(located, slots, strict=True):
                ruled = np.flatnonzero(choices[rows] != NO_RULE)
                at, slot, chosen = at[ruled], slot[ruled], choices[rows[ruled]]
                changed[slot[chosen != letters[at]]] = True
                fired.append((at, slot, chosen))

            made = np.flatnonzero(changed)
            words = made // self.subsets
            starts, lengths = spellings.starts[words], spellings.lengths[words]
            pieces = letters[ranges(starts, lengths)]
            offsets = np.empty(len(changed), np.int64)
            offsets[made] = np.cumsum(lengths) - lengths - starts
            for at, slot, chosen in fired:  # the widest windows come last, and so win
                wanted = changed[slot]
                pieces[offsets[slot[wanted]] + at[wanted]] = chosen[wanted]
            yield Keys(words, pieces)

    def data(self) -> dict[str, Any]:
        used = (self.choices != NO_RULE).any(axis=0)
        return {
            "windows": self.windows[used].astype("<i8").tobytes(),
            "choices": self.choices[:, used].astype("<i4").tobytes(),
            "rewrites": " ".join(self.rewrites),
            "subsets": self.subsets,
            "ranks": len(self.choices),
        }

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Rules":
        windows = np.frombuffer(data["windows"], "<i8")
        choices = np.frombuffer(data["choices"], "<i4").reshape(data["ranks"], len(windows))
        rewrites = str(data["rewrites"]).split(" ")
        rules = cls(windows, choices, rewrites, int(data["subsets"]))
        if not (
            0 < rules.subsets <= _MAX_SUBSETS
            and len(choices) <= _MAX_RANKS
            and rules.rewrites[: len(PLAIN)] == PLAIN
            and set("".join(rules.rewrites)) <= set(PLAIN)
            and np.all((choices >= NO_RULE) & (choices < len(rules.rewrites)))
        ):
            raise ValueError("the rules are inconsistent")
        return rules


class EtkKey(LearnedKey):
    model_type = "etk"

    def __init__(self, model: Model) -> None:
        self._rules = Rules.from_data(model.data)
        self._pieces = Strings([*self._rules.rewrites, " "])

    def encode(self, words: Sequence[str]) -> list[str]:
        batch = np.cumsum(np.fromiter(map(len, words), np.int64)) // _BATCH_LETTERS
        cuts = [0, *(np.flatnonzero(np.diff(batch)) + 1).tolist(), len(words)]
        return [codes for a, b in pairwise(cuts) for codes in self._encode(words[a:b])]

    def _encode(self, words: Sequence[str]) -> list[str]:
        """The word itself is the first key. Repeated and empty keys are left out."""
        spellings = Spellings(words)
        codes: list[list[str]] = [[] for _ in words]
        for keys in self._rules.apply(spellings, locate(self._rules.windows, spellings)):
            ends = np.cumsum(spellings.lengths[keys.words])
            spaced = np.insert(keys.pieces, ends, len(self._pieces) - 1).astype(np.uint32)
            spelled = str(self._pieces.take(spaced).data, "ascii").split(" ")[:-1]
            for word, key in zip(keys.words.tolist(), spelled, strict=True):
                codes[word].append(key)
        return [" ".join(filter(None, dict.fromkeys(each))) for each in codes]
