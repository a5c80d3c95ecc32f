"""Rewrites a text, and maps offsets between the result and the original.

The name parser repairs cells with it, and `extract` decodes documents. Only the methods that map
arrays of offsets import numpy, since that import takes longer than the search for one name.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Edit: TypeAlias = tuple[int, int, str]
"""The start and the end of a range, and the text that replaces it."""
Rule: TypeAlias = Callable[[str], Iterable[Edit]]
"""Gives the edits of a text, in order and without overlaps."""
Offsets: TypeAlias = "NDArray[np.int64]"


class _Step(NamedTuple):
    """Where each part of a text starts before and after some edits. The odd parts were replaced."""

    before: list[int]
    after: list[int]


def _moved(offsets: Offsets, source: list[int], target: list[int], is_end: bool = False) -> Offsets:
    """Moves offsets across a step. One inside a replaced part goes to that part's start or end."""
    import numpy as np

    starts = np.array(source)
    parts = np.searchsorted(starts, offsets - is_end, "right") - 1
    is_replaced = parts % 2 == 1
    inside = np.where(is_replaced, 0, offsets - starts[parts])
    return np.asarray(np.array(target)[parts + (is_replaced & is_end)] + inside)


class Rewritten(NamedTuple):
    text: str
    steps: tuple[_Step, ...] = ()

    def after(self, *rules: Rule) -> Rewritten:
        """The text after each rule in turn, so that a rule sees what the earlier ones made."""
        version = self
        for rule in rules:
            version = version.edited(rule(version.text))
        return version

    def edited(self, edits: Iterable[Edit]) -> Rewritten:
        """Each character of a replacement stands for the whole range that it replaces.

        Spaces after a replacement's last word stand for nothing, so that the word covers the range.
        """
        parts, cuts = [], [0]
        for start, end, replacement in edits:
            body = replacement.rstrip(" ") or replacement
            parts += [self.text[cuts[-1] : start], body]
            cuts += [start, end]
            if spaces := replacement[len(body) :]:
                parts += ["", spaces]
                cuts += [end, end]
        if not parts:
            return self
        step = _Step(cuts, [0, *accumulate(map(len, parts))])
        return Rewritten("".join([*parts, self.text[cuts[-1] :]]), (*self.steps, step))

    def origin(self, offset: int) -> int:
        """Where the character at this offset, or the end of the text, starts in the original."""
        for before, after in reversed(self.steps):
            part = bisect_right(after, offset) - 1
            offset = before[part] + (0 if part % 2 else offset - after[part])
        return offset

    def in_original(self, starts: Offsets, ends: Offsets) -> tuple[Offsets, Offsets]:
        """Where these ranges of the text, none of them empty, lie in the original."""
        for before, after in reversed(self.steps):
            starts, ends = _moved(starts, after, before), _moved(ends, after, before, is_end=True)
        return starts, ends

    def from_original(self, offsets: Offsets) -> Offsets:
        for before, after in self.steps:
            offsets = _moved(offsets, before, after)
        return offsets
