"""Compares the candidate pairs, and prunes those that no fitted model could take for a match."""

from collections.abc import Callable, Sequence
from math import ceil, log
from typing import NamedTuple

import numpy as np

from namecli._native.core import NONE
from namecli.arrays.numbering import pair_keys
from namecli.comparisons.values import LEVEL_COUNT, Flags, Floats, Integers, Level
from namecli.linkage.blocking import Blocker
from namecli.linkage.frequencies import RowFrequencies, TermCounts
from namecli.linkage.records import Levels, RecordParser, Records
from namecli.runtime.errors import DataError
from namecli.runtime.parallel import both, in_order
from namecli.store.models import Model

MAX_PAIRS = 50_000_000
"""The most pairs that may be left after pruning. Each takes about 30 bytes."""

_FEWEST_ROWS, _MOST_ROWS, _FEWEST_BATCHES = 256, 16_384, 4
"""Even a short list is cut into a multiple of so many equal batches, which threads can share."""
_PAIRS_AT_ONCE = 1 << 14

_MILD_CONFLICT = -1.5
_MARGIN = 5.0
"""A pair is kept if its log-odds, taken generously, are at most this far below even."""
_NAME_MODEL_GAIN = 4.0
"""What the name model may add to the estimate of a name, as it does for a nickname."""


class Pairs(NamedTuple):
    left: Integers
    """Rows of the queries."""
    right: Integers
    """Rows of the reference."""
    levels: Levels

    @property
    def keys(self) -> Integers:
        return pair_keys(self.left, self.right)

    def take(self, chosen: Integers | Flags | slice) -> "Pairs":
        if isinstance(chosen, slice):
            return Pairs(self.left[chosen], self.right[chosen], self.levels[:, chosen])
        places = np.flatnonzero(chosen) if chosen.dtype == np.bool_ else chosen
        return Pairs(self.left[places], self.right[places], self.levels.take(places, axis=1))

    def joined(self, *others: "Pairs") -> "Pairs":
        return Pairs(*(np.concatenate(each, axis=-1) for each in zip(self, *others, strict=True)))

    @classmethod
    def merged(cls, parts: Sequence["Pairs"]) -> "Pairs":
        """The distinct pairs of all parts, in ascending order."""
        pairs = cls.joined(*parts)
        return pairs.take(np.unique(pairs.keys, return_index=True)[1])


class PairFinder:
    """Holds the reference, and finds the plausible pairs of any queries with it."""

    def __init__(
        self,
        parser: RecordParser,
        reference: Records,
        is_self: bool,
        models: Sequence[Model],
        jobs: int,
    ) -> None:
        self.parser, self.reference, self.is_self, self.jobs = parser, reference, is_self, jobs
        self._blocker, self.counts = both(
            lambda: Blocker(parser, reference, is_self, models, jobs),
            lambda: TermCounts(parser.kinds, reference, np.arange(len(reference)), is_self),
            jobs,
        )
        self._weights = np.full((len(parser.kinds), LEVEL_COUNT), _MILD_CONFLICT)
        self._weights[:, [Level.BLANK, Level.UNREADABLE]] = 0
        for field, kind in enumerate(parser.kinds):
            for level, outcome in kind.outcomes.items():
                if level != Level.CONFLICT:
                    self._weights[field, level] = log(max(outcome.m, 0.1) / (outcome.u or 1e-4))
        self._weights[:, Level.AGREES] = np.inf

    def _generous_log_odds(self, pairs: Pairs, agreeing: RowFrequencies) -> Floats:
        """As if the fields were independent, and conflicts cheap.

        `agreeing` has the weight of agreement with each query, which no other level exceeds.
        """
        total = np.full(len(pairs.left), -log(len(self.reference) + 1))
        for weights, levels, ceilings in zip(self._weights, pairs.levels, agreeing, strict=True):
            if levels.any():
                total += np.minimum(weights.take(levels), ceilings.take(pairs.left))
        return total

    def find(
        self, queries: Records, advance: Callable[[int], object], jobs: int
    ) -> tuple[Pairs, int]:
        """The pairs that are left, and how many candidates there were."""
        terms = self._blocker.terms_of(queries)
        frequencies = self.counts.reference if self.is_self else self.counts.of(queries)
        agreeing = -np.log(frequencies).round(2)
        are_named, are_listed = queries.are_named, self.reference.are_named

        def of_batch(rows: range) -> list[tuple[Pairs, int, int]]:
            keys = self._blocker.candidates(queries, terms, rows)
            left, right = keys >> 32, keys & NONE
            named = are_named[left] & are_listed[right]
            left, right = left[named], right[named]
            sides = queries, left, self.reference, right
            names = self.parser.compare_names(*sides, is_estimate=True)
            pairs = Pairs(left, right, np.concatenate([names, self.parser.compare_columns(*sides)]))
            log_odds = self._generous_log_odds(pairs, agreeing)
            pairs = pairs.take(log_odds >= -_MARGIN - _NAME_MODEL_GAIN)
            names = pairs.levels[: len(names)]
            open_ = np.flatnonzero(((names > Level.BLANK) & (names < Level.TYPO)).any(axis=0))
            kept = queries, pairs.left[open_], self.reference, pairs.right[open_]
            names[:, open_] = self.parser.compare_names(*kept, is_estimate=False)
            log_odds = self._generous_log_odds(pairs, agreeing)
            pairs = pairs.take(log_odds >= -_MARGIN)
            pairs = Pairs(pairs.left.astype(np.int32), pairs.right.astype(np.int32), pairs.levels)
            return [(pairs, len(keys), len(rows))]

        count = _FEWEST_BATCHES * ceil(max(1, len(queries)) / _MOST_ROWS / _FEWEST_BATCHES)
        size = max(_FEWEST_ROWS, ceil(len(queries) / count))
        starts = range(0, max(1, len(queries)), size)
        batches = (range(start, min(start + size, len(queries))) for start in starts)
        parts, candidates, held = [], 0, 0
        for pairs, count, rows in in_order(of_batch, batches, jobs):
            parts.append(pairs)
            candidates, held = candidates + count, held + len(pairs.left)
            advance(rows)
            if held > MAX_PAIRS:
                raise DataError(
                    f"over {MAX_PAIRS:,} pairs of rows are alike, which is the limit: split the"
                    " list, or --ignore a column that holds few different values"
                )
        return Pairs.merged(parts), candidates

    def stop_finding(self) -> None:
        """Frees the indexes, which take more memory than the records do."""
        del self._blocker

    def compare(self, queries: Records, left: Integers, right: Integers) -> Pairs:
        """These very pairs, without pruning."""

        def of_lot(start: int) -> list[Levels]:
            lot = slice(start, start + _PAIRS_AT_ONCE)
            return [self.parser.compare(queries, left[lot], self.reference, right[lot])]

        starts = range(0, max(1, len(left)), _PAIRS_AT_ONCE)
        levels = np.concatenate([*in_order(of_lot, starts, min(self.jobs, len(starts)))], axis=1)
        return Pairs(left.astype(np.int32), right.astype(np.int32), levels)
