"""Streams a table of any format as batches of columns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from namecli._native.core import Strings
from namecli.runtime.errors import DataError
from namecli.tables import file_types
from namecli.tables.first_rows import check_width
from namecli.tables.formats.base import Format
from namecli.tables.formats.delimited import Delimited
from namecli.tables.formats.text import Text
from namecli.tables.headers import Header
from namecli.tables.layout import ReadOptions
from namecli.tables.streams import Source

_MARKUP = re.compile(
    rb'\s*(<\?xml|<!doctype|<html|<table|\{\\rtf|\[\s*[{"\]]|\{\s*["}])', re.IGNORECASE
)
_REMARKS_ABOVE_JSON = re.compile(rb'(\s*+(//|#|```)[^\r\n]*+)++\s*+(?=\{\s*")')
_UNREAD = Strings([])


@dataclass(frozen=True)
class Rows:
    """Consecutive data rows."""

    columns: list[Strings]
    """Every column of the table. A column that was not requested is empty."""
    lines: Sequence[int]
    """The line on which each row starts. In a sheet or in Parquet, it is the row's number."""
    first: int
    """How many data rows came before."""

    def __len__(self) -> int:
        return len(self.lines)


def is_binary_table(source: Source) -> bool:
    """Whether the input can only be a workbook or Parquet, if it is a table at all."""
    return file_types.binary_type(source.head) in (
        file_types.ZIP,
        file_types.COMPOUND,
        file_types.PARQUET,
    )


def _open(source: Source, options: ReadOptions, expected: Sequence[str]) -> Format:
    if file_types.binary_type(source.head) is file_types.PARQUET:
        from namecli.tables.arrow import require_pyarrow

        require_pyarrow(f"{source.label} is a Parquet file", DataError)
        from namecli.tables.formats.parquet import Parquet

        return Parquet(source)
    if is_binary_table(source):
        from namecli.tables.formats.sheet import Sheet

        return Sheet(source, options, expected)
    text = Text(source, options.encoding)
    stated = options.input_format
    remarks = _REMARKS_ABOVE_JSON.match(text.sample)
    if stated == "jsonl" or (not stated and (remarks or _MARKUP.match(text.sample))):
        from namecli.tables.formats.json_lines import JsonLines

        return JsonLines(text, remarks.end() if remarks else 0)
    return Delimited(text, options, expected)


class Table:
    """An input whose header is known, and whose rows can be read once.

    `expected` lists the headers that the caller is going to ask for, which helps to find the
    header row. An empty input has no columns at all.
    """

    def __init__(self, source: Source, options: ReadOptions, expected: Sequence[str] = ()) -> None:
        self.label = source.label
        self._format = _open(source, options, expected)
        self.header = Header(self.label, self._format.columns)
        check_width(len(self.header.names), self.label)

    @property
    def is_empty(self) -> bool:
        return not self.header.names

    def stored_bytes(self, wanted: Iterable[int]) -> int | None:
        """The uncompressed size of these columns, if it is known without reading them."""
        return self._format.stored_bytes(sorted({*wanted}))

    def batches(
        self, needed: Iterable[int] = (), wanted: Iterable[int] | None = None
    ) -> Iterator[Rows]:
        """The data rows. Each must have the `needed` cells, and others that it lacks are empty.

        With `wanted`, no columns are read but those and the needed ones.
        """
        if self.is_empty:
            return
        every, needed = range(len(self.header.names)), sorted({*needed})
        read = every if wanted is None else sorted({*needed, *wanted})
        count = 0
        for cells, lines in self._format.batches(needed, read):
            if len(lines):
                columns = dict(zip(read, cells, strict=True))
                yield Rows([columns.get(i, _UNREAD) for i in every], lines, count)
                count += len(lines)

    def texts(self, *positions: int) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and its cells at these positions, trimmed."""
        for rows in self.batches(positions, positions):
            for line, *cells in zip(rows.lines, *(rows.columns[i] for i in positions), strict=True):
                yield line, [cell.strip() for cell in cells]
