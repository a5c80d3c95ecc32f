"""Damaged workbooks and Parquet files, with valid checksums so that the readers see the damage."""

import io
import re
import zipfile
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from random import Random

import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter
import xlwt

from tools.fuzz.corpus import NAMES

_HEADER = ["id", "name", "zip", "born"]
_CODES = ["General", "00000", "[<=99999]00000;00000-0000", "d mmm yyyy", "[h]:mm:ss.0", "#,##0.0%"]
_CODE_PIECES = [*"0#?.,;%/\\_*@[]ymdhs-", "&quot;", "[>5]", "[$-409]", "AM/PM", "E+", "General"]
_VALUES = ["", "0", "1", "-1", "60", "1e308", "1e-320", "nan", "inf", "9" * 30, "9" * 5000, "²"]
_VALUES += [
    "A1",
    "XFD1048576",
    "s",
    "b",
    "d",
    "e",
    "str",
    "inlineStr",
    "_xD800_",
    "../x",
    "1962-11-23",
]
_ARROW_VALUES = [date(1962, 11, 23), datetime(1962, 11, 23, 8), datetime(1962, 11, 23, tzinfo=UTC)]
_ARROW_VALUES += [time(8), timedelta(1), 1.5, Decimal("1.50"), True, ["a"], {"a": 1}, b"a"]
_ODS = """<o:document-content xmlns:o="{0}office:1.0" xmlns:t="{0}table:1.0" xmlns:x="{0}text:1.0">
<o:body><o:spreadsheet><t:table t:name="A">{1}</t:table></o:spreadsheet></o:body>
</o:document-content>"""
_ODS_ROW = """<t:table-row t:number-rows-repeated="1">
<t:table-cell o:value="7"><x:p>{}</x:p></t:table-cell>
<t:table-cell><x:p><x:span>{}</x:span><x:s x:c="1"/></x:p></t:table-cell>
<t:table-cell t:number-columns-repeated="1" o:date-value="1962-11-23"><x:p>{}</x:p></t:table-cell>
</t:table-row>"""


def _rows() -> list[list[object]]:
    return [_HEADER, *([i, name, i % 2, 22973.5] for i, name in enumerate(NAMES))]


@cache
def _xlsx() -> dict[str, bytes]:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})
        sheet, styles = book.add_worksheet(), [book.add_format({"num_format": c}) for c in _CODES]
        for i, row in enumerate(_rows()):
            sheet.write_row(i, 0, row, styles[i % len(styles)])
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist() if "theme" not in name}


@cache
def _ods() -> dict[str, bytes]:
    rows = "".join(_ODS_ROW.format(*row) for row in _rows())
    return {"content.xml": _ODS.format("urn:oasis:names:tc:opendocument:xmlns:", rows).encode()}


@cache
def _xls() -> bytes:
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet, styles = book.add_sheet("A"), [xlwt.easyxf(num_format_str=code) for code in _CODES]
    for i, row in enumerate(_rows()):
        for j, cell in enumerate(row):
            sheet.write(i, j, cell, styles[i % len(styles)])
    book.save(file)
    return file.getvalue()


def _parquet(rng: Random) -> bytes:
    born = rng.choice(_ARROW_VALUES)
    columns = [range(len(NAMES)), NAMES, [None] * len(NAMES), [born] * len(NAMES)]
    file = io.BytesIO()
    pq.write_table(
        pa.table([*map(list, columns)], names=_HEADER),
        file,
        row_group_size=8,
        compression=rng.choice(["none", "none", "snappy"]),
        use_dictionary=rng.random() < 0.5,
        store_schema=rng.random() < 0.2,
    )
    return file.getvalue()


def _overwritten(data: bytes, rng: Random) -> bytes:
    changed = bytearray(data)
    used = [at for at, byte in enumerate(data) if at > 8 and (byte or data[at - 1]) and byte != 255]
    for at in rng.choices(used, k=rng.choice([0, 1, 1, 1, 2, 8])):
        changed[at] = rng.choice([0, 1, 127, 255, data[at] ^ 1 << rng.randrange(8)])
    return bytes(changed[: rng.choice([*[len(data)] * 9, rng.randrange(len(data))])])


def _edited(xml: bytes, rng: Random) -> bytes:
    """With a value replaced, or an element dropped or doubled."""
    patterns = [rb'(?<==")[^"]*', rb"(?<=>)[^<>]+(?=</)", rb"<(\S+)[^<>]*>[^<]*</\1>|<[^<>]*/>"]
    patterns += [rb'(?<=formatCode=")[^"]*'] * 4 * (b"formatCode" in xml)
    places = list(re.finditer(rng.choice(patterns), xml))
    if not places:
        return xml
    place = rng.choice(places)
    code = "".join(rng.choices(_CODE_PIECES, k=rng.randrange(9)))
    new = rng.choice([b"", place[0] * 2, code.encode(), *map(str.encode, rng.sample(_VALUES, 2))])
    return xml[: place.start()] + new + xml[place.end() :]


def _zipped(members: dict[str, bytes], rng: Random) -> bytes:
    members, file = dict(members), io.BytesIO()
    weights = [len(xml) ** 2 for xml in members.values()]
    for name in rng.choices(list(members), weights, k=rng.choice([1, 1, 2, 5])):
        members[name] = _edited(members[name], rng)
    with zipfile.ZipFile(file, "w") as archive:
        for name, xml in members.items():
            archive.writestr(zipfile.ZipInfo(name), xml, zipfile.ZIP_DEFLATED)
    return _overwritten(file.getvalue(), rng) if rng.random() < 0.15 else file.getvalue()


def damaged(rng: Random) -> tuple[bytes, str]:
    """The file and its format."""
    form = rng.choice(["xlsx", "xlsx", "ods", "xls", "parquet", "parquet"])
    if form in ("xlsx", "ods"):
        return _zipped(_xlsx() if form == "xlsx" else _ods(), rng), form
    return _overwritten(_xls() if form == "xls" else _parquet(rng), rng), form
