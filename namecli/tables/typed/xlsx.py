"""Writes a workbook for a reviewer: a frozen header with filters, over columns that fit."""

import io
from datetime import datetime
from typing import Any
from unicodedata import combining, east_asian_width

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError, FileSizeError

from namecli.runtime.errors import DataError
from namecli.tables.output import Write, scratch_folder
from namecli.tables.typed.packing import INTEGER, REAL, SCORE, TEXT, Cells, count_rows

MAX_ROWS = (1 << 20) - 1
"""Below the header."""
MAX_CELL = 32_767
"""In UTF-16 units."""

_NUMBER_FORMATS = {TEXT: "@", INTEGER: "0", SCORE: "0.0000", REAL: "General"}
_NARROWEST, _WIDEST, _MARGIN, _FILTER_BUTTON = 6, 60, 2, 2
_CREATED = datetime(2000, 1, 1)  # the same input gives the same bytes
_ELSE = "write CSV or Parquet instead"


class XlsxSink:
    """Holds the packed rows to the end, so that a run that fails has made no file of any kind."""

    def __init__(self, write: Write, label: str) -> None:
        self.headers: list[str] = []
        self._write, self._label = write, label
        self._batches: list[list[Cells]] = []
        self._count = 0

    def add(self, columns: list[Cells]) -> None:
        if self._count + count_rows(columns) > MAX_ROWS:
            cause = f"over {MAX_ROWS:,} rows, which is all that a sheet holds"
            raise DataError(f"{self._label}: {cause}: {_ELSE}")
        for header, cells in zip(self.headers, columns, strict=True):
            if cells.kind == TEXT and cells.texts().first_longer(MAX_CELL // 2) >= 0:
                for row, text in enumerate(cells.texts(), self._count + 2):
                    self._check_length(text, row, header)
        self._batches.append(columns)
        self._count += count_rows(columns)

    def _check_length(self, text: str, row: int, header: str) -> None:
        if len(text.encode("utf-16-le")) > 2 * MAX_CELL:
            raise DataError(
                f"{self._label}, row {row}: the column {header[:40]!r} has over {MAX_CELL:,}"
                f" characters, which is all that a cell holds: {_ELSE}"
            )

    def finish(self) -> None:
        packed = io.BytesIO()
        with scratch_folder() as folder:
            book = Workbook(packed, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
            book.set_properties({"created": _CREATED})
            self._fill(book, book.add_worksheet("namecli"))
            try:
                book.close()
            except (FileCreateError, FileSizeError) as error:
                raise DataError(f"{self._label}: {error}") from error
        self._write(packed.getbuffer())

    def _fill(self, book: Any, sheet: Any) -> None:
        formats = {kind: book.add_format({"num_format": f}) for kind, f in _NUMBER_FORMATS.items()}
        heading = book.add_format({"bold": True, "bottom": 1, "num_format": "@"})
        for position, header in enumerate(self.headers):
            self._check_length(header, 1, header)
            _write_text(sheet, 0, position, header, heading)
        widths = [_width(header) + _FILTER_BUTTON for header in self.headers]
        row = 0
        for columns in self._batches:
            styles = [formats[cells.kind] for cells in columns]
            values = [cells.values() for cells in columns]
            for position, cells in enumerate(values):
                widths[position] = max([widths[position], *map(_width, {*cells})])
            for cells in zip(*values, strict=True):
                row += 1
                for position, value in enumerate(cells):
                    if isinstance(value, str):
                        _write_text(sheet, row, position, value, styles[position])
                    elif value is not None:
                        sheet.write_number(row, position, value, styles[position])
        for position, width in enumerate(widths):
            sheet.set_column(position, position, min(max(width, _NARROWEST) + _MARGIN, _WIDEST))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, row, len(self.headers) - 1)
        sheet.repeat_rows(0)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _write_text(sheet: Any, row: int, position: int, text: str, style: Any) -> None:
    """Always as text: never a formula, a link or a number."""
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own XML
        sheet.write_rich_string(row, position, text[0], text[1], text[2:], style)
    elif text:
        sheet.write_string(row, position, text, style)


def _width(value: str | float | None) -> int:
    """In the widths of a digit. A Chinese character takes two."""
    text = value if isinstance(value, str) else f"{value or 0:.10g}"
    if text.isascii():
        return len(text)
    return sum(2 if east_asian_width(c) in "WF" else not combining(c) for c in text[:_WIDEST])
