"""Picks the name, the id and the kept columns out of a table's rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from namecli._native.core import Strings
from namecli.errors import at_line
from namecli.tables.headers import Header
from namecli.tables.reader import Rows, Table

MAX_NAME_LENGTH = 1000


@dataclass(frozen=True, kw_only=True)
class ColumnChoice:
    """Columns as the user gave them: by header, or by 1-based number."""

    names: Sequence[str] = ()
    id: str | None = None
    keep: Sequence[str] = ()

    @property
    def expected(self) -> list[str]:
        """The headers that mark the header row."""
        return [*self.names, *([self.id] if self.id else []), *self.keep]


@dataclass(frozen=True)
class Records:
    ids: Strings
    names: Strings
    kept: list[Strings]
    first: int = 0
    """How many records came before."""

    def __len__(self) -> int:
        return len(self.names)

    def split(self, size: int) -> Iterator["Records"]:
        for start in range(0, len(self), size):
            ids, names, *kept = (
                column.slice(start, start + size) for column in (self.ids, self.names, *self.kept)
            )
            yield replace(self, ids=ids, names=names, kept=kept, first=self.first + start)


def check_lengths(names: Strings, lines: Sequence[int], label: str) -> Strings:
    if (row := names.first_longer(MAX_NAME_LENGTH)) >= 0:
        raise at_line(
            label,
            lines[row],
            f"a name of {len(names[row]):,} characters, where the limit is {MAX_NAME_LENGTH:,}:"
            " is this the right column (-c)?",
        )
    return names


@dataclass(frozen=True)
class Picker:
    """A `ColumnChoice` as positions in one table."""

    header: Header
    names: list[int]
    id: int | None
    keep: list[int]

    @classmethod
    def resolve(cls, header: Header, choice: ColumnChoice, option: str = "-c") -> "Picker":
        if not header.names:  # an empty input has whichever columns are asked of it
            header = Header(header.label, ["name", *choice.keep])
            return cls(header, [0], None, list(range(1, len(header.names))))
        names = [header.position(column) for column in choice.names]
        names = names or [header.name_position(option)]
        id_position = header.position(choice.id) if choice.id else header.find("id")
        return cls(header, names, id_position, []).keeping(choice.keep)

    def keeping(self, columns: Sequence[str]) -> "Picker":
        return replace(self, keep=[self.header.position(column) for column in columns])

    @property
    def needed(self) -> list[int]:
        return [*self.names, *([] if self.id is None else [self.id])]

    @property
    def kept_headers(self) -> list[str]:
        return [self.header.names[i] for i in self.keep]

    def names_of(self, rows: Rows) -> Strings:
        parts = [rows.columns[i] for i in self.names]
        names = parts[0] if len(parts) == 1 else Strings.join(parts, " ", skip_empty=True)
        return check_lengths(names, rows.lines, self.header.label)

    def records(self, rows: Rows) -> Records:
        if self.id is None:
            ids = Strings.numbered(rows.first + 1, len(rows))
        else:
            ids = rows.columns[self.id]
        return Records(ids, self.names_of(rows), [rows.columns[i] for i in self.keep], rows.first)

    def stream(self, table: Table, size: int) -> Iterator[Records]:
        for rows in table.batches(self.needed):
            yield from self.records(rows).split(size)
