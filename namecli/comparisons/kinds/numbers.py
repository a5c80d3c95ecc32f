"""Ages and other numbers that drift, compared by their difference."""

import re
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.kinds.text import latin
from namecli.comparisons.values import Integers, Level, Value, Values

_NUMBER = re.compile(
    r"(?:(?:abt|about|ca?)\.? *|~)?(-?\d{1,15})(?:[.,]\d+| \d+/\d+)?"
    r" *(?:y|yo|yrs?|years?(?: old)?|j|jahre?|jaar|ans?|anos?|anni|let)?\.?"
)
# A census gives an infant's age as `3/12` or `3 months`.
_UNDER_A_YEAR = re.compile(
    r"(?:\d|1[01])(?:/12| *(?:m|mos?|months?))\.?|\d\d? *(?:days?|weeks?|wks?)"
)
_CHANCE = 0.015
_WIDEST_GAPS = {
    Level.AGREES: 0,
    Level.VARIANT: 1,
    Level.NEAR: 2,
    Level.CLOSE: 5,
    Level.LOOSE: 8,
    Level.FAINT: 12,
}


class Numbers(Kind):
    """`low` is the whole part. The levels reach far enough for two censuses ten years apart."""

    name, noun = "number", "number"
    sharing = Sharing.NOBODY
    near, conflicting = 0.3, 0.08
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.5),
        Level.VARIANT: Outcome("1 apart", 0.22, 0.03),
        Level.NEAR: Outcome("2 apart", 0.1, 0.03),
        Level.CLOSE: Outcome("3 to 5 apart", 0.13, 0.08),
        Level.LOOSE: Outcome("6 to 8 apart", 0.02, 0.08),
        Level.FAINT: Outcome("9 to 12 apart", 0.02, 0.1),
        Level.CONFLICT: Outcome("conflicts", 0.01),
    }

    def __init__(self, shift: int = 0) -> None:
        """`shift` is taken off each number, to bring a later list's ages back to the other's."""
        self._shift = shift

    def read(self, text: str) -> Sequence[Value]:
        text = latin(text)
        found = _NUMBER.fullmatch(text)
        if not found and not _UNDER_A_YEAR.fullmatch(text):
            return []
        number = (int(found[1]) if found else 0) - self._shift
        return [Value(str(number), _CHANCE, number)]

    def compare(self, left: Values, right: Values) -> Integers:
        places = np.searchsorted([*_WIDEST_GAPS.values()], np.abs(left.lows - right.lows))
        return np.asarray(np.take([*_WIDEST_GAPS, Level.CONFLICT], places))
