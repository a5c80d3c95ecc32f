"""One column of evidence: the log-odds that its two cells add to a pair of rows.

As in Fellegi and Sunter (1969), a level weighs log(m / u), where m is how often it falls on two
records of one party, and u how often on strangers. Each kind of value has fixed m. The u come from
the reference alone, so that a query's results never depend on the other queries.
"""

import math
from typing import NamedTuple

import numpy as np

from namecli._native.core import NONE, Strings
from namecli.arrays.numbering import positions_in
from namecli.arrays.ragged import owned_ranges
from namecli.comparisons.cells import Cells, compare_values, value_pairs
from namecli.comparisons.detection import shuffled
from namecli.comparisons.term_frequency import TermFrequencies
from namecli.comparisons.values import Floats, Integers, Level, Values
from namecli.matching.evidence.parsed_column import ParsedColumn

MOST_HOLDERS = 200
"""A value that more parties hold is not rare: it brings no candidates."""
LEAST_WEIGHT = 0.1
"""Any agreement raises a score, and any conflict lowers it."""

_NEAR = (Level.PART, Level.NEAR, Level.TYPO, Level.SWAPPED, Level.VARIANT)
_CLOSE_WEIGHT = 0.5
_RAREST_NEAR_MISS = 3e-4
_SAMPLE_PAIRS = 20_000

# A party that is on several lists has several ids. Term frequencies take its repeated number for
# luck, and would weigh every identifier too low to find a renamed ship or a cover name. So a
# personal identifier that is as rare as seven digits, and that few ids hold, has a least weight.
_DECISIVE_CHANCE, _DECISIVE_HOLDERS = 4e-6, 10
_DECISIVE_WEIGHT = 16.0


class QueryCells(NamedTuple):
    """The queries' cells in one column."""

    cells: Cells
    chances: Floats
    """The term frequency of each of their values in the reference."""


class Comparisons(NamedTuple):
    """The level and the weight of each pair."""

    levels: Integers
    weights: Floats


class EvidenceColumn:
    def __init__(self, parsed: ParsedColumn, parties: Integers, is_self: bool) -> None:
        """`parties` has one number for the rows of one party. With `is_self`, the queries are the
        listed rows.
        """
        self._parsed = parsed
        self.header, self.kind, self.cells = parsed.header, parsed.kind, parsed.cells

        rows, values = self.cells.held()
        hashes = self.cells.values.hashes[values]
        order = np.lexsort((parties[rows], hashes))
        rows, values, hashes = rows[order], values[order], hashes[order]
        is_new_value = np.diff(hashes, prepend=~hashes[:1]) != 0
        is_new_holder = is_new_value | (np.diff(parties[rows], prepend=parties[rows[:1]]) != 0)
        held = self.cells.values.take(values[is_new_holder])
        self._frequencies = TermFrequencies(held, self.kind.has_spans, is_self)
        self._chances = self._frequencies.of(self.cells.values)
        self._near_chance = self._share_of_near_misses(held)
        differing = max(0.1, 1 - float(self._chances[values].sum()) / max(1, len(values)))
        self._conflict = min(-LEAST_WEIGHT, math.log(self.kind.conflicting / differing))

        firsts = np.flatnonzero(is_new_value)
        holders = np.bincount(is_new_value.cumsum()[is_new_holder] - 1)
        is_rare = (holders <= MOST_HOLDERS) & self.cells.values.are_read[values[firsts]]
        self._holder_rows = rows
        self._rare_hashes = hashes[firsts[is_rare]]
        self._rare_starts = np.r_[firsts[is_rare], 0]
        self._rare_sizes = np.r_[np.diff(firsts, append=len(rows))[is_rare], 0]

        self._are_decisive = None
        """For each of the listed values. It is None in a column that cannot have such values."""
        if self.kind.name == "identifier" and not parsed.is_shared and not is_self:
            few, listed = hashes[firsts[holders <= _DECISIVE_HOLDERS]], self.cells.values
            self._are_decisive = np.isin(listed.hashes, few) & (listed.chances <= _DECISIVE_CHANCE)

    def _share_of_near_misses(self, held: Values) -> float:
        """Among strangers. It is high for postcodes and serial numbers, and low for names."""
        count = len(held.hashes)
        order = shuffled(count)
        tried = np.arange(min(_SAMPLE_PAIRS, count * (count - 1) // 2))
        left, right = (
            order[tried % max(1, count)],
            order[(tried + 1 + tried // max(1, count)) % max(1, count)],
        )
        near = np.isin(self._compare(held.take(left), held.take(right)), _NEAR)
        return max(_RAREST_NEAR_MISS, (int(near.sum()) + 1) / (len(tried) + 300))

    def parse(self, texts: Strings) -> QueryCells:
        cells = self._parsed.parse(texts)
        return QueryCells(cells, self._frequencies.of(cells.values))

    def sharing_rare_values(
        self, parsed: QueryCells, queries: Integers
    ) -> tuple[Integers, Integers]:
        """Pairs of one of these queries and a row, some of them more than once."""
        which, values = owned_ranges(parsed.cells.starts[queries], parsed.cells.sizes[queries])
        rare = positions_in(self._rare_hashes, parsed.cells.values.hashes[values])
        value, holders = owned_ranges(self._rare_starts[rare], self._rare_sizes[rare])
        return queries[which[value]], self._holder_rows[holders]

    def compare(self, parsed: QueryCells, queries: Integers, rows: Integers) -> Comparisons:
        """Each value of one cell is compared with each of the other, and the best pair counts."""
        found = Comparisons(np.zeros(len(rows), np.int64), np.zeros(len(rows)))
        for lot, sizes, keys in value_pairs(parsed.cells, queries, self.cells, rows):
            left, right = keys >> 32, keys & NONE
            levels = self._compare(parsed.cells.values.take(left), self.cells.values.take(right))
            # Of two spans the wider decides. Each further value is one more way to agree by luck.
            chances = np.maximum(parsed.chances[left], self._chances[right])
            weights = self._weights(levels, chances, np.repeat(sizes, sizes))
            if self._are_decisive is not None:
                is_decisive = self._are_decisive[right] & (levels == Level.AGREES)
                weights[is_decisive] = np.maximum(weights[is_decisive], _DECISIVE_WEIGHT)
            firsts = sizes.cumsum() - sizes
            found.levels[lot] = np.maximum.reduceat(levels, firsts)
            found.weights[lot] = np.maximum.reduceat(weights, firsts)
        return found

    def _compare(self, left: Values, right: Values) -> Integers:
        """The levels below an unreadable value all count as a conflict here."""
        levels = compare_values(self.kind.compare, left, right)
        return np.where(levels < Level.UNREADABLE, Level.CONFLICT, levels)

    def _weights(self, levels: Integers, chances: Floats, tries: Integers) -> Floats:
        agreeing = (1 - self.kind.near - self.kind.conflicting) / chances
        near = self.kind.near / np.maximum(self._near_chance, chances)
        ratios = np.select(
            [levels == Level.AGREES, levels == Level.CLOSE],
            [agreeing, np.minimum(agreeing / 2, math.exp(_CLOSE_WEIGHT))],
            near,
        )
        favouring = np.log(np.maximum(ratios / tries, math.exp(LEAST_WEIGHT)))
        weights = np.select(
            [levels == Level.CONFLICT, levels == Level.UNREADABLE],
            [self._conflict, 0.0],
            favouring,
        )
        return weights.round(3)  # so that no processor's last digit reaches the output
