"""Finds the header among the first rows of a text file or a sheet.

Only those rows are examined, so the heuristics cost nothing on a large file. Whenever weak evidence
makes a line count as something other than data, a notice says so.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from namecli.runtime.errors import DataError, at_line
from namecli.runtime.notices import notify
from namecli.tables.headers import is_expected, is_header, is_name_header

MAX_COLUMNS = 10_000
SAMPLE_ROWS = 100
MAX_TITLE_ROWS = 12
_CELLS_CHECKED = 200
_NUMBER = re.compile(r"\s*[-+]?\d[\d.,/-]*\s*")


class Rank(NamedTuple):
    """How much a row looks like the header. The greatest is taken."""

    has_name_header: bool
    known_headers: int
    has_columns: bool
    earliness: int

    @property
    def row(self) -> int:
        return -self.earliness


def check_width(columns: int, label: str) -> None:
    if columns > MAX_COLUMNS:
        raise DataError(f"{label}: over {MAX_COLUMNS:,} columns; is -d right?")


class FirstRows:
    """Rows that are not blank, and the line of each."""

    def __init__(self, rows: list[list[str]], lines: list[int]) -> None:
        self.rows = rows
        self.lines = lines

    def filled(self, row: int) -> int:
        return sum(1 for cell in self.rows[row] if cell.strip())

    def evident_header(self, expected: Sequence[str]) -> Rank | None:
        """The row most like a header: it has known headers, and at most a title above it."""
        best = None
        for i, row in enumerate(self.rows[:MAX_TITLE_ROWS]):
            known = [cell for cell in row[:_CELLS_CHECKED] if is_header(cell, expected)]
            if not known:
                continue
            has_name_header = any(
                is_name_header(cell) or is_expected(cell, expected) for cell in known
            )
            rank = Rank(has_name_header, len(known), len(row) > 1, -i)
            above = max(map(self.filled, range(i)), default=0)
            below_title = above < self.filled(i) or (above == 1 and self._follows_title(i))
            if below_title or (has_name_header and self._follows_wide_title(rank, best)):
                best = max(best or rank, rank)
        return best

    def _follows_wide_title(self, rank: Rank, above: Rank | None) -> bool:
        """Whether this row is the header although a row above it is just as wide.

        A title that contains a comma is as wide as a small table, and may contain a known header.
        """
        row = rank.row
        is_all_labels = rank.known_headers == self.filled(row) > 1
        may_be_title = not above or above.known_headers < self.filled(above.row)
        if is_all_labels and may_be_title and (row == 1 or not above):
            return True
        return self._follows_gap(row) and (self.filled(row) > 1 or bool(above and may_be_title))

    def _follows_gap(self, row: int) -> bool:
        return self.lines[row] > self.lines[row - 1] + 1

    def _follows_title(self, row: int) -> bool:
        """Whether the lines above a one-column header are a title, and not the first names."""
        first = self.rows[row][0]
        return is_name_header(first) and (
            (row == 1 and "name" in first.lower())
            or self._follows_gap(row)
            or all(re.search(r"[#:]|\d\d", cells[0]) for cells in self.rows[:row])
        )

    def is_header_of_names(self, least_known: int = 2) -> bool:
        """Whether the first row can only be the header of a table of names."""
        known = [cell for cell in self.rows[0][:_CELLS_CHECKED] if is_header(cell)]
        return len(known) >= least_known and any(map(is_name_header, known))

    def check_assumed_header(self, row: int, label: str) -> None:
        """Give a notice that the first row is assumed to be the header, or fail if it looks like
        data.
        """
        cells, line = self.rows[row], self.lines[row]
        shown = ", ".join(repr(cell[:30]) for cell in cells[:4])
        if _NUMBER.fullmatch(cells[0]) or _NUMBER.fullmatch(cells[1]):
            is_ofac = any(cell.strip() == "-0-" for cell in cells)  # its mark of an empty cell
            advice = "give OFAC's files to `namecli convert`" if is_ofac else "try --no-header"
            cause = f"{shown} looks like data, not like a header: {advice}"
            raise at_line(label, line, cause)
        notify(
            f"{label}, line {line}: {shown} is read as the header; if it is data, use --no-header"
        )

    def column_names(self, start: int, has_header: bool, label: str) -> list[str]:
        """The headers of the table from this row on, less empty columns at the right."""
        if start:
            notify(f"{label}: the header is on line {self.lines[start]}; what is above is skipped")
        rows = self.rows[start:]
        check_width(len(rows[0]), label)
        width = len(rows[0]) if has_header else max(map(len, rows))
        while width > 1 and not any(row[width - 1].strip() for row in rows if len(row) >= width):
            width -= 1
        if has_header:
            return [cell.strip() for cell in rows[0][:width]]
        return ["name"] if width == 1 else [f"column{i}" for i in range(1, width + 1)]
