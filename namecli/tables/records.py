"""Picks the name, the id and the kept columns out of a table's rows."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from operator import methodcaller

from namecli._native.core import Strings
from namecli.arrays.pairs import Array, uint32s
from namecli.runtime.errors import at_line
from namecli.runtime.sharding import EVERYTHING, Shard
from namecli.tables.column_types import ColumnType
from namecli.tables.headers import Header, key_of
from namecli.tables.name_columns import (
    evident_names,
    note_doubtful_id,
    reference_id_advice,
    reference_name_advice,
)
from namecli.tables.names.halves import Origin
from namecli.tables.names.labels import FULL, NAME, NAME_ROLES, Label, label_of
from namecli.tables.names.nested import NameCells, value_lists
from namecli.tables.names.samples import Sampler, no_cells
from namecli.tables.reader import Rows, Table, copied_types

MAX_NAME_LENGTH = 1000
NO_KIND_COLUMN = "none"


@dataclass(frozen=True, kw_only=True)
class ColumnChoice:
    """Columns as the user gave them: by header, or by 1-based number."""

    names: Sequence[str] = ()
    id: str | None = None
    keep: Sequence[str] = ()
    keep_all: bool = False
    exact: Sequence[str] = ()
    evidence: Sequence[str] = ()
    must_agree: Sequence[str] = ()
    """In these three, `A=B` means A of the queries and B of the reference."""
    aliases: Sequence[str] = ()
    kind_column: str | None = None
    """It applies only to the reference."""
    is_reference: bool = False
    is_shared: bool = False
    """Whether this is the reference of a run with two tables. It only affects error messages."""

    @property
    def own_kind_column(self) -> str | None:
        """`kind_column`, if it names a column of this table."""
        has_kinds = self.is_reference and self.kind_column != NO_KIND_COLUMN
        return self.kind_column if has_kinds else None

    @property
    def expected(self) -> list[str]:
        """The headers that mark the header row."""
        options = *self.exact, *self.evidence, *self.must_agree
        compared = [each for both in options for each in (both, self.side_of(both))]
        single = filter(None, (self.id, self.own_kind_column))
        return [*self.names, *single, *self.keep, *self.aliases, *compared]

    def side_of(self, compared: str) -> str:
        query, _, reference = compared.partition("=")
        return (reference if self.is_reference else query) if query and reference else compared


@dataclass(frozen=True)
class Records:
    ids: Strings
    names: Strings
    kept: Sequence[Strings] = ()
    exact: Sequence[Strings] = ()
    first: int = 0
    step: int = 1
    """Record `i` is data row `first + i * step` of its table, counted from 0."""
    evidence: Sequence[Strings] = ()
    must_agree: Sequence[Strings] = ()
    stored: Sequence[Strings] = ()
    """The stored cells of the `kept` columns, if the table has types."""

    def __len__(self) -> int:
        return len(self.names)

    def copied(self, is_typed: bool) -> Sequence[Strings]:
        """The kept columns, as in `Rows.copied`."""
        return (is_typed and self.stored) or self.kept

    def _each(self, change: Callable[[Strings], Strings], first: int, step: int) -> "Records":
        groups = self.kept, self.exact, self.evidence, self.must_agree, self.stored
        kept, exact, evidence, must_agree, stored = ([*map(change, columns)] for columns in groups)
        ids, names = change(self.ids), change(self.names)
        return Records(ids, names, kept, exact, first, step, evidence, must_agree, stored)

    def take(self, positions: Array) -> "Records":
        """The records at these positions. `first` and `step` are not valid for the result."""
        return self._each(methodcaller("take", positions), self.first, self.step)

    def split(self, size: int) -> Iterator["Records"]:
        for start in range(0, len(self), size):
            cut = methodcaller("slice", start, start + size)
            yield self._each(cut, self.first + start * self.step, self.step)

    def of_shard(self, shard: Shard) -> "Records":
        if shard.of == 1:
            return self
        positions = shard.positions(self.first, len(self))
        take = methodcaller("take", uint32s(positions))
        return self._each(take, self.first + positions.start, shard.of)

    @staticmethod
    def concatenate(parts: Sequence["Records"]) -> "Records":
        """Consecutive batches, without their `exact` columns."""

        def joined(groups: Iterable[Sequence[Strings]]) -> list[Strings]:
            return [*map(Strings.concatenate, zip(*groups, strict=True))]

        return Records(
            Strings.concatenate([part.ids for part in parts]),
            Strings.concatenate([part.names for part in parts]),
            joined(part.kept for part in parts),
            evidence=joined(part.evidence for part in parts),
            must_agree=joined(part.must_agree for part in parts),
            stored=joined(part.stored for part in parts),
        )


def check_lengths(names: Strings, lines: Sequence[int], label: str) -> Strings:
    if (row := names.first_longer(MAX_NAME_LENGTH)) >= 0:
        raise at_line(
            label,
            lines[row],
            f"a name of {len(names[row]):,} characters, where the limit is {MAX_NAME_LENGTH:,}:"
            " is this the right column (-c)?",
        )
    return names


def _taken(header: Header, choice: ColumnChoice) -> list[int]:
    """The columns that other options use, and that are therefore no part of the name.

    A column that is headed as a name stays available, as `last_name` does with `--exact last_name`.
    """
    compared = map(choice.side_of, (*choice.exact, *choice.evidence, *choice.must_agree))
    keys = {*map(key_of, (*compared, choice.id or "", choice.own_kind_column or ""))}
    aliases = {*map(key_of, choice.aliases)}
    taken = []
    for i, name in enumerate(header.names):
        label, own = label_of(name), {key_of(name), str(i + 1)} - {""}
        is_plain = label in (Label(NAME), Label(FULL))
        if (own & keys and label.role not in NAME_ROLES) or (own & aliases and not is_plain):
            taken.append(i)
    return taken


@dataclass(frozen=True)
class Picker:
    """A `ColumnChoice` as positions in one table."""

    header: Header
    names: list[int]
    id: int | None
    keep: list[int]
    exact: Sequence[int] = ()
    evidence: Sequence[int] = ()
    aliases: Sequence[int] = ()
    must_agree: Sequence[int] = ()
    kind: str | None = None
    """`--kind-column` as it was given. Only a reference looks it up, with `kind_position`."""
    noted: set[str] | None = field(default_factory=set, compare=False)
    """The notices about name cells that were given already, or None to give none."""

    @classmethod
    def resolve(cls, header: Header, choice: ColumnChoice, sampler: Sampler = no_cells) -> "Picker":
        """Without a `sampler`, the choice rests on the headers alone."""
        if not header.names:  # an empty input has whichever columns are asked of it
            header = Header(header.label, ["name", *choice.keep])
            return cls(header, [0], None, list(range(1, len(header.names))))
        advice = reference_name_advice(header) if choice.is_shared else ""
        id_advice = reference_id_advice(header) if choice.is_shared else ""
        names = [header.position(column, advice) for column in choice.names]
        option = "--reference-column" if advice else "-c"
        names = names or evident_names(header, option, sampler, _taken(header, choice))
        id_position = header.position(choice.id, id_advice) if choice.id else header.find("id")
        if (
            id_position is not None
            and names == [id_position]
            and len(header.names) > 1
            and not choice.id
        ):
            raise header.error(f"the name column would be the id column{advice}")
        picker = cls(header, names, id_position, []).adding(choice)
        if not choice.id:
            option = "--reference-id-column" if advice else "--id-column"
            note_doubtful_id(header, id_position, sampler, picker.keep, option)
        return picker

    def adding(self, choice: ColumnChoice) -> "Picker":
        """The same names and ids, with the further columns that `choice` asks for."""
        keep, aliases = ([*map(self.header.position, c)] for c in (choice.keep, choice.aliases))
        if choice.keep_all:  # An id that is headed `id` is in the output already.
            names = enumerate(self.header.names)
            keep = [i for i, name in names if i in keep or i != self.id or name.lower() != "id"]
        exact, evidence, must_agree = (
            [self._compared(column, choice) for column in columns]
            for columns in (choice.exact, choice.evidence, choice.must_agree)
        )
        return replace(
            self,
            keep=keep,
            exact=exact,
            evidence=evidence,
            must_agree=must_agree,
            aliases=aliases or self.aliases,
            kind=self.kind if choice.kind_column is None else choice.kind_column,
        )

    def _compared(self, column: str, choice: ColumnChoice) -> int:
        """The position of a column that may be given as `A=B`. A header may itself contain `=`."""
        if column.strip().casefold() in (name.strip().casefold() for name in self.header.names):
            return self.header.position(column)
        advice = "; write QUERY=REFERENCE if the two headers differ"
        if "=" in column:
            advice = "; the queries' column goes before the =, and the reference's after it"
        return self.header.position(choice.side_of(column), advice)

    @property
    def needed(self) -> list[int]:
        return [*self.names, *([] if self.id is None else [self.id])]

    @property
    def compared(self) -> list[int]:
        return [*self.exact, *self.evidence, *self.must_agree]

    @property
    def wanted(self) -> list[int]:
        """All the columns that are read."""
        return [*self.needed, *self.keep, *self.compared, *self.aliases]

    @property
    def kind_position(self) -> int | None:
        """The column that may say what kind of party each row is."""
        if self.kind is None:
            keys = [*map(key_of, self.header.names)]
            return keys.index("kind") if "kind" in keys else None
        return None if self.kind == NO_KIND_COLUMN else self.header.position(self.kind)

    @property
    def wanted_of_reference(self) -> list[int]:
        return [*self.wanted, *([] if self.kind_position is None else [self.kind_position])]

    @property
    def kept_headers(self) -> list[str]:
        return [self.header.names[i] for i in self.keep]

    def types(self, whole: Rows | None = None) -> list[ColumnType | None]:
        """Those of all the table's columns. Give the `whole` table if it is in memory."""
        return copied_types(self.header, whole, self.needed)

    def kept_types(self, whole: Rows | None = None) -> list[ColumnType | None]:
        types = self.types(whole)
        return [types[i] for i in self.keep]

    def names_of(self, rows: Rows) -> Strings:
        # With `--alias-column` on the name's own column, each name of a cell is searched.
        is_silent = self.noted is None or {*self.names} <= {*self.aliases}
        label = None if is_silent else self.header.label
        names = NameCells(label, self.noted).joined(
            [rows.columns[i] for i in self.names], rows.first
        )
        return check_lengths(names, rows.lines, self.header.label)

    def origin(self, option: str) -> Origin:
        return Origin.of(self.header, self.names, option)

    def records(self, rows: Rows) -> Records:
        if self.id is None:
            ids = Strings.numbered(rows.first + 1, len(rows))
        else:
            ids = rows.columns[self.id]
        groups = self.keep, self.exact, self.evidence, self.must_agree
        kept, exact, evidence, must_agree = ([rows.columns[i] for i in each] for each in groups)
        evidence, must_agree = [*map(value_lists, evidence)], [*map(value_lists, must_agree)]
        stored = [rows.stored[i] for i in self.keep] if rows.stored else []
        names = self.names_of(rows)
        return Records(ids, names, kept, exact, rows.first, 1, evidence, must_agree, stored)

    def stream(self, table: Table, size: int, shard: Shard = EVERYTHING) -> Iterator[Records]:
        for rows in table.batches(self.needed, self.wanted):
            yield from self.records(rows).of_shard(shard).split(size)
