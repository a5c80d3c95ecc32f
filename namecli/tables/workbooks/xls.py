"""Reads the workbooks of Excel 97 to 2003, through xlrd."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

import xlrd

from namecli.runtime.errors import DataError
from namecli.tables.workbooks.base import Row, Sheets
from namecli.tables.workbooks.number_formats import BUILT_IN, GENERAL
from namecli.tables.workbooks.values import boolean_cell, number_cell

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # how an xlsx with a password is wrapped


def xls_sheets(data: bytes, label: str) -> Sheets:
    """Empty if it is some other document."""
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error) or _ENCRYPTED in data:
            raise DataError(f"{label}: the workbook has a password: save it without") from error
        if "Can't find workbook" in str(error):
            return {}
        raise
    codes = {number: each.format_str or GENERAL for number, each in book.format_map.items()}
    formats = [(codes | BUILT_IN).get(style.format_key, GENERAL) for style in book.xf_list]
    return {sheet.name: partial(_rows, sheet, formats) for sheet in book.sheets()}


def _rows(sheet: Any, formats: list[str]) -> Iterator[Row]:
    def shown(cell: Any) -> str:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return number_cell(cell.value, formats[cell.xf_index], bool(sheet.book.datemode))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return boolean_cell(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        return str(cell.value)

    for number, row in enumerate(sheet.get_rows(), 1):
        yield Row(number, [*map(shown, row)])
