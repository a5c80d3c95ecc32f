"""Lists that lie back to back in one array. An item's owner is the number of its list."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Numbers: TypeAlias = NDArray[Any]


def starts_of(sizes: ArrayLike) -> NDArray[np.uint32]:
    return np.append(0, np.cumsum(sizes)).astype(np.uint32)


def owners_of(starts: memoryview | Numbers) -> NDArray[np.intp]:
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def ranks_in(owner: Numbers) -> NDArray[np.intp]:
    """How many items before each have the same owner."""
    return np.asarray(np.arange(len(owner)) - starts_of(np.bincount(owner))[owner])


def best_of_each(owner: Numbers, rating: Numbers, count: int) -> NDArray[np.intp]:
    """The positions of each owner's highest whole ratings, best first. Ties keep their order."""
    order = np.argsort((owner << 40) - rating.astype(np.int64), kind="stable")
    return order[ranks_in(owner) < count]
