"""The interface of a spotter, and a base class for those written in Python."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from namecli.arrays.pairs import Array
from namecli.extraction.options import ExtractOptions
from namecli.store.names import Names
from namecli.text.tracing import CAN_END, CAN_START, Traced


class Spots(NamedTuple):
    """Spans of the normalised text, each with a name that it matches, in no particular order."""

    starts: Array
    ends: Array
    names: Array
    distances: Array
    name_lengths: Array
    counts: Counter[str]


class Spotter(ABC):
    """Finds every allowed, non-empty span within `options.edits_at(len(name))` edits of a name.

    Several threads may call it at once.
    """

    def __init__(self, names: Names, options: ExtractOptions) -> None:
        self.names = names
        self.options = options

    @abstractmethod
    def spot(self, text: Traced) -> Spots: ...


class Passage(NamedTuple):
    """`text[i:j]` is an allowed span if `can_start[i]` and `can_end[j]`."""

    text: str
    can_start: Sequence[bool]
    can_end: Sequence[bool]


class PlainSpotter(Spotter):
    """A spotter written in Python, which sees one passage at a time as a string."""

    def __init__(self, names: Names, options: ExtractOptions) -> None:
        super().__init__(names, options)
        self.texts = names.texts.tolist()

    @abstractmethod
    def find(self, passage: Passage, counts: Counter[str]) -> Iterable[tuple[int, int, int, int]]:
        """Yields each (start, end, name, distance) once, and adds to `counts` for `--stats`."""

    def spot(self, text: Traced) -> Spots:
        whole = text.characters.tobytes().decode("utf-32-le")
        can_start = (text.marks & CAN_START != 0).tolist()
        can_end = (text.marks & CAN_END != 0).tolist()
        counts: Counter[str] = Counter()
        found = [
            (first + start, first + end, name, distance, len(self.texts[name]))
            for first, last in pairwise(text.bounds.tolist())
            for start, end, name, distance in self.find(
                Passage(
                    whole[first:last],
                    [*can_start[first:last], False],
                    [False, *can_end[first:last]],
                ),
                counts,
            )
        ]
        starts, ends, names, distances, lengths = np.array(found, np.uint32).reshape(-1, 5).T
        return Spots(starts, ends, names, distances, lengths, counts)
