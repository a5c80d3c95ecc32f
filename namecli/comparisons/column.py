"""One column of evidence: the log-odds that its two cells add to a pair of rows.

As in Fellegi and Sunter (1969), a level weighs log(m / u), where m is how often it falls on two
records of one party, and u how often on strangers. Each kind of value has fixed m. The u come from
the reference alone, so that a query's results never depend on the other queries.
"""

import math
from typing import NamedTuple

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.ragged import owned_ranges
from namecli.comparisons.cells import Cells, compare_values, texts_in
from namecli.comparisons.detection import kind_of, sample_of, shuffled
from namecli.comparisons.term_frequency import TermFrequencies
from namecli.comparisons.values import Floats, Integers, Level, Values, positions_in

MOST_HOLDERS = 200
"""A value that more parties hold is not rare: it brings no candidates."""

_NEAR = (Level.PART, Level.NEAR, Level.TYPO, Level.SWAPPED, Level.VARIANT)
_CLOSE_WEIGHT = 0.5
_LEAST_WEIGHT = 0.1
_RAREST_NEAR_MISS = 3e-4
_SAMPLE_PAIRS = 20_000
_VALUE_PAIRS_AT_ONCE = 1 << 18


class Asked(NamedTuple):
    """The queries' cells in one column."""

    cells: Cells
    chances: Floats


class Findings(NamedTuple):
    levels: Integers
    weights: Floats


class EvidenceColumn:
    def __init__(
        self, name: str, listed: Strings, parties: Integers, preview: Strings | None
    ) -> None:
        """`parties` has one number for the rows of one party. `preview` has the first queries'
        cells, which show how they write dates; it is None if the queries are the listed rows.
        """
        self.name = name
        distinct = core.distinct(listed)[0]
        self.kind = kind_of(sample_of(listed), name)
        listed_kind = self.kind.settled_by(texts_in(distinct))
        self._asked_kind = (
            listed_kind if preview is None else self.kind.settled_by(texts_in(preview))
        )
        self.cells = Cells.read(listed, listed_kind, name)

        rows, values = self.cells.held()
        hashes = self.cells.values.hashes[values]
        order = np.lexsort((parties[rows], hashes))
        rows, values, hashes = rows[order], values[order], hashes[order]
        is_new_value = np.diff(hashes, prepend=~hashes[:1]) != 0
        is_new_holder = is_new_value | (np.diff(parties[rows], prepend=parties[rows[:1]]) != 0)
        held = self.cells.values.take(values[is_new_holder])
        self._frequencies = TermFrequencies(held, self.kind.has_spans, is_self=preview is None)
        self._chances = self._frequencies.of(self.cells.values)
        self._near_chance = self._share_of_near_misses(held)
        differing = max(0.1, 1 - float(self._chances[values].sum()) / max(1, len(values)))
        self._conflict = min(-_LEAST_WEIGHT, math.log(self.kind.conflicting / differing))

        firsts = np.flatnonzero(is_new_value)
        holders = np.bincount(is_new_value.cumsum()[is_new_holder] - 1)
        is_rare = (holders <= MOST_HOLDERS) & self.cells.values.are_read[values[firsts]]
        self._holder_rows = rows
        self._rare_hashes = hashes[firsts[is_rare]]
        self._rare_starts = np.r_[firsts[is_rare], 0]
        self._rare_sizes = np.r_[np.diff(firsts, append=len(rows))[is_rare], 0]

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

    def read(self, texts: Strings) -> Asked:
        cells = Cells.read(texts, self._asked_kind, self.name)
        return Asked(cells, self._frequencies.of(cells.values))

    def sharing_rare_values(self, asked: Asked, queries: Integers) -> tuple[Integers, Integers]:
        """Pairs of one of these queries and a row, some of them more than once."""
        which, values = owned_ranges(asked.cells.starts[queries], asked.cells.sizes[queries])
        rare = positions_in(self._rare_hashes, asked.cells.values.hashes[values])
        value, holders = owned_ranges(self._rare_starts[rare], self._rare_sizes[rare])
        return queries[which[value]], self._holder_rows[holders]

    def judge(self, asked: Asked, queries: Integers, rows: Integers) -> Findings:
        found = Findings(np.zeros(len(rows), np.int64), np.zeros(len(rows)))
        tries = asked.cells.sizes[queries] * self.cells.sizes[rows]
        filled = np.flatnonzero(tries)
        lots = tries[filled].cumsum() // _VALUE_PAIRS_AT_ONCE
        for lot in np.split(filled, np.flatnonzero(np.diff(lots)) + 1) if len(filled) else ():
            found.levels[lot], found.weights[lot] = self._judge(asked, queries[lot], rows[lot])
        return found

    def _judge(self, asked: Asked, queries: Integers, rows: Integers) -> Findings:
        """Each value of one cell meets each of the other, and the best meeting counts."""
        tries = asked.cells.sizes[queries] * self.cells.sizes[rows]
        pair, number = owned_ranges(np.zeros_like(tries), tries)
        left, right = np.divmod(number, self.cells.sizes[rows][pair])
        left += asked.cells.starts[queries][pair]
        right += self.cells.starts[rows][pair]
        levels = self._compare(asked.cells.values.take(left), self.cells.values.take(right))
        # Of two spans the wider decides, and each further value is one more way to meet by luck.
        chances = np.maximum(asked.chances[left], self._chances[right])
        weights = self._weights(levels, chances, tries[pair])
        firsts = tries.cumsum() - tries
        return Findings(np.maximum.reduceat(levels, firsts), np.maximum.reduceat(weights, firsts))

    def _compare(self, left: Values, right: Values) -> Integers:
        """The levels below an unreadable value all count as a conflict here."""
        levels = compare_values(self.kind.compare, left, right)
        return np.where(levels < Level.UNREADABLE, Level.CONFLICT, levels)

    def _weights(self, levels: Integers, chances: Floats, tries: Integers) -> Floats:
        agreeing = (1 - self.kind.near - self.kind.conflicting) / chances
        near = self.kind.near / np.maximum(self._near_chance, chances)
        odds = np.select(
            [levels == Level.AGREES, levels == Level.CLOSE],
            [agreeing, np.minimum(agreeing / 2, math.exp(_CLOSE_WEIGHT))],
            near,
        )
        favouring = np.log(np.maximum(odds / tries, math.exp(_LEAST_WEIGHT)))
        weights = np.select(
            [levels == Level.CONFLICT, levels == Level.UNREADABLE],
            [self._conflict, 0.0],
            favouring,
        )
        return weights.round(3)  # so that no processor's last digit reaches the output
