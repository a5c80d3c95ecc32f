"""Saves rows of text in each form that namecli reads. It writes workbooks with none of these."""

import csv
import io
import json
import zipfile
from functools import partial


def delimited(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def json_lines(rows):
    return "".join(json.dumps(dict(zip(rows[0], r, strict=True))) + "\n" for r in rows[1:]).encode()


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def _cells(rows):
    """A cell is a value, or a value and its number format."""
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            if cell != "":
                yield i, j, *(cell if isinstance(cell, tuple) else (cell, "General"))


def xlsx(rows=None, **sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (sheets or {"Sheet1": rows}).items():
        sheet = book.create_sheet(name)
        for i, j, value, code in _cells(content):
            sheet.cell(i + 1, j + 1, value).number_format = code
    return saved(book.save)


def xls(rows=None, **sheets):
    import xlwt

    book = xlwt.Workbook()
    for name, content in (sheets or {"Sheet1": rows}).items():
        sheet = book.add_sheet(name)
        for i, j, value, code in _cells(content):
            style = () if code == "General" else (xlwt.easyxf(num_format_str=code),)
            sheet.write(i, j, value, *style)
    return saved(book.save)


def ods(rows=None, **sheets):
    from odf import opendocument, table, teletype, text

    book = opendocument.OpenDocumentSpreadsheet()
    for name, content in (sheets or {"Sheet1": rows}).items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for cells in content or [[]]:
            sheet.addElement(row := table.TableRow())
            for value in cells:
                row.addElement(cell := table.TableCell())
                cell.addElement(paragraph := text.P())
                teletype.addTextToElement(paragraph, value)
    return saved(book.write)


def parquet_of(table, **options):
    import pyarrow.parquet as pq

    return saved(partial(pq.write_table, table, **options))


def parquet(rows, **options):
    import pyarrow as pa

    columns = [
        pa.array([row[i] or None for row in rows[1:]], "string") for i in range(len(rows[0]))
    ]
    return parquet_of(pa.table(columns, names=rows[0]), **{"row_group_size": 7, **options})


def repacked(data, name, change):
    """A zip archive with one member changed."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w", 8) as new:
        assert name in old.namelist()
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return file.getvalue()


WORKBOOKS = {"xlsx": xlsx, "xls": xls, "ods": ods}
SAVERS = {
    "csv": delimited,
    "tsv": partial(delimited, delimiter="\t"),
    "jsonl": json_lines,
    "parquet": parquet,
    **WORKBOOKS,
}
