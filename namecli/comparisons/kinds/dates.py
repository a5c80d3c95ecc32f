"""Dates, each a span of days. Two agree if they overlap."""

from collections.abc import Iterable, Sequence
from typing import ClassVar, Self

import numpy as np

from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.kinds.date_spellings import MONTH, YEAR, Order, Reading, readings
from namecli.comparisons.values import Integers, Level, Value, Values, are_typos

_LIFETIME = 70
"""The years over which the dates of a list are spread, until it shows better."""

_NEW_YEAR = MONTH + 1


def _chance(first: int, last: int) -> float:
    years, months = last // YEAR - first // YEAR, last % YEAR // MONTH - first % YEAR // MONTH
    days = 365.25 * years + 30.4 * months + last % MONTH - first % MONTH + 1
    return min(1.0, max(1.0, days) / 365.25 / _LIFETIME)


def _value(reading: Reading) -> Value:
    first, last = reading.first, reading.last
    key = str(first) if first == last else f"{first}-{last}"
    return Value(key, _chance(first, last), first, last, is_read=reading.is_real)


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

    def __init__(self, order: Order | None = None) -> None:
        self._order = order

    def read(self, text: str) -> Sequence[Value]:
        found = readings(text)
        found = tuple(each for each in found if each.order in (None, self._order)) or found
        return [*dict.fromkeys(map(_value, found))]

    def recognises(self, text: str) -> bool:
        return any(each.is_real for each in readings(text))

    def settled_by(self, texts: Iterable[str]) -> Self:
        """A column has an order if some of its dates allow only that one, and none the other."""
        allowed = ({each.order for each in readings(text)} for text in texts)
        shown = {order for orders in allowed if len(orders) == 1 for order in orders} - {None}
        return type(self)(shown.pop() if len(shown) == 1 else None)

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
        cases = {
            Level.AGREES: gaps <= 0,
            Level.SWAPPED: are_days & (_swapped(left.lows) == right.lows),
            Level.TYPO: are_days & are_typos(left.keys, right.keys),
            Level.CLOSE: np.where(are_days, is_only_a_year | (gaps == 1), gaps <= YEAR),
            Level.LOOSE: np.where(are_days, same_parts == 2, gaps <= 2 * YEAR),
            Level.FAINT: gaps <= np.where(are_days, 2, 5) * YEAR,
        }
        return np.select([*cases.values()], [*cases], Level.CONFLICT)
