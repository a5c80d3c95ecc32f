"""Reads CSV, its relatives with other delimiters, and plain lists."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from namecli._native.core import Grid, Strings
from namecli.runtime.errors import at_line
from namecli.runtime.notices import notify
from namecli.tables.decoding import ZERO_BYTE
from namecli.tables.formats.base import CELLS_AT_ONCE, Batch, Format
from namecli.tables.formats.text import Text
from namecli.tables.layout import ReadOptions, detect

_JOINS_NAMED = 20


class Delimited(Format):
    def __init__(self, text: Text, options: ReadOptions, expected: Sequence[str]) -> None:
        self._text, self._label = text, text.label
        self._layout = detect(text.sample, text.is_all_sample, text.label, options, expected)
        self.columns = self._layout.columns
        self._joins = 0
        self._zeros_noted = False
        if any("\0" in header for header in self.columns):
            raise at_line(self._label, self._layout.rows_before_data, ZERO_BYTE)
        if not self.columns:
            for _ in self._grids():  # raises if it only seemed empty because of an open quote
                pass

    def stored_bytes(self, wanted: Sequence[int]) -> int | None:
        return self._text.size if len(wanted) == len(self.columns) else None

    def _grids(self) -> Iterator[Grid]:
        most_rows = CELLS_AT_ONCE // max(1, len(self.columns))  # short rows are filled up
        return self._text.grids(self._layout.delimiter, self._layout.quoting, most_rows)

    def batches(self, needed: Sequence[int], wanted: Sequence[int]) -> Iterator[Batch]:
        skip = self._layout.rows_before_data
        for grid in self._grids():
            start = min(skip, len(grid))
            skip -= start
            self._note_joins(grid)
            self._check_widths(grid, start, max(needed, default=0) + 1)
            lines = grid.lines()[start:]
            if self._text.has_zeros:
                self._check_zeros(grid, start, needed if len(self.columns) > 1 else [0])
            yield Batch([grid.column(i, start) for i in wanted], lines)
        if self._joins > _JOINS_NAMED:
            more = self._joins - _JOINS_NAMED
            notify(f"{self._label}: {more:,} more quoted cells hold what look like whole rows")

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
            if (row := _first_with_zero(grid.column(position, start))) is None:
                continue
            line = grid.line(start + row)
            if position in needed:
                raise at_line(self._label, line, ZERO_BYTE)
            notify(
                f"{self._label}, line {line}: a zero byte in the column"
                f" {self.columns[position][:40]!r} is read as it is; is the file damaged?"
            )
            self._zeros_noted = True
            return


def _first_with_zero(column: Strings) -> int | None:
    at = bytes(column.data).find(0)
    return bisect_right(column.offsets, at) - 1 if at >= 0 else None
