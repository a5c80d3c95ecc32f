"""The values of a column as arrays, and what a comparison of two can find."""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import xxhash
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings

Integers: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

_LONGEST_WITH_TYPOS = 200


class Verdict(IntEnum):
    """Of several values in a cell, the one with the highest verdict speaks for it."""

    BLANK = 0
    CONFLICT = 1
    UNREADABLE = 2
    CLOSE = 3
    PART = 4
    TYPO = 5
    SWAPPED = 6
    AGREES = 7


class Value(NamedTuple):
    key: str
    """The same for every spelling."""
    chance: float
    """About how many strangers have it, as a share, until the reference shows better."""
    low: int = 0
    high: int = 0
    """Two numbers for the kind's own use."""
    is_read: bool = True
    """If not, this is some text that is not of its column's kind."""


class Values(NamedTuple):
    """The fields of `Value`, and a hash of each key."""

    keys: Strings
    chances: Floats
    lows: Integers
    highs: Integers
    are_read: Flags
    hashes: NDArray[np.uint64]

    @classmethod
    def of(cls, values: Sequence[Value]) -> "Values":
        keys, chances, lows, highs, are_read = zip(*values, strict=True) if values else [()] * 5
        return cls(
            Strings(keys),
            np.array(chances, np.float64),
            np.array(lows, np.int64),
            np.array(highs, np.int64),
            np.array(are_read, np.bool_),
            np.fromiter(map(xxhash.xxh3_64_intdigest, map(str.encode, keys)), np.uint64),
        )

    def take(self, positions: Integers) -> "Values":
        positions = positions.astype(np.uint32)
        columns: list[Any] = [column.take(positions) for column in self]
        return Values(*columns)


def positions_in(ascending: NDArray[Any], wanted: NDArray[Any]) -> Integers:
    """Where each wanted number is, or the position after the last if it is absent."""
    if not len(ascending):
        return np.zeros(len(wanted), np.intp)
    positions = np.minimum(np.searchsorted(ascending, wanted), len(ascending) - 1)
    return np.where(ascending[positions] == wanted, positions, len(ascending))


def are_typos(left: Strings, right: Strings, most_edits: int = 1) -> Flags:
    """Whether each pair is within so many edits or swaps, and at most one in four characters."""
    lengths = np.maximum(np.diff(left.offsets), np.diff(right.offsets))
    tried = lengths <= _LONGEST_WITH_TYPOS
    starts = np.r_[0, tried.cumsum()].astype(np.uint32)
    partners = np.flatnonzero(tried).astype(np.uint32)
    found = core.verify_edits(left, right, starts, partners, most_edits, 7500, True)[0]
    return np.asarray(np.diff(found) > 0)
