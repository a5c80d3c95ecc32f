"""`--overlaps best`: among overlapping spans, keep the one that matches the most characters.

Ties go to the lower distance, then the earlier start, then the earlier end. Spans are taken in that
order, and each is kept unless it overlaps one kept before it. All names that tie on a span stay.
"""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli.extraction.found import Found

_END_OF_TEXT = (1 << 64) - 1


class Fate(IntEnum):
    DROPPED = 0
    KEPT = 1
    UNDECIDED = 2


def _fates(found: Found, frontier: int) -> NDArray[np.uint8]:
    base = found.passages.astype(np.uint64) << np.uint64(32)
    keys = [base + found.ends, base + found.starts, found.distances, -found.matched]
    order = np.lexsort([*keys, found.passages])
    ends, starts, *_ = ranked = [key[order] for key in keys]
    ties_previous = np.logical_and.reduce([key == np.roll(key, 1) for key in ranked])
    fates = np.empty(len(found), np.uint8)
    fates[order] = core.settle_spans(starts, ends, ties_previous, frontier)
    return fates


class BestSpans:
    """Takes the batches in order. What the next window could still change is held back for it."""

    def __init__(self) -> None:
        self._held: list[Found] = []

    def settle(self, found: Found, next_start: int | None) -> Found:
        """`next_start` is where the document's next window begins, if it has one."""
        found = Found.concatenate([*self._held, found])
        fates = _fates(found, _END_OF_TEXT if next_start is None else next_start)
        undecided = found.starts[fates == Fate.UNDECIDED]
        later = found.starts >= undecided.min(initial=core.NONE)
        self._held = [found.take(np.flatnonzero(later & (fates != Fate.DROPPED)))]
        return found.take(np.flatnonzero(~later & (fates == Fate.KEPT)))
