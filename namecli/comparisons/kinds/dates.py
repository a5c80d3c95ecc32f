"""Dates, each a span of days. Two agree if they overlap."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import ClassVar, Self

import numpy as np

from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.kinds.date_numbers import is_serial, number_readings
from namecli.comparisons.kinds.date_spellings import (
    MONTH,
    YEAR,
    Order,
    Reading,
    readings,
    without_unusual,
)
from namecli.comparisons.values import Integers, Level, Value, Values, are_typos

_LIFETIME = 70
"""The years over which the dates of a list are spread, until it shows better."""

_NEW_YEAR = MONTH + 1
_PLAIN_ISO = re.compile(
    r"(1[5-9]\d\d|20\d\d)-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])(?:[T ][\d:.]+(?:Z|\+[\d:]+)?)?",
    re.ASCII,
)
_CODE = re.compile(r"[A-Za-z]-?\d{4}")
"""`V1962` could be a Roman month and a year, and `C1962` circa 1962, but ids look like this."""
_CHANCE_OF_A_DAY = 1 / 365.25 / _LIFETIME

# The years of the living lie before 1500 in the Solar and the lunar Hijri calendar.
_AFTER_HIJRI, _MODERN = 1500 * YEAR, 1800 * YEAR


def _chance(first: int, last: int) -> float:
    years, months = last // YEAR - first // YEAR, last % YEAR // MONTH - first % YEAR // MONTH
    days = 365.25 * years + 30.4 * months + last % MONTH - first % MONTH + 1
    return min(1.0, max(1.0, days) / 365.25 / _LIFETIME)


def _order_of(allowed: set[frozenset[Order]]) -> Order | None:
    """A column has an order if some of its dates allow only that one, and none another."""
    year_first = frozenset([Order.YEAR_FIRST])
    if year_first in allowed and all(orders >= year_first for orders in allowed if orders):
        return Order.YEAR_FIRST
    others = [orders - year_first for orders in allowed]
    shown = {order for orders in others if len(orders) == 1 for order in orders}
    return shown.pop() if len(shown) == 1 else None


def _swapped(days: Integers) -> Integers:
    return days - days % YEAR + days % MONTH * MONTH + days % YEAR // MONTH


class Dates(Kind):
    """`low` and `high` are the first and the last day, as YYYYMMDD."""

    name, noun = "date", "date"
    sharing = Sharing.NOBODY
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.88),
        Level.SWAPPED: Outcome("day and month swapped", 0.01, 2e-5),
        Level.TYPO: Outcome("typo", 0.06, 2e-3),
        Level.CLOSE: Outcome("close", 0.02, 1e-3),
        Level.LOOSE: Outcome("one part differs", 0.015, 4e-3),
        Level.FAINT: Outcome("a few years apart", 0.005, 0.06),
        Level.CONFLICT: Outcome("conflicts", 0.01),
    }
    near, conflicting = 0.04, 0.03
    has_spans = True

    def __init__(
        self, order: Order | None = None, has_serials: bool = False, is_modern: bool = False
    ) -> None:
        self._order = order
        self._has_serials = has_serials
        self._is_modern = is_modern

    def read(self, text: str) -> Sequence[Value]:
        if iso := _PLAIN_ISO.fullmatch(text):
            day = int(key := iso[1] + iso[2] + iso[3])
            return [Value(key, _CHANCE_OF_A_DAY, day, day)]
        found: Sequence[Reading] = self._readings(text)
        if self._order and any(each.order is self._order for each in found):
            found = [each for each in found if each.order in (None, self._order)]
        elif not text.isdigit():
            found = without_unusual(found)
        return [*dict.fromkeys(map(self._value, found))]

    def _readings(self, text: str) -> list[Reading]:
        return [*readings(text), *number_readings(text, self._has_serials)]

    def _value(self, reading: Reading) -> Value:
        first, last = reading.first, reading.last
        key = str(first) if first == last else f"{first}-{last}"
        is_read = reading.is_real and not (self._is_modern and first < _AFTER_HIJRI)
        return Value(key, _chance(first, last), first, last, is_read)

    def recognises(self, text: str) -> bool:
        """Of the numbers of four digits, only the likeliest years speak for a date."""
        if len(text) == 4 and text.isdecimal():
            return 1500 <= int(text) < 2100
        return not _CODE.fullmatch(text) and any(each.is_real for each in readings(text))

    def settled_by(self, texts: Iterable[str]) -> Self:
        """Finds the order of day, month and year, and what the column's odd values must be.

        A column is modern if most of its dates are, and none lies between those and the Hijri
        years. One that is compared with a modern column is taken to be modern too.
        """
        allowed: set[frozenset[Order]] = set()
        periods: Counter[int] = Counter()
        serials = 0
        for text in texts:
            if _PLAIN_ISO.fullmatch(text):
                periods[1 + (text >= "18")] += 1
            elif found := [each for each in self._readings(text) if each.is_real]:
                allowed.add(frozenset(each.order for each in found if each.order))
                first = found[0].first
                serials += is_serial(text)
                periods[(first >= _AFTER_HIJRI) + (first >= _MODERN)] += 1
        is_modern = self._is_modern or (not periods[1] and periods[2] >= max(1, periods[0]))
        return type(self)(_order_of(allowed), 2 * serials > periods.total(), is_modern)

    def compare(self, left: Values, right: Values) -> Integers:
        are_days = (left.lows == left.highs) & (right.lows == right.highs)
        gaps = np.maximum(left.lows - right.highs, right.lows - left.highs)
        # Systems that demand a full date are given the first of January for a year.
        is_only_a_year = (left.lows // YEAR == right.lows // YEAR) & (
            np.minimum(left.lows, right.lows) % YEAR == _NEW_YEAR
        )
        same_parts = sum(
            (left.lows // unit % size == right.lows // unit % size).astype(np.int8)
            for unit, size in ((YEAR, YEAR), (MONTH, MONTH), (1, MONTH))
        )
        may_be_hijri = (np.minimum(left.lows, right.lows) < _AFTER_HIJRI) & (
            np.maximum(left.lows, right.lows) >= _MODERN
        )
        cases = {
            Level.AGREES: gaps <= 0,
            Level.SWAPPED: are_days & (_swapped(left.lows) == right.lows),
            Level.TYPO: are_days & are_typos(left.keys, right.keys),
            Level.UNREADABLE: may_be_hijri,
            Level.CLOSE: np.where(are_days, is_only_a_year | (gaps == 1), gaps <= YEAR),
            Level.LOOSE: np.where(are_days, same_parts == 2, gaps <= 2 * YEAR),
            Level.FAINT: gaps <= np.where(are_days, 2, 5) * YEAR,
        }
        return np.select([*cases.values()], [*cases], Level.CONFLICT)
