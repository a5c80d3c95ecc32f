"""Term frequencies: how likely a stranger is to share a value, which is Fellegi and Sunter's u."""

import numpy as np

from namecli.arrays.numbering import KeyTable, numbered
from namecli.comparisons.values import Flags, Floats, Integers, Values

_SMOOTHED_UP_TO = 5


def _expected_counts(counts: Integers) -> Floats:
    """For each small count, how often such a value would come up in a second list of this size.

    This is Good and Turing's estimate. Most dates that occur twice among a thousand do so by luck,
    and are as rare as the rest; an e-mail address that occurs twice is not.
    """
    having = np.bincount(counts, minlength=_SMOOTHED_UP_TO + 2)
    small = np.arange(_SMOOTHED_UP_TO + 1)
    expected = ((small + 1) * having[small + 1] + np.maximum(small - 1, 0)) / (having[small] + 1)
    return np.asarray(np.maximum.accumulate(np.minimum(expected, small)))


class TermFrequencies:
    def __init__(self, held: Values, has_spans: bool, is_self: bool, pseudo_rows: int = 0) -> None:
        """`held` has each value once for each party that holds it.

        With `is_self` the queries are among these parties, so one holder is the query itself.
        `pseudo_rows` further parties are imagined, who hold each value at its prior `chance`.
        """
        self._has_spans = has_spans
        self._pseudo_rows = pseudo_rows
        self._own = int(is_self)
        singles = held.hashes[~self._are_spans(held)]
        self._size = max(1, len(singles))
        distinct, numbers = numbered(singles)
        self._hashes, counts = KeyTable(distinct), np.bincount(numbers)
        self._counts = np.r_[counts, 0]
        self._expected = _expected_counts(counts)
        self._once, self._twice = (int(np.count_nonzero(counts == n)) for n in (1, 2))
        spanning = held.are_read & has_spans
        self._lows, self._highs = np.sort(held.lows[spanning]), np.sort(held.highs[spanning])

    def _are_spans(self, values: Values) -> Flags:
        return (values.lows < values.highs) & self._has_spans

    def of(self, values: Values) -> Floats:
        frequencies, spans = self._of_singles(values), np.flatnonzero(self._are_spans(values))
        frequencies[spans] = self._of_spans(values.take(spans))
        return frequencies

    def _of_singles(self, values: Values) -> Floats:
        counts = self._counts[self._hashes.positions(values.hashes)] - self._own
        # Among a few rows, being unique shows little, and the value's own look decides.
        unique = (2 * self._twice + 1) / (self._once * self._size + 1 / values.chances)
        unique = np.minimum(unique, np.maximum(values.chances, 1 / self._size))
        smoothed = self._expected[np.clip(counts, 0, _SMOOTHED_UP_TO)]
        seen = np.where(counts > _SMOOTHED_UP_TO, counts - 1, smoothed)
        repeated = (seen + self._pseudo_rows * values.chances) / (self._size + self._pseudo_rows)
        return np.where(counts > 1, np.maximum(unique, repeated), unique)

    def _of_spans(self, values: Values) -> Floats:
        begun = np.searchsorted(self._lows, values.highs, "right")
        overlapping = begun - np.searchsorted(self._highs, values.lows)
        return np.maximum(1, overlapping - self._own) / (len(self._lows) + 1 / values.chances)
