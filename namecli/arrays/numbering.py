"""Numbers and looks up 64-bit keys by hashing, which is faster than numpy's sorting."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from namecli._native import core

Numbers = NDArray[np.intp]

HASH_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
"""That of Fibonacci hashing: 2**64 divided by the golden ratio."""


def numbered(keys: NDArray[Any]) -> tuple[NDArray[Any], Numbers]:
    """The distinct keys in the order in which they first occur, and each key's number."""
    index = core.KeyIndex()
    numbers = np.asarray(index.add(np.ascontiguousarray(keys))).astype(np.intp)
    return np.asarray(index.keys()).view(keys.dtype), numbers


def first_positions(numbers: NDArray[Any]) -> Numbers:
    """Where each number that `numbered` gave first occurs."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(numbers), prepend=-1))


def last_positions(numbers: NDArray[Any]) -> Numbers:
    """Where each number that `numbered` gave last occurs."""
    positions = np.zeros(numbers.max(initial=-1) + 1, np.intp)
    positions[numbers] = np.arange(len(numbers))
    return positions


def mixed(hashes: NDArray[np.uint64], others: NDArray[Any]) -> NDArray[np.uint64]:
    """One hash for each hash together with the other hash or number beside it."""
    return np.asarray(hashes * HASH_MULTIPLIER + others.astype(np.uint64, copy=False))


def random_pairs(count: int, left: int, right: int) -> tuple[Numbers, Numbers]:
    """Pairs of a number below `left` and one below `right`, or none if either is 0.

    They are drawn by SplitMix64, and are the same in every run and every version of numpy.
    """
    draws = np.arange(1, 2 * count + 1 if left and right else 1, dtype=np.uint64) * HASH_MULTIPLIER
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        draws = (draws ^ draws >> np.uint64(shift)) * np.uint64(factor)
    first, second = (
        ((draws ^ draws >> np.uint64(31)) >> np.uint64(1)).astype(np.intp).reshape(2, -1)
    )
    return first % max(left, 1), second % max(right, 1)


def pair_keys(left: NDArray[Any], right: NDArray[Any]) -> NDArray[np.int64]:
    """A key for each pair of 32-bit numbers: `left << 32 | right`."""
    return np.asarray(left.astype(np.int64) << 32 | right)


def unordered_keys(left: NDArray[Any], right: NDArray[Any]) -> NDArray[np.int64]:
    """A key for each pair of numbers, which is the same in either order: `lower << 32 | higher`."""
    return pair_keys(np.minimum(left, right), np.maximum(left, right))


class KeyTable:
    """Some distinct keys. Threads may share it."""

    def __init__(self, keys: NDArray[Any]) -> None:
        self._index, self._count = core.KeyIndex(), len(keys)
        self._index.add(np.ascontiguousarray(keys))

    def positions(self, wanted: NDArray[Any]) -> Numbers:
        """Where each wanted key is, or the position after the last if it is absent."""
        return np.asarray(self._index.find(np.ascontiguousarray(wanted))).astype(np.intp)

    def holds(self, wanted: NDArray[Any]) -> NDArray[np.bool_]:
        return self.positions(wanted) < self._count


def positions_in(ascending: NDArray[Any], wanted: NDArray[Any]) -> Numbers:
    """Where each wanted number is, or the position after the last if it is absent."""
    if not len(ascending):
        return np.zeros(len(wanted), np.intp)
    positions = np.minimum(np.searchsorted(ascending, wanted), len(ascending) - 1)
    return np.where(ascending[positions] == wanted, positions, len(ascending))
