"""Candidate generation: the pairs of records that are worth comparing.

Two records are candidates if they share a blocking term that few records of the reference have.
A term that many have is combined with the term of each other key, and counts only where that pair
of terms is rare; this is known as dynamic blocking. So `John Smith` meets the namesakes who share
his birthday or his town, and a changed surname is found by the given name and the birthday. The
name index adds the names that are spelled differently throughout.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.arrays.numbering import KeyTable, mixed, numbered, pair_keys, unordered_keys
from namecli.arrays.ragged import owned_ranges
from namecli.comparisons.cells import Cells
from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.values import Flags, Hashes, Integers, take
from namecli.linkage.records import RecordParser, Records
from namecli.linkage.schema import FAMILY, GIVEN, MIXED, PERSON
from namecli.matching.matcher import Matcher
from namecli.matching.selection import Selection
from namecli.runtime.parallel import both
from namecli.runtime.settings import Settings
from namecli.store.models import Model
from namecli.store.reference import Reference
from namecli.tables import records as tables

_MOST_COMBINED_KEYS = 9
_COMMONEST_KEY = 0.1
"""A column on which more strangers than this agree, as they do on sex, is no blocking key."""

_NEIGHBOURS = 3
_NEAREST_NAMES = 8
_ENOUGH_VALUES, _SHORT_LIST = 2, 20_000
"""In a list longer than this, a record with so many further values skips the name index: one of
them is all but sure to lead to its matches."""


class _Terms(NamedTuple):
    """The terms of one blocking key, by ascending row."""

    rows: Integers
    hashes: Hashes

    @classmethod
    def of_each(cls, hashes: Hashes) -> "_Terms":
        """From one hash for each row, in which 0 stands for none."""
        rows = np.flatnonzero(hashes).astype(np.int32)
        return cls(rows, hashes[rows])

    @classmethod
    def of_cells(cls, cells: Cells, kind: Kind, skipped: Flags | None = None) -> "_Terms":
        owners, hashes = kind.blocking_terms(cells.values)
        order = np.argsort(owners, kind="stable")
        starts = np.searchsorted(owners[order], np.arange(len(cells.values.hashes) + 1))
        firsts, ends = starts[cells.starts], starts[cells.starts + cells.sizes]
        rows, places = owned_ranges(firsts, (ends - firsts) * (1 if skipped is None else ~skipped))
        return cls(rows.astype(np.int32), hashes[order][places])

    def where(self, chosen: Flags | slice) -> "_Terms":
        return _Terms(self.rows[chosen], self.hashes[chosen])

    def of_rows(self, rows: range) -> "_Terms":
        return self.where(
            slice(*np.searchsorted(self.rows, np.array([rows.start, rows.stop], np.int32)))
        )

    def firsts_of(self, rows: Integers) -> Hashes:
        """The first term of each of these ascending rows, or 0 if it has none."""
        if not len(rows):
            return self.hashes[:0]
        own = self.of_rows(range(rows[0], rows[-1] + 1))
        by_row = np.zeros(rows[-1] + 1 - rows[0], np.uint64)
        by_row[own.rows[::-1] - rows[0]] = own.hashes[::-1]
        return np.asarray(by_row[rows - rows[0]])

    def combined(self, other: "_Terms") -> "_Terms":
        """Each of these terms together with the first one that `other` has for the same row."""
        seconds = other.firsts_of(self.rows)
        return _Terms(self.rows, mixed(self.hashes, seconds)).where(seconds != 0)


class _Blocks:
    """An inverted index of the terms that at most `limit` rows have."""

    def __init__(self, terms: _Terms, limit: int, least: int) -> None:
        hashes, numbers = numbered(terms.hashes)
        sizes = np.bincount(numbers)
        is_kept = (least <= sizes) & (sizes <= limit)
        self._hashes, self._common = KeyTable(hashes[is_kept]), KeyTable(hashes[sizes > limit])
        blocks = np.where(is_kept, is_kept.cumsum() - 1, NONE).astype(np.uint32)[numbers]
        starts, places = core.invert(blocks, int(is_kept.sum()) + 1)  # The last block is empty.
        self._starts, self._rows = np.asarray(starts), terms.rows[np.asarray(places)]

    def common(self, terms: _Terms) -> _Terms:
        return terms.where(self._common.holds(terms.hashes))

    def pairs(self, terms: _Terms) -> Integers:
        blocks = self._hashes.positions(terms.hashes)
        firsts = self._starts[blocks]
        owners, places = owned_ranges(firsts, self._starts[blocks + 1] - firsts)
        return pair_keys(terms.rows[owners], self._rows[places])


class _NameIndex:
    """The name scorer's search, over the reference's names that few rows have."""

    def __init__(self, names: Strings, limit: int, settings: Settings, jobs: int) -> None:
        distinct, labels = core.distinct(names)
        starts, rows = map(np.asarray, core.invert(labels, len(distinct)))
        rare = np.flatnonzero(np.diff(starts) <= limit)
        self._rows, self._firsts, self._sizes = rows, starts[rare], np.diff(starts)[rare]
        selection = Selection(top=_NEAREST_NAMES)
        self._matcher = Matcher(Reference.of(take(distinct, rare)), settings, selection, jobs)

    def pairs(self, names: Strings, rows: Integers) -> Iterator[Integers]:
        asked = take(names, rows)
        for matches in self._matcher.match(tables.Records(asked, asked)):
            found = np.asarray(matches.rows)
            owners, places = owned_ranges(self._firsts[found], self._sizes[found])
            yield rows[np.asarray(matches.queries)[owners]] << 32 | self._rows[places]


def _agreement_rate(terms: _Terms) -> float:
    counts = np.bincount(numbered(terms.hashes)[1]).astype(np.float64)
    return float(counts @ (counts - 1) / (len(terms.rows) ** 2 + 1000))


class Blocker:
    """Indexes the reference. With `is_self`, its own records are the queries."""

    def __init__(
        self,
        parser: RecordParser,
        reference: Records,
        is_self: bool,
        models: Sequence[Model],
        jobs: int,
    ) -> None:
        self._parser, self._is_self, self._size = parser, is_self, len(reference)
        # A longer list affords fewer comparisons for each record, and needs more evidence anyway.
        limit = int(np.clip(500 / (1 + len(reference) / 100) ** 0.5, 8, 200))
        wider = max(limit, 30)

        kind = None if parser.schema.entity == MIXED else parser.schema.entity
        settings = Settings(kind=kind, models=tuple(models))
        self._names, _ = both(
            lambda: _NameIndex(reference.names, wider, settings, jobs),
            lambda: self._index_terms(reference, limit, wider),
            jobs,
        )
        self._everyone = np.arange(len(reference) if len(reference) <= limit else 0)
        """In a very short list, every pair is a candidate."""

    def _index_terms(self, reference: Records, limit: int, wider: int) -> None:
        parser, least = self._parser, 1 + self._is_self
        self._fields = [*range(parser.first_column, len(parser.kinds))]
        rates = [_agreement_rate(terms) for terms in self._column_terms(reference)]
        ranked = sorted(zip(rates, self._fields, strict=True))
        self._fields = [field for rate, field in ranked if rate <= _COMMONEST_KEY]

        keys = self.terms_of(reference)
        self._singles = [_Blocks(terms, limit, least) for terms in keys]
        common = [blocks.common(terms) for blocks, terms in zip(self._singles, keys, strict=True)]
        self._doubles = {
            (i, j): _Blocks(common[i].combined(common[j]), wider, least)
            for i, j in combinations(range(min(len(keys), _MOST_COMBINED_KEYS)), 2)
            if not (reference.people and j < 4)  # The first four keys are all made of the name.
        }
        self._next = self._sorted_neighbours(common[0], keys) if self._is_self else None

    def _column_terms(self, records: Records) -> list[_Terms]:
        return [_Terms.of_cells(records.cells[i], self._parser.kinds[i]) for i in self._fields]

    def terms_of(self, records: Records) -> list[_Terms]:
        """The terms of each blocking key, with those of the name first."""
        keys: list[_Terms] = []
        if people := records.people:
            given, _, family = people.hashes
            cells = people.cells[0]
            initials = np.r_[cells.values.lows // 3, 0][np.where(cells.sizes, cells.starts, -1)]
            with_initial = mixed(family, initials) * (family != 0)
            # The sum is the same for either order of the two names.
            keys += map(_Terms.of_each, (given + family, with_initial, family, given))
        if self._parser.schema.entity != PERSON:
            field = self._parser.first_column - 1
            cells, kind = records.cells[field], self._parser.kinds[field]
            keys.append(_Terms.of_cells(cells, kind, ~records.are_organisations))
        return keys + self._column_terms(records)

    def _sorted_neighbours(self, namesakes: _Terms, keys: Sequence[_Terms]) -> Integers:
        """For each row with a common name, the next one when they are sorted by their other terms.

        An entity may have so many different records that even pairs of its terms are common. This
        sorted-neighbourhood pass keeps them connected.
        """
        rows, firsts = np.unique(namesakes.rows, return_index=True)
        names = namesakes.hashes[firsts]
        others = [key.firsts_of(rows) for key in keys[:0:-1]]
        order = np.lexsort([*others, names])
        is_same = names[order[1:]] == names[order[:-1]]
        following = np.full(self._size + 1, -1, np.int32)
        following[rows[order[:-1][is_same]]] = rows[order[1:][is_same]]
        return following

    def _need_names(self, queries: Records, rows: Integers) -> Flags:
        """Which of these records are looked up in the name index."""
        if self._size <= _SHORT_LIST:
            return np.ones(len(rows), np.bool_)
        values = sum((queries.cells[i].sizes[rows] > 0 for i in self._fields), rows * 0)
        is_whole = queries.are_organisations[rows]
        if people := queries.people:  # Half a name cannot carry a match in a long list.
            is_whole = is_whole | (
                (people.hashes[GIVEN][rows] != 0) & (people.hashes[FAMILY][rows] != 0)
            )
        return np.asarray((values < _ENOUGH_VALUES) & is_whole)

    def candidates(self, queries: Records, terms: Sequence[_Terms], rows: range) -> Integers:
        """The distinct pairs of these queries, each as `query << 32 | reference row`, ascending.

        Within one list a pair has its earlier row first, and another call may return it too.
        """
        keys, asked = [each.of_rows(rows) for each in terms], np.arange(rows.start, rows.stop)
        found = [blocks.pairs(each) for blocks, each in zip(self._singles, keys, strict=True)]
        common = [blocks.common(each) for blocks, each in zip(self._singles, keys, strict=True)]
        found += (b.pairs(common[i].combined(common[j])) for (i, j), b in self._doubles.items())
        found.append((asked[:, None] << 32 | self._everyone).ravel())
        if self._is_self:
            found = [pairs[pairs >> 32 < pairs & NONE] for pairs in found]

        found += self._names.pairs(queries.names, asked[self._need_names(queries, asked)])
        if self._next is not None:
            later: Integers = asked
            for _ in range(_NEIGHBOURS):
                later = self._next[later]
                found.append((asked << 32 | later)[later >= 0])
        pairs = np.concatenate(found)
        if self._is_self:
            left, right = pairs >> 32, pairs & NONE
            pairs = unordered_keys(left, right)[left != right]
        pairs.sort()
        return np.asarray(pairs[np.diff(pairs, prepend=-1) != 0])
