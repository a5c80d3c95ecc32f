"""What is compared: the names, the further columns, and where each lies in the two tables."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from namecli._native.core import Strings
from namecli.arrays.numbering import first_positions
from namecli.comparisons.person_names import PARTS, blanked, whole_names
from namecli.comparisons.values import Flags, Integers, row_numbers, sizes_of, take
from namecli.name_model.parsing import tokenize_all
from namecli.tables.names.nested import NameCells, value_lists

PERSON, ORGANISATION, MIXED = "person", "organisation", "mixed"

GIVEN, MIDDLE, FAMILY, SUFFIX = range(len(PARTS))
"""The first fields, unless all names are organisations'."""

OWN_NAME = "name"
"""The kind of the field that compares whole names as organisations'."""

FIRM = "organisation"
"""The role of a column that names the rows without a person's name, as `Org Name` does."""


def are_missing(names: Strings) -> Flags:
    """Whether each name is blank or a placeholder."""
    return np.asarray(sizes_of(tokenize_all(names)) == 0)


class Field(NamedTuple):
    """One comparison of the model: a part of the name, or a further column."""

    label: str
    kind: str
    must_agree: bool = False
    is_required: bool = False
    """Whether it stays even if it does not help, as a name or a column that the user chose does."""
    shift: int = 0
    """How much higher the queries' numbers are, as ages are in a later census."""


@dataclass(frozen=True)
class RawRecords:
    """The compared cells of some rows, as text."""

    names: Mapping[str, Strings]
    """By role: the whole name, or some of its parts. A row that has a `FIRM` has no other."""
    columns: Sequence[Strings]

    def __len__(self) -> int:
        return len(next(iter(self.names.values())))

    def whole_names(self) -> Strings:
        own = whole_names(self.names)
        return Strings.join([own, self.names[FIRM]], " ", True) if FIRM in self.names else own

    def are_firms(self) -> Flags:
        """Whether each row is named by the `FIRM` column."""
        return sizes_of(self.names[FIRM]) > 0 if FIRM in self.names else np.zeros(len(self), bool)

    def take(self, rows: Integers) -> "RawRecords":
        names = {role: take(cells, rows) for role, cells in self.names.items()}
        return RawRecords(names, [take(cells, rows) for cells in self.columns])

    def distinct(self, apart: Integers) -> tuple[Integers, Integers]:
        """The first row of each set of identical rows, and each row's set. The rows in `apart` are
        each a set of their own."""
        numbers = np.zeros(len(self), np.int64)
        numbers[apart] = apart + 1
        found = row_numbers((*self.names.values(), *self.columns), numbers)
        return first_positions(found), found


@dataclass(frozen=True)
class Layout:
    """The positions of the compared columns in one table. Several columns may make one value, as a
    house number and a street do."""

    names: Mapping[str, Sequence[int]]
    columns: Sequence[Sequence[int]]

    @property
    def name_positions(self) -> list[int]:
        return [position for group in self.names.values() for position in group]

    def pick_names(
        self,
        columns: Sequence[Strings] | Mapping[int, Strings],
        name_cells: NameCells,
        first: int = 0,
    ) -> dict[str, Strings]:
        is_split = len(self.names.keys() - {FIRM}) > 1
        names = {
            role: name_cells.joined([columns[i] for i in group], first, is_split and role != FIRM)
            for role, group in self.names.items()
        }
        if FIRM not in names:
            return names
        are_firms = are_missing(whole_names(names)) & ~are_missing(names[FIRM])
        return {
            role: blanked(cells, ~are_firms if role == FIRM else are_firms)
            for role, cells in names.items()
        }

    def pick(self, columns: Sequence[Strings] | Mapping[int, Strings]) -> RawRecords:
        names = self.pick_names(columns, NameCells())

        def joined(group: Sequence[int]) -> Strings:
            cells = [value_lists(columns[position]) for position in group]
            if group == self.names.get(FIRM):  # Where it is the name, it must not count twice.
                return blanked(cells[0], sizes_of(names[FIRM]) > 0)
            return cells[0] if len(cells) == 1 else Strings.join(cells, " ", skip_empty=True)

        return RawRecords(names, [*map(joined, self.columns)])


@dataclass(frozen=True)
class Schema:
    entity: str
    """Whose names these are: `PERSON`, `ORGANISATION` or `MIXED`."""
    columns: Sequence[Field]
    queries: Layout
    reference: Layout
    """Within one list, the two layouts are the same."""
    agreeing_parts: Collection[str] = ()
    """The parts of the name that `--must-agree` names."""

    @property
    def name_fields(self) -> list[Field]:
        kinds = [*PARTS] * (self.entity != ORGANISATION) + [OWN_NAME] * (self.entity != PERSON)
        labels = {OWN_NAME: "name", "suffix": "suffix"}
        return [
            Field(labels.get(kind, f"{kind} name"), kind, kind in self.agreeing_parts, True)
            for kind in kinds
        ]

    @property
    def fields(self) -> list[Field]:
        return [*self.name_fields, *self.columns]

    def keeping(self, kept: Sequence[int]) -> "Schema":
        """With only the further columns at these positions."""
        queries, reference = (
            replace(layout, columns=[layout.columns[i] for i in kept])
            for layout in (self.queries, self.reference)
        )
        columns = [self.columns[i] for i in kept]
        return replace(self, columns=columns, queries=queries, reference=reference)
