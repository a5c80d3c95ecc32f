"""Parses the compared cells of a table, and gives pairs of records a level for each field."""

from copy import copy
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.numbering import first_positions, mixed, numbered
from namecli.comparisons import name_scores
from namecli.comparisons.cells import Cells, compare_cells, texts_in
from namecli.comparisons.detection import shuffled
from namecli.comparisons.kinds import KINDS
from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.kinds.name_parts import NamePart
from namecli.comparisons.kinds.numbers import Numbers
from namecli.comparisons.kinds.organisations import Organisations, OwnNames
from namecli.comparisons.kinds.relatives import Relatives
from namecli.comparisons.person_names import PARTS, PersonNames, blanked, compare_names, split_names
from namecli.comparisons.values import Flags, Hashes, Integers, hashes_of, sizes_of, take
from namecli.linkage.schema import (
    FIRM,
    MIXED,
    ORGANISATION,
    OWN_NAME,
    PERSON,
    RawRecords,
    Schema,
    are_missing,
)
from namecli.name_model.model import NameModel
from namecli.runtime.parallel import both

Levels = NDArray[np.uint8]
"""A row for each field, and a column for each pair."""

_KINDS_WITH_PLACEHOLDERS = ("date", "phone", "email", "identifier")
_SAMPLE_ROWS, _PLACEHOLDER_FACTOR = 2000, 12
_MOST_DOMINANT_VALUES = 3

SURE_ORGANISATION = 3.0
"""In a mixed list, a name is compared as an organisation's from these log-odds on."""


@dataclass(frozen=True)
class Records:
    names: Strings
    """Each whole name, which is blank if it is a placeholder."""
    cells: list[Cells]
    """For each field."""
    people: PersonNames | None
    are_organisations: Flags

    def __len__(self) -> int:
        return len(self.names)

    @property
    def are_named(self) -> Flags:
        return sizes_of(self.names) > 0


def kinds_of(schema: Schema, model: NameModel | None = None) -> list[Kind]:
    """Each field's kind, before it is adapted to any table."""
    types = (OwnNames if field.kind == OWN_NAME else KINDS[field.kind] for field in schema.fields)
    return [
        kind(model) if issubclass(kind, NamePart | Organisations | Relatives) else kind()
        for kind in types
    ]


def _usual_count(counts: Integers) -> float:
    """How many names hold the value of the median name, given that number for each value.

    A placeholder that fills most of a column would be that value itself. So the few commonest
    values are left out if they are far commoner than the rest.
    """
    counts = np.sort(counts)[::-1]
    for left_out in reversed(range(min(_MOST_DOMINANT_VALUES + 1, len(counts)))):
        rest = counts[left_out:]
        usual = float(np.median(rest.repeat(rest)))
        if not left_out or counts[left_out - 1] >= _PLACEHOLDER_FACTOR * usual:
            return usual
    return 0


class RecordParser:
    """The kinds of one table's fields, adapted to its rows."""

    def __init__(self, schema: Schema, model: NameModel, reference: RawRecords) -> None:
        self.schema, self.model, self.first_column = schema, model, len(schema.name_fields)
        self.kinds = kinds_of(schema, model)
        self._adapt(reference, is_reference=True)

    def for_queries(self, sample: RawRecords) -> "RecordParser":
        """For the other table, which may write its dates in another order, say."""
        parser = copy(self)
        parser._adapt(sample, is_reference=False)
        for i, field in enumerate(self.schema.fields):
            if field.shift:
                parser.kinds[i] = Numbers(field.shift)
        return parser

    def _adapt(self, sample: RawRecords, is_reference: bool) -> None:
        """A kind that is parsed whole learns from the reference alone, such as which words are
        rare."""
        self.kinds = [*self.kinds]
        for i, cells in enumerate(self._other_cells(sample), self._part_count):
            if is_reference or not self.kinds[i].is_one_value:
                self.kinds[i] = self.kinds[i].settled_by(texts_in(core.distinct(cells)[0]))
        self._placeholders = [self._placeholders_in(sample, i) for i in range(len(sample.columns))]

    def _placeholders_in(self, sample: RawRecords, column: int) -> Hashes:
        """The values that stand in for a missing one, such as `1970-01-01` or `none@none.com`.

        They are known by being held by far more names than the column's other values are.
        """
        field, kind = self.schema.columns[column], self.kinds[self.first_column + column]
        if kind.name not in _KINDS_WITH_PLACEHOLDERS or field.must_agree:
            return np.zeros(0, np.uint64)
        rows = shuffled(len(sample))[:_SAMPLE_ROWS]
        cells = Cells.read(take(sample.columns[column], rows), kind, field.label)
        names = hashes_of(take(next(iter(sample.names.values())), rows))
        if FIRM in sample.names:
            names = mixed(names, hashes_of(take(sample.names[FIRM], rows)))
        is_span = kind.has_spans & np.r_[cells.values.lows < cells.values.highs, True][cells.starts]
        stated = (cells.sizes > 0) & ~is_span
        held = cells.first_hashes()[stated]
        held = held[first_positions(numbered(mixed(held, names[stated]))[1])]
        hashes, counts = np.unique(held, return_counts=True)
        return np.asarray(hashes[counts >= _PLACEHOLDER_FACTOR * _usual_count(counts)])

    @property
    def _part_count(self) -> int:
        return 0 if self.schema.entity == ORGANISATION else len(PARTS)

    def _other_cells(self, raw: RawRecords) -> list[Strings]:
        """The cells of all fields but the parts of a person's name."""
        return [*([] if self.schema.entity == PERSON else [raw.whole_names()]), *raw.columns]

    def _parse_names(self, raw: RawRecords) -> tuple[Strings, Flags, PersonNames | None]:
        entity, names = self.schema.entity, raw.whole_names()
        names = blanked(names, are_missing(names))
        if entity == ORGANISATION:
            return names, np.ones(len(names), np.bool_), None
        are_organisations = np.zeros(len(names), np.bool_)
        own = {role: cells for role, cells in raw.names.items() if role != FIRM}
        if entity == MIXED:
            log_odds = name_scores.organisation_log_odds(self.model, names)
            are_organisations = (log_odds >= SURE_ORGANISATION) | raw.are_firms()
            own = {role: blanked(cells, are_organisations) for role, cells in own.items()}
        return (
            names,
            are_organisations,
            PersonNames(split_names(own, self.model), self.kinds[: len(PARTS)]),
        )

    def _parse_others(self, raw: RawRecords) -> list[Cells]:
        others = [
            Cells.read(cells, self.kinds[i], self.schema.fields[i].label)
            for i, cells in enumerate(self._other_cells(raw), self._part_count)
        ]
        for cells, placeholders in zip(others[::-1], self._placeholders[::-1], strict=False):
            cells.sizes[np.isin(cells.first_hashes(), placeholders)] = 0
        return others

    def parse(self, raw: RawRecords, jobs: int = 1) -> Records:
        named, others = both(lambda: self._parse_names(raw), lambda: self._parse_others(raw), jobs)
        names, are_organisations, people = named
        return Records(
            names, [*(people.cells if people else ()), *others], people, are_organisations
        )

    def compare_names(
        self, left: Records, ours: Integers, right: Records, theirs: Integers, is_estimate: bool
    ) -> Levels:
        """A person's name meets an organisation's as if both were organisations'."""
        kinds = self.kinds[: self.first_column]
        comparers = [kind.estimate if is_estimate else kind.compare for kind in kinds]
        levels = np.zeros((len(kinds), len(ours)), np.uint8)
        if left.people and right.people:
            levels[: len(PARTS)] = compare_names(comparers, left.people, ours, right.people, theirs)
        if self.schema.entity != PERSON:
            field = len(kinds) - 1
            tried = np.flatnonzero(left.are_organisations[ours] | right.are_organisations[theirs])
            levels[field, tried] = compare_cells(
                comparers[field], left.cells[field], ours[tried], right.cells[field], theirs[tried]
            )
        return levels

    def compare_columns(
        self, left: Records, ours: Integers, right: Records, theirs: Integers
    ) -> Levels:
        levels = [
            compare_cells(self.kinds[i].compare, left.cells[i], ours, right.cells[i], theirs)
            for i in range(self.first_column, len(self.kinds))
        ]
        return np.array(levels, np.uint8).reshape(len(levels), len(ours))

    def compare(self, left: Records, ours: Integers, right: Records, theirs: Integers) -> Levels:
        """The levels of row `ours[i]` of `left` with row `theirs[i]` of `right`."""
        pairs = left, ours, right, theirs
        return np.concatenate([self.compare_names(*pairs, False), self.compare_columns(*pairs)])
