"""Lists of lists, held as `items[starts[i]:starts[i + 1]]`, and texts as lists of words."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings

Positions = NDArray[np.uint32]

_SPACE = ord(" ")


def starts_of(sizes: NDArray[Any]) -> Positions:
    starts = np.zeros(len(sizes) + 1, np.uint32)
    np.cumsum(sizes, dtype=np.uint32, out=starts[1:])
    return starts


def sums(values: NDArray[Any], starts: Positions) -> Positions:
    """The sum of each list, and 0 for an empty one."""
    return np.diff(starts_of(values).take(starts))


def gather(starts: Positions, chosen: Positions) -> tuple[Positions, Positions]:
    """The chosen lists back to back: where each now starts, and where each item was."""
    sizes = np.diff(starts).take(chosen)
    new_starts = starts_of(sizes)
    # The differences wrap around, and the sums wrap back.
    positions = np.repeat(starts.take(chosen) - new_starts[:-1], sizes)
    positions += np.arange(len(positions), dtype=np.uint32)
    return new_starts, positions


def distinct(texts: Strings) -> tuple[Strings, Positions]:
    found, labels = core.distinct(texts)
    return found, np.asarray(labels)


def split(texts: Strings, alone: str = "") -> tuple[Strings, Positions]:
    """The words between spaces, and where each text's start. `alone` is a word wherever it is."""
    data, offsets = np.asarray(texts.data), np.asarray(texts.offsets)
    is_kept = data != _SPACE
    is_start = np.empty(len(data) + 1, np.bool_)
    np.logical_not(is_kept, out=is_start[1:])
    is_start[offsets] = True
    if alone:
        is_alone = data == ord(alone)
        is_start[:-1] |= is_alone
        is_start[1:] |= is_alone
    is_start[:-1] &= is_kept
    is_start[-1] = True
    edges = np.flatnonzero(is_start).astype(np.uint32)
    # Spaces before the first word belong to no word, and the others to the word before them.
    padded = Strings(data[edges[0] :], edges - edges[0])
    return without(padded, " "), np.searchsorted(edges, offsets).astype(np.uint32)


def without(texts: Strings, dropped: str, squeeze: bool = False) -> Strings:
    """The texts without these ASCII characters."""
    points = np.concatenate([np.arange(0x80), core.alphabet(texts)]).astype(np.uint32)
    kept = Strings("" if chr(point) in dropped else chr(point) for point in points.tolist())
    return core.translate(texts, points, kept, squeeze)


def concatenate(pieces: Strings, starts: Positions) -> Strings:
    """One text for each list of pieces."""
    return Strings(pieces.data, np.asarray(pieces.offsets).take(starts))
