"""Reads CSV, its relatives with other delimiters, and plain lists."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from namecli._native.core import Grid, Strings, count_lines
from namecli.runtime.errors import at_line
from namecli.runtime.notices import notify
from namecli.tables.decoding import ZERO_BYTE
from namecli.tables.first_rows import note_second_header
from namecli.tables.formats.base import CELLS_AT_ONCE, FIRST_ROWS, Batch, Format
from namecli.tables.formats.text import Text
from namecli.tables.headers import heads_names
from namecli.tables.layout import ReadOptions, detect
from namecli.tables.scanning import rows_holding

_JOINS_NAMED = 20
_MOST_SUSPECTS = 16
"""How many rows of a chunk are examined for being a header, for each reason to suspect one."""


class Delimited(Format):
    def __init__(self, text: Text, options: ReadOptions, expected: Sequence[str]) -> None:
        self._text, self._label = text, text.label
        self._layout = detect(text.sample, text.is_all_sample, text.label, options, expected)
        self.columns = self._layout.columns
        self._joins = 0
        self._zeros_noted = False
        self._name_header = next(filter(heads_names, self.columns), "").encode()
        self._seeks_header = self._layout.has_header
        self._last_line = 0
        if any("\0" in header for header in self.columns):
            raise at_line(self._label, self._layout.rows_before_data, ZERO_BYTE)
        if not self.columns:
            for _ in self._grids():  # raises if it only seemed empty because of an open quote
                pass

    def stored_bytes(self, wanted: Sequence[int]) -> int | None:
        return self._text.size if len(wanted) == len(self.columns) else None

    @cached_property
    def _first_rows(self) -> Grid:
        text, layout = self._text, self._layout
        count = layout.rows_before_data + FIRST_ROWS
        return Grid(text.sample, layout.delimiter, layout.quoting, 1, text.is_all_sample, count)

    @property
    def is_without_rows(self) -> bool:
        rows = self._first_rows
        is_all_read = self._text.is_all_sample and not rows.open_quote
        return not self.columns or (is_all_read and len(rows) <= self._layout.rows_before_data)

    def first_cells(self, position: int) -> Strings:
        return self._first_rows.column(position, self._layout.rows_before_data)

    def _grids(self) -> Iterator[tuple[Grid, bytes]]:
        most_rows = CELLS_AT_ONCE // max(1, len(self.columns))  # short rows are filled up
        return self._text.grids_with_text(self._layout.delimiter, self._layout.quoting, most_rows)

    def batches(self, needed: Sequence[int], wanted: Sequence[int]) -> Iterator[Batch]:
        skip = self._layout.rows_before_data
        for grid, data in self._grids():
            start = min(skip, len(grid))
            skip -= start
            self._note_joins(grid)
            if self._seeks_header and start < len(grid):
                self._seek_header(grid, data, start)
            self._check_widths(grid, start, max(needed, default=0) + 1)
            lines = grid.lines()[start:]
            if self._text.has_zeros:
                self._check_zeros(grid, start, needed if len(self.columns) > 1 else [0])
            yield Batch([grid.column(i, start) for i in wanted], lines)
        if self._joins > _JOINS_NAMED:
            more = self._joins - _JOINS_NAMED
            notify(f"{self._label}: {more:,} more quoted cells hold what look like whole rows")

    def _seek_header(self, grid: Grid, data: bytes, start: int) -> None:
        """Another table starts after a blank line, or repeats this one's header of the names."""
        lines = grid.lines()
        gaps = [*islice(_after_gaps(lines, start), _MOST_SUSPECTS)]
        gaps += [start] * (0 < self._last_line < lines[start] - 1)
        self._last_line = lines[-1]
        below_titles = (row + below for row in gaps for below in range(3))
        repeats = islice(_rows_with(self._name_header, grid, data), _MOST_SUSPECTS)
        for row in sorted({*below_titles, *repeats}):
            if start <= row < len(grid):
                cells = grid.row(row, len(self.columns))
                if note_second_header(cells, row in gaps, self._label, lines[row]):
                    self._seeks_header = False
                    return

    def _note_joins(self, grid: Grid) -> None:
        for first, last in grid.joined_lines:
            self._joins += 1
            if self._joins <= _JOINS_NAMED:
                notify(
                    f"{self._label}, lines {first} to {last}: read as one row, since quotes join"
                    " them, but they look like rows of their own; if so, remove the stray quotes"
                )

    def _check_widths(self, grid: Grid, start: int, least: int) -> None:
        width = len(self.columns)
        row = grid.first_misfit(start, least, width)
        if row < 0:
            return
        cells = grid.width(row)
        advice = "quote a cell that holds the delimiter" if cells > width else "a cell is missing"
        raise at_line(
            self._label,
            grid.line(row),
            f"{cells} cell{'s' * (cells != 1)} where the table has {width}: {advice}, or name"
            " another delimiter with -d",
        )

    def _check_zeros(self, grid: Grid, start: int, needed: Sequence[int]) -> None:
        """Zero bytes may be padding, but a crash also leaves them in place of lost rows."""
        for position in needed if self._zeros_noted else [*needed, *range(len(self.columns))]:
            if not (rows := rows_holding(grid.column(position, start), b"\0")):
                continue
            line = grid.line(start + rows[0])
            if position in needed:
                raise at_line(self._label, line, ZERO_BYTE)
            notify(
                f"{self._label}, line {line}: a zero byte in the column"
                f" {self.columns[position][:40]!r} is read as it is; is the file damaged?"
            )
            self._zeros_noted = True
            return


def _after_gaps(lines: Sequence[int], start: int) -> Iterator[int]:
    """The rows that do not start on the line after the row before. Bisection skips the others."""

    def lines_skipped(row: int) -> int:
        return lines[row] - row

    rows = range(len(lines))
    while (start := bisect_right(rows, lines_skipped(start), start, key=lines_skipped)) < len(rows):
        yield start


def _rows_with(text: bytes, grid: Grid, data: bytes) -> Iterator[int]:
    """The rows that have this text between delimiters. `data` is the grid's source."""
    if not text or data.find(text, 0, grid.consumed) < 0:
        return
    data = data[: grid.consumed]
    line, at = grid.next_line - count_lines(data) - (data[-1] not in b"\r\n"), 0
    for each in re.finditer(re.escape(text) + rb'(?=["\s,;|]|$)', data):
        line, at = line + count_lines(data[at : each.start()]), each.start()
        yield bisect_right(grid.lines(), line) - 1
