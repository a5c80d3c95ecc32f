"""The tables that are linked, held in memory with all their columns."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from namecli._native.core import Strings
from namecli.runtime.errors import DataError
from namecli.store import container
from namecli.store.reference import KIND, Reference
from namecli.tables.headers import Header
from namecli.tables.layout import ReadOptions
from namecli.tables.reader import Rows, Table
from namecli.tables.records import ColumnChoice
from namecli.tables.streams import FilePath, Source

MAX_ROWS = 5_000_000
"""The most rows of a table that is held in memory. Each million takes up to 2 GB."""

PREVIEW_ROWS = 10_000
"""So many of the first queries show how their table writes its dates, in every shard alike."""


@dataclass(frozen=True)
class Input:
    header: Header
    rows: Rows
    name_columns: Sequence[str] = ()
    id_column: str | None = None
    """The columns that an index was built on, by number."""

    def __len__(self) -> int:
        return len(self.rows)


def refuse_too_many(count: int, label: str) -> None:
    if count > MAX_ROWS:
        raise DataError(
            f"{label} has over {MAX_ROWS:,} rows, which is the limit: split it by a column that"
            " must agree, or stream it as the queries of `join --model`"
        )


def joined(header: Header, batches: Sequence[Rows]) -> Input:
    return Input(header, Rows.concatenate(batches, len(header.names)))


def _refuse_empty(table: Table) -> None:
    if table.is_empty:
        raise DataError(f"{table.label}: the file is empty")


def read_all(table: Table) -> Input:
    _refuse_empty(table)
    batches = []
    for rows in table.batches():
        refuse_too_many(rows.first + len(rows), table.label)
        batches.append(rows)
    return joined(table.header, batches)


def read_list(path: FilePath, reading: ReadOptions, expected: Sequence[str]) -> Input:
    """A table, or the rows that an index holds."""
    with Source(path) as source:
        if not container.is_container(source.head) and source.suffix != ".idx":
            return read_all(Table(source, reading, expected))
        index = Reference.from_content(container.load(source, KIND), source.label, ColumnChoice())
    refuse_too_many(len(index.rows), index.label)
    picker = index.picker
    id_column = None if picker.id is None else str(picker.id + 1)
    return Input(picker.header, index.rows, [str(i + 1) for i in picker.names], id_column)


def previewed(table: Table) -> tuple[Input, Iterator[Rows]]:
    """The first rows of a table that is streamed, and then all of its batches."""
    _refuse_empty(table)
    batches, held = table.batches(), list[Rows]()
    while sum(map(len, held)) < PREVIEW_ROWS and (rows := next(batches, None)) is not None:
        held.append(rows)
    return joined(table.header, held), chain(held, batches)


def ids_of(table: Input, position: int | None) -> Strings:
    """Without an id column, the rows are numbered from 1."""
    rows = table.rows
    return (
        Strings.numbered(rows.first + 1, len(rows)) if position is None else rows.columns[position]
    )


def read_earlier(paths: Iterable[FilePath], expected: Sequence[str]) -> list[Input]:
    """Files that an earlier run wrote, which the options for reading the list do not concern."""
    return [read_list(path, ReadOptions(), expected) for path in paths]
