"""Ages and other numbers that drift, compared by their difference."""

import re
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.values import Integers, Level, Value, Values

_NUMBER = re.compile(r"(?i)(-?\d{1,15})(?:[.,]\d+| \d+/\d+)? *(?:y|yrs?|years?(?: old)?)?\.?")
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

    def read(self, text: str) -> Sequence[Value]:
        found = _NUMBER.fullmatch(text)
        return [Value(str(int(found[1])), 0.015, int(found[1]))] if found else []

    def compare(self, left: Values, right: Values) -> Integers:
        places = np.searchsorted([*_WIDEST_GAPS.values()], np.abs(left.lows - right.lows))
        return np.take([*_WIDEST_GAPS, Level.CONFLICT], places)
