"""Writes a workbook, within the limits of a sheet. `worksheet.py` lays it out."""

import io
from datetime import datetime

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError, FileSizeError

from namecli.runtime.errors import DataError
from namecli.tables.column_types import CELLS, STRING, value_of
from namecli.tables.output import Write, scratch_folder
from namecli.tables.typed.packing import TEXT, Cells, Schema, count_rows
from namecli.tables.typed.worksheet import Worksheet

MAX_ROWS = (1 << 20) - 1
"""Below the header."""
MAX_CELL = 32_767
"""In UTF-16 units."""

_CREATED = datetime(2000, 1, 1)  # the same input gives the same bytes
_ELSE = "write CSV or Parquet instead"


class XlsxSink:
    """Holds the packed rows to the end, so that a run that fails has made no file of any kind."""

    def __init__(self, write: Write, label: str, schema: Schema) -> None:
        self._write, self._label, self._schema = write, label, schema
        for header in schema.headers:
            self._check_length(header, 1, header)
        self._batches: list[list[Cells]] = []
        self._count = 0

    def add(self, columns: list[Cells]) -> None:
        if self._count + count_rows(columns) > MAX_ROWS:
            cause = f"over {MAX_ROWS:,} rows, which is all that a sheet holds"
            raise DataError(f"{self._label}: {cause}: {_ELSE}")
        headers, types, _ = self._schema
        for header, column, cells in zip(headers, types, columns, strict=True):
            if cells.kind == TEXT and cells.texts().first_longer(MAX_CELL // 2) >= 0:
                for row, text in enumerate(cells.texts(), self._count + 2):
                    is_stored = column.name in (CELLS, STRING)
                    self._check_length(value_of(text).text if is_stored else text, row, header)
        self._schema.observe(columns)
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
            Worksheet(book, self._schema).fill(self._batches)
            try:
                book.close()
            except (FileCreateError, FileSizeError) as error:
                raise DataError(f"{self._label}: {error}") from error
        self._write(packed.getbuffer())
