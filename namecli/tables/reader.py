"""Streams a table as batches of columns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from namecli._native.core import Grid, Strings
from namecli.errors import DataError, at_line
from namecli.tables.decoding import utf8_chunks
from namecli.tables.headers import Header
from namecli.tables.layout import Layout, ReadOptions, check_width, detect
from namecli.tables.streams import Source

MAX_ROW_BYTES = 16 << 20
_CELLS_AT_ONCE = 1 << 22
_SAMPLE_BYTES = 1 << 16
_MARKUP = re.compile(
    rb'\s*(<\?xml|<!doctype|<html|<table|\{\\rtf|\[\s*[{"\]]|\{\s*")', re.IGNORECASE
)
_OPEN_QUOTE = (
    "a quote opens here and is not closed at the end of its cell: close it, or use"
    " --input-format lines for a plain list"
)


@dataclass(frozen=True)
class Rows:
    """Consecutive data rows."""

    columns: list[Strings]
    lines: Sequence[int]
    """The line on which each row starts."""
    first: int
    """How many data rows came before."""

    def __len__(self) -> int:
        return len(self.lines)


class Table:
    """An input whose header is known, and whose rows can be read once.

    `expected` lists the headers that the caller is going to ask for, which helps to find the
    header row. An empty input has no columns at all.
    """

    def __init__(self, source: Source, options: ReadOptions, expected: Sequence[str] = ()) -> None:
        self.label = source.label
        chunks = utf8_chunks(source, options.encoding)
        sample, final = _read_sample(chunks, self.label)
        self._chunks = chain([sample], chunks)
        self._json_keys = _json_keys(sample, options, self.label)
        if self._json_keys is None:
            self._layout = detect(sample, final, self.label, options, expected)
        else:
            self._layout = Layout("", False, self._json_keys, 0)
        self.header = Header(self.label, self._layout.columns)
        check_width(len(self.header.names), self.label)
        if self.is_empty:
            for _ in self._grids():  # raises if it only seemed empty because of an open quote
                pass

    @property
    def is_empty(self) -> bool:
        return not self.header.names

    def batches(self, needed: Iterable[int] = ()) -> Iterator[Rows]:
        """The data rows. One may end early, as long as it reaches the `needed` columns."""
        least, width = max(needed, default=0) + 1, len(self.header.names)
        skip, count = self._layout.rows_before_data, 0
        for grid in self._grids():
            start = min(skip, len(grid))
            skip -= start
            lines = grid.lines()[start:].tolist() if start else grid.lines()
            if self._json_keys is None:
                self._check_widths(grid, start, least)
                columns = [grid.column(i, start) for i in range(width)]
            else:
                columns = self._json_columns(grid, self._json_keys)
            if len(lines):
                yield Rows(columns, lines, count)
                count += len(lines)

    def texts(self, *positions: int) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and its cells at these positions, trimmed."""
        for rows in self.batches(positions):
            for line, *cells in zip(rows.lines, *(rows.columns[i] for i in positions), strict=True):
                yield line, [cell.strip() for cell in cells]

    def _grids(self) -> Iterator[Grid]:
        delimiter, quoting = self._layout.delimiter, self._layout.quoting
        most_rows = _CELLS_AT_ONCE // max(1, len(self.header.names))  # short rows are filled up
        held, line, tried = b"", 1, 0
        for chunk in chain(self._chunks, [None]):
            # DOS programs end a file with Ctrl-Z.
            data = held.removesuffix(b"\x1a") if chunk is None else held + chunk
            if chunk is not None and len(data) < min(2 * tried, MAX_ROW_BYTES):
                held = data  # a long row is split again only once its text has doubled
                continue
            while True:
                grid = Grid(data, delimiter, quoting, line, chunk is None, most_rows)
                yield grid
                if grid.open_quote:
                    raise at_line(self.label, grid.open_quote, _OPEN_QUOTE)
                held = data = data[grid.consumed :]
                line = grid.next_line
                if len(grid) < most_rows:
                    break
            if (tried := len(held)) > MAX_ROW_BYTES:
                raise _too_long(self.label, line)

    def _check_widths(self, grid: Grid, start: int, least: int) -> None:
        width = len(self.header.names)
        row = grid.first_misfit(start, least, width)
        if row < 0:
            return
        cells = grid.width(row)
        advice = "quote a cell that holds the delimiter" if cells > width else "a cell is missing"
        raise at_line(
            self.label,
            grid.line(row),
            f"{cells} cell{'s' * (cells != 1)} where the table has {width}: {advice}, or name"
            " another delimiter with -d",
        )

    def _json_columns(self, grid: Grid, keys: list[str]) -> list[Strings]:
        from namecli.tables import json_lines

        lines = zip(grid.lines(), map(str.encode, grid.column(0, 0)), strict=True)
        rows = list(json_lines.rows(lines, self.label, keys))
        return [Strings(row[i] for row in rows) for i in range(len(keys))]


def _too_long(label: str, line: int) -> DataError:
    limit = MAX_ROW_BYTES >> 20
    return at_line(label, line, f"a row of over {limit} MiB starts here: is a quote left open?")


def _read_sample(chunks: Iterator[bytes], label: str) -> tuple[bytes, bool]:
    """Enough text to hold the first rows, and whether that is all of it."""
    sample, wanted = b"", _SAMPLE_BYTES
    for chunk in chunks:
        sample += chunk
        if len(sample) > MAX_ROW_BYTES:
            if not Grid(sample, "", True, 1, False, 1).consumed:
                raise _too_long(label, 1)
            return sample, False
        if len(sample) >= wanted:
            if any(len(Grid(sample, delimiter, True, 1, False, 2)) == 2 for delimiter in ",;\t"):
                return sample, False
            wanted = 4 * len(sample)
    return sample.removesuffix(b"\x1a"), True


def _json_keys(sample: bytes, options: ReadOptions, label: str) -> list[str] | None:
    """The columns if the input is JSON Lines. Other JSON, and markup, is refused."""
    stated = options.input_format
    if stated != "jsonl" and (stated or not _MARKUP.match(sample)):
        return None
    from namecli.tables.json_lines import parse_object

    first_line = sample.lstrip().partition(b"\n")[0]
    record = parse_object(first_line) if first_line else {}
    if record is None:
        raise at_line(label, 1, "JSON or markup, not a table: convert it to CSV or JSON Lines")
    return list(record)
