"""Helpers for ragged arrays: lists of different lengths that lie back to back in one array.

As in a CSR matrix, list `i` is `items[starts[i]:starts[i + 1]]`. The owner of an item is the number
of the list that holds it.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Numbers: TypeAlias = NDArray[Any]


def starts_of(sizes: ArrayLike) -> NDArray[np.uint32]:
    """Where each list starts, and then where the last one ends."""
    return np.append(0, np.cumsum(sizes)).astype(np.uint32)


def owners_of(starts: memoryview | Numbers) -> NDArray[np.intp]:
    """The owner of each item."""
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def ranges(firsts: Numbers, sizes: Numbers) -> NDArray[np.int64]:
    """The concatenation of `range(first, first + size)` for each first number and size."""
    sizes = sizes.astype(np.int64, copy=False)
    shifts = np.repeat(firsts.astype(np.int64, copy=False) + sizes - sizes.cumsum(), sizes)
    return np.asarray(shifts + np.arange(len(shifts)))


def owned_ranges(firsts: Numbers, sizes: Numbers) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
    """The owner of each number of `ranges`, and those numbers."""
    return np.repeat(np.arange(len(sizes)), sizes), ranges(firsts, sizes)


def ranks_in(owner: Numbers) -> NDArray[np.intp]:
    """For each item, how many earlier items have the same owner. The owners must be ascending."""
    return np.asarray(np.arange(len(owner)) - starts_of(np.bincount(owner))[owner])


def best_of_each(owner: Numbers, rating: Numbers, count: int) -> NDArray[np.intp]:
    """The positions of each owner's `count` highest integer ratings, best first.

    Items with equal ratings keep their order.
    """
    order = np.argsort((owner << 40) - rating.astype(np.int64), kind="stable")
    return order[ranks_in(owner) < count]
