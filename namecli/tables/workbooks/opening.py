"""Opens a workbook of any kind, and chooses its sheet."""

from collections.abc import Iterator
from contextlib import contextmanager

from namecli.runtime.errors import DataError, NamecliError
from namecli.tables import file_types
from namecli.tables.published import CONVERT_FIRST
from namecli.tables.streams import Source
from namecli.tables.workbooks import base
from namecli.tables.workbooks.archive import Archive
from namecli.tables.workbooks.base import Row, Sheets, TextBudget
from namecli.tables.workbooks.ods import CONTENT, Ods
from namecli.tables.workbooks.xlsx import PACKAGE_RELATIONS, Xlsx


@contextmanager
def _reading(label: str) -> Iterator[None]:
    try:
        yield
    except (MemoryError, NamecliError):
        raise
    except Exception as error:  # zipfile and xlrd let errors of any class through
        cause = str(error).partition("\n")[0][:100] or type(error).__name__
        raise DataError(f"{label}: the workbook is cut short or damaged ({cause})") from error


def _sheets(source: Source) -> Sheets:
    file = source.seekable(base.MAX_BYTES)
    if file is None:
        raise base.too_large(source.label)
    with _reading(source.label):
        if file_types.binary_type(source.head) is file_types.COMPOUND:
            from namecli.tables.workbooks.xls import xls_sheets

            return xls_sheets(file.read(), source.label)
        archive = Archive(file, source.label)
        if PACKAGE_RELATIONS in archive:
            return Xlsx(archive, source.label).sheets()
        return Ods(archive, source.label).sheets() if CONTENT in archive else {}


def _filled(sheets: Sheets, name: str, label: str) -> Iterator[Row]:
    budget = TextBudget(label)
    with _reading(label):
        for row in sheets[name]():
            text = "".join(row.cells)
            budget.spend(len(text) + len(row.cells))
            if not text.isascii():
                text.encode()  # xlrd lets half of a surrogate pair through
            if text.strip():
                yield row


def sheet_rows(source: Source, name: str | None, may_lack_it: bool) -> Iterator[Row]:
    """The rows that are not blank, of the sheet with this name or of the only one with data.

    With `may_lack_it`, the name may be meant for another workbook.
    """
    sheets, label = _sheets(source), source.label
    if not sheets:
        raise DataError(
            f"{label}: a zip archive or a document, but no workbook: unpack or export it, or"
            f" {CONVERT_FIRST}"
        )
    named = [each for each in sheets if name and each.strip().casefold() == name.strip().casefold()]
    if named:
        return _filled(sheets, name if name in named else named[0], label)
    with_data = [each for each in sheets if next(_filled(sheets, each, label), None)]
    if name is not None and (len(with_data) > 1 or not may_lack_it):
        raise DataError(f"{label}: no sheet {name!r}. Its sheets: {_listed([*sheets])}")
    if len(with_data) > 1:
        raise DataError(f"{label}: choose a sheet with --sheet. With data: {_listed(with_data)}")
    return _filled(sheets, with_data[0], label) if with_data else iter(())


def _listed(names: list[str]) -> str:
    return ", ".join(repr(name[:40]) for name in names[:50])
