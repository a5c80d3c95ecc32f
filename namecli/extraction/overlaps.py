"""`--overlaps best`: a greedy choice among overlapping mentions.

Mentions are ranked by priority (see `BatchMentions`), then by lower distance, earlier start and
earlier end. Each is kept unless it overlaps one that was kept before it. If several names tie on
one span, all of them are kept.
"""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli.extraction.results import Mentions

_END_OF_TEXT = (1 << 64) - 1


class Fate(IntEnum):
    DROPPED = 0
    KEPT = 1
    UNDECIDED = 2
    """A mention in the document's next window could still displace it."""


def _fates(mentions: Mentions, frontier: int) -> NDArray[np.uint8]:
    """The `Fate` of each mention. Text from offset `frontier` on has not been searched yet."""
    base = mentions.passages.astype(np.uint64) << np.uint64(32)
    keys = [base + mentions.ends, base + mentions.starts, mentions.distances, -mentions.priorities]
    order = np.lexsort([*keys, mentions.passages])
    ends, starts, *_ = ranked = [key[order] for key in keys]
    ties_previous = np.logical_and.reduce([key == np.roll(key, 1) for key in ranked])
    fates = np.empty(len(mentions), np.uint8)
    fates[order] = core.settle_spans(starts, ends, ties_previous, frontier)
    return fates


class OverlapResolver:
    """Takes the batches in order, and holds undecided mentions back until the next one."""

    def __init__(self) -> None:
        self._pending: list[Mentions] = []

    def resolve(self, mentions: Mentions, next_start: int | None) -> Mentions:
        """`next_start` is where the document's next window begins, if it has one."""
        mentions = Mentions.concatenate([*self._pending, mentions])
        fates = _fates(mentions, _END_OF_TEXT if next_start is None else next_start)
        undecided = mentions.starts[fates == Fate.UNDECIDED]
        later = mentions.starts >= undecided.min(initial=core.NONE)
        self._pending = [mentions.take(np.flatnonzero(later & (fates != Fate.DROPPED)))]
        return mentions.take(np.flatnonzero(~later & (fates == Fate.KEPT)))
