"""Phone numbers. Two agree if one ends in the other, so a country's prefix need not be known."""

import re
import unicodedata
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from namecli._native.core import Strings
from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.values import Integers, Level, Value, Values, are_typos

_PHONE = re.compile(
    r"(?:(?:tel|phone|mob|mobile|cell)[.:]* *)?(\(?\+?[0-9 ()./\-‐–]+)"
    r"(?:(?:x|ext\.?|extension|#) *[0-9]+)?"
)
_OTHER_NUMBERS = re.compile(r"\d{5}-\d{3,4}|\d{3}-\d{4}|\d{3}-\d\d-\d{4}")  # postcodes, and SSNs
_LOCAL_DIGITS, _MOST_DIGITS = 7, 15
_CHANCE = 2e-7


def _endings(numbers: Integers, moduli: Integers) -> Strings:
    """The last digits of each number, after a 1 that keeps their leading zeros."""
    return Strings(map(str, (numbers % moduli + moduli).tolist()))


class Phones(Kind):
    """`low` is the number, and `high` the power of ten above it. The key is its local part."""

    name, noun = "phone", "phone number"
    sharing = Sharing.PLACE
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.7),
        Level.TYPO: Outcome("typo", 0.04, 2e-5),
        Level.CONFLICT: Outcome("conflicts", 0.26),
    }
    near, conflicting = 0.04, 0.25

    def read(self, text: str) -> Sequence[Value]:
        found = _PHONE.fullmatch(unicodedata.normalize("NFKC", text).lower())
        digits = re.sub(r"\(0\)|\D", "", found[1]).lstrip("0") if found else ""
        if not _LOCAL_DIGITS <= len(digits) <= _MOST_DIGITS:
            return []
        return [Value(digits[-_LOCAL_DIGITS:], _CHANCE, int(digits), 10 ** len(digits))]

    def recognises(self, text: str) -> bool:
        return super().recognises(text) and not _OTHER_NUMBERS.fullmatch(text)

    def compare(self, left: Values, right: Values) -> Integers:
        moduli = np.maximum(1, np.minimum(left.highs, right.highs))
        return np.select(
            [
                left.lows % moduli == right.lows % moduli,
                are_typos(_endings(left.lows, moduli), _endings(right.lows, moduli)),
            ],
            [Level.AGREES, Level.TYPO],
            Level.CONFLICT,
        )
