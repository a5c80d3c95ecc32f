"""Reading xlsx, xls and ods."""

import gzip
import io
import re
import zipfile
from datetime import date, datetime, time

import pytest
from saving import WORKBOOKS, delimited, ods, repacked, saved, xls, xlsx

from namecli.runtime.errors import DataError
from namecli.tables.workbooks.number_formats import number_format

SHEET = "xl/worksheets/sheet1.xml"
PEOPLE = [["id", "name"], ["01", "Zoë Müller"], ["02", "李  明\nLi"]]
READ = [("id", "name"), (2, "01", "Zoë Müller"), (3, "02", "李  明\nLi")]
each_kind = pytest.mark.parametrize("save", WORKBOOKS.values(), ids=WORKBOOKS)


def xlsx_of(rows):
    """With this XML as the sheet's rows."""
    data = f"<sheetData>{rows}</sheetData>".encode()
    return repacked(
        xlsx(PEOPLE), SHEET, lambda x: re.sub(b"<sheetData>.*</sheetData>", data, x, flags=re.S)
    )


def ods_of(rows):
    def change(xml):
        return re.sub(b"<table:table-row.*</table:table-row>", rows.encode(), xml, flags=re.S)

    return repacked(ods(PEOPLE), "content.xml", change)


def ods_row(content, rows=1, columns=1, attributes=""):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell {attributes}'
        f' table:number-columns-repeated="{columns}">{content}</table:table-cell></table:table-row>'
    )


def inline(text, place=""):
    return f'<c {place and f"r={place!r}"} t="inlineStr"><is><t>{text}</t></is></c>'


@each_kind
def test_told_by_content_also_when_compressed_or_piped(save, table_of, namecli, notices):
    assert table_of(save(PEOPLE)) == table_of(gzip.compress(save(PEOPLE))) == READ
    assert namecli("encode", "-a", "soundex", stdin=save(PEOPLE)).columns("id") == ["01", "02"]
    assert not notices


@each_kind
@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ([["Customers", "March 2026"], [], *PEOPLE[:2], ["", " "], ["03", "Al"]], {}),
        ([["Export"], ["Kunde", "Ort"], ["Ann", "Rome"], ["Bob", "Oslo"]], {}),
        ([["Kunde", "Ort"], ["Ann", "Rome"]], {}),
        ([["Smith"], ["Lee, Ann"]], {}),
        ([["Surname"], ["Smith"]], {}),
        ([["id", "name", "city"], ["1", "Ann"]], {}),
        ([["1", "Ann"], ["2", "Bob"]], {"no_header": True}),
        (PEOPLE[:2], {"no_header": True, "shared": True}),
        ([], {}),
    ],
)
def test_titles_blank_rows_and_headers_are_as_in_csv(save, rows, options, table_of, notices):
    expected, remarks = table_of(delimited(rows), **options), notices.copy()
    notices.clear()
    assert (table_of(save(rows), **options), notices) == (expected, remarks)


@each_kind
def test_a_table_may_lie_anywhere_and_a_cell_beside_it_gets_a_notice(save, table_of, notices):
    rows = [[], ["", "", "name"], *[["", "", "Ann"]] * 150, ["", "", "Bob", "", "check"]]
    read = table_of(save(rows))
    assert (read[0], read[1], read[-1]) == (("name",), (3, "Ann"), (153, "Bob"))
    assert ["such as E153" in each for each in notices] == [True]


@each_kind
def test_the_sheet_is_the_named_one_or_the_only_one_with_data(save, table_of):
    assert table_of(save(Empty=[[" "]], People=PEOPLE)) == READ
    two = save(Notes=[["Hello"]], Empty=[], People=PEOPLE)
    assert table_of(two, sheet="people") == READ
    with pytest.raises(DataError, match=r"--sheet\. With data: 'Notes', 'People'$"):
        table_of(two)
    with pytest.raises(DataError, match=r"no sheet 'Peple'\. Its sheets: 'Notes', 'Empty', 'P"):
        table_of(two, sheet="Peple", shared=True)


def test_each_of_two_inputs_may_have_its_sheet(namecli, write):
    write("both", xlsx(Listed=[["name"], ["Ann Lee"]], New=[["name"], ["Anne Lee"]]))
    write("list", xlsx([["name"], ["Ann Lee"]]))
    for arguments in (["list"], ["both", "--reference-sheet", "Listed"]):
        result = namecli("match", *arguments, "both", "--sheet", "New", "-k1")
        assert result.columns("query", "match") == [("Anne Lee", "Ann Lee")]
    assert "no sheet" in namecli("match", "list", "list", "--reference-sheet", "X", code=1).err


@pytest.mark.parametrize("save", [xlsx, xls])
def test_ids_postcodes_and_dates_come_out_as_shown(save, table_of):
    born = date(1962, 11, 23)
    shown = {
        "1001": 1001.0,
        "123456789012345": 123456789012345,
        "0.3": 0.1 + 0.2,
        "01001": (1001, "00000"),
        "23 Nov 1962": (born, "d mmm yyyy"),
        "23.11.1962": (born, "dd.mm.yyyy"),
        "1962-11-23": (born, "mm-dd-yy" if save is xlsx else "M/D/YY"),  # the locale's own
        "1962-11-23 08:05": (datetime(1962, 11, 23, 8, 5), "yyyy-mm-dd hh:mm"),
        "1:30 PM": (time(13, 30), "h:mm AM/PM"),
        "TRUE": True,
        "'=A1": "'=A1",
    }
    read = table_of(save([["name"], *([cell] for cell in shown.values())]))
    assert [text for _, text in read[1:]] == [*shown]


@pytest.mark.parametrize(
    ("code", "value", "text"),
    [
        ("000-00-0000", 12345678, "012-34-5678"),
        ("00000", 1234567, "1234567"),
        ("[<=99999]00000;00000-0000", 1001, "01001"),
        ("[<=99999]00000;00000-0000", 10011234, "01001-1234"),
        ("[<=9999999]###-####;(###) ###-####", 2125550123, "(212) 555-0123"),
        ('"C-"0000', 42, "C-0042"),
        ("\\D0000;@", 42, "D0042"),
        ("#,##0.00", -1234567.125, "-1,234,567.13"),
        ("#,##0_);[Red](#,##0)", -1234, "(1,234)"),
        ('0.0,,"M"', 12_250_000, "12.3M"),
        ("#.##", 0.5, ".5"),
        ("0.00", -0.001, "0.00"),
        ("0.0%", 0.0725, "7.3%"),
        ('0;-0;"none"', 0, "none"),
        ("[$€-407] 0.00", 3, "€ 3.00"),
        ('General" kg"', 2.5, "2.5 kg"),
        ("@", 1001, "1001"),
        ("0.00E+00", 123456789012, "123456789012"),
        (";;;", 7, "7"),
        ("[$-409]dddd, mmmm d, yyyy;@", 22973, "Friday, November 23, 1962"),
        ("d/m/yy h:mm:ss", 22973.9999999, "24/11/62 0:00:00"),
        ('yyyy"年"m"月"d"日"', 22973, "1962年11月23日"),
        ("yy/mm/dd", 38679, "2005-11-23"),
        ("yy-m-d h:mm", 22973.5, "1962-11-23 12:00:00"),
        ('[$-411]ggge"年"m"月"d"日";@', 22973, "1962-11-23"),
        ("[$-404]e-m-d", 22973, "1962-11-23"),
        ("d/m/bb", 22973, "1962-11-23"),
        ("[h]:mm", 1.5, "36:00"),
        ("mm:ss.0", 61.26 / 86400, "01:01.3"),
        ("yyyy-mm-dd", 59, "1900-02-28"),
        ("yyyy-mm-dd", 61, "1900-03-01"),
        ("yyyy-mm-dd", -365, "1898-12-30"),
        ("yyyy-mm-dd", 1e12, "1000000000000"),
    ],
)
def test_number_formats(code, value, text):
    assert number_format(code, False)(float(value)) == text


@pytest.mark.parametrize(
    ("shown", "read"),
    [
        *((text, text) for text in ("23.11.1962", "11/23/62 08:05", "23 Nov")),
        *((text, "1962-11-23") for text in ("62/11/23", "S37.11.23", "23 พ.ย. 2505")),
    ],
)
def test_an_ods_date_that_would_be_misread_gives_its_stored_date(shown, read, table_of):
    row = ods_row(f"<text:p>{shown}</text:p>", attributes='office:date-value="1962-11-23"')
    assert table_of(ods_of(ods_row("<text:p>name</text:p>") + row))[1] == (2, read)


@pytest.mark.parametrize("iso_dates", [False, True])
def test_dates_counted_from_1904_or_stored_as_text(iso_dates, table_of):
    from openpyxl import Workbook
    from openpyxl.utils.datetime import MAC_EPOCH

    book = Workbook(iso_dates=iso_dates)
    book.epoch = MAC_EPOCH
    book.active.cell(1, 1, date(1962, 11, 23)).number_format = "d mmm yyyy"
    assert table_of(saved(book.save))[1] == (1, "23 Nov 1962")


def test_xlsx_as_other_programs_write_it(table_of, notices):
    rows = (
        f"<row>{inline('name')}</row>"  # no row or cell has a number, and the stated size is wrong
        '<row><c t="inlineStr"><is><r><t>山</t></r>'
        "<r><t>田</t></r><rPh><t>ヤ</t></rPh></is></c></row>"
        f'<row r="900">{inline("A_x000D_B_x005F_x0041_")}</row>'
        '<row r="7"><c t="e"><f>1/0</f><v>#DIV/0!</v></c></row>'
        '<row><c t="str"><f>A1</f><v>Ann</v></c></row>'
        '<row><c r="A9"><f>A1</f><v/></c></row>'
    )
    assert table_of(xlsx_of(rows))[1:] == [
        (2, "山田"),
        (900, "A\rB_x0041_"),
        (7, "#DIV/0!"),
        (8, "Ann"),
    ]
    assert ["without a stored result, as in A9" in each for each in notices] == [True]


def test_ods_as_spreadsheets_write_it(table_of):
    note = "<office:annotation><text:p>a note</text:p></office:annotation>"
    rows = (
        f"<table:table-header-rows>{ods_row('<text:p>name</text:p>')}</table:table-header-rows>"
        + ods_row(f"{note}<text:p>A<text:span>n</text:span>n</text:p>", rows=2)
        + ods_row("", rows=1000, columns=16384)
        + ods_row("<text:p>01001</text:p>", attributes='office:value="1001"')
        + ods_row("<text:p>1.23E+11</text:p>", attributes='office:value="123456789012"')
        + ods_row("", attributes='office:date-value="1962-11-23"')
        + ods_row("", rows=10**6, columns=16384)
    )
    texts = [(2, "Ann"), (3, "Ann"), (1004, "01001"), (1005, "123456789012"), (1006, "1962-11-23")]
    assert table_of(ods_of(rows))[1:] == texts


def test_a_small_file_that_unpacks_to_a_huge_one_is_refused_unread(namecli, write):
    file = io.BytesIO(xlsx(PEOPLE))
    with zipfile.ZipFile(file, "a", 8, compresslevel=1) as book, book.open("big", "w") as member:
        for _ in range(1025):
            member.write(bytes(1 << 20))
    errors = namecli("encode", write("in", file.getvalue()), "-a", "soundex", code=1).err
    assert "over 1,024 MiB when unpacked" in errors


@pytest.mark.parametrize(
    "row",
    [
        ods_row("<text:p>Ann</text:p>", rows=10**9),
        ods_row("<text:p>Ann</text:p>", columns=10**9),
        ods_row(f'<text:p>A<text:s text:c="{10**12}"/></text:p>'),
    ],
    ids=["rows", "columns", "spaces"],
)
def test_repeats_count_towards_the_limit(row, table_of):
    with pytest.raises(DataError, match="over 1,024 MiB"):
        table_of(ods_of(row))


def test_shared_texts_and_piped_bytes_count_towards_the_limit(table_of, monkeypatch):
    monkeypatch.setattr("namecli.tables.workbooks.base.MAX_BYTES", 100_000)
    assert len(table_of(xls([["x" * 900]] * 100))) == 101
    for content in (xls([["x" * 900]] * 200), gzip.compress(xlsx(PEOPLE) + bytes(100_000))):
        with pytest.raises(DataError, match="which is the limit"):
            table_of(content)


def zipped(name, content):
    return saved(lambda file: zipfile.ZipFile(file, "w").writestr(name, content))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: zipped("a.csv", "Ann"), "a zip archive or a document, but no workbook"),
        (lambda: xlsx(PEOPLE)[:-30], "cut short or damaged"),
        (lambda: xls(PEOPLE)[:1200], "cut short or damaged"),
        (lambda: repacked(xlsx(PEOPLE), SHEET, lambda xml: xml[:-150]), "cut short or damaged"),
        (lambda: xlsx_of('<row><c t="s"><v>-1</v></c></row>'), "a text that it lacks"),
        (lambda: xlsx_of(f"<row>{inline('Al', 'A1')}{inline('Bo', 'A1')}</row>"), "A1 twice"),
        (lambda: xlsx_of(f"<row>{inline('id')}{inline('name', 'XFD1')}</row>"), "10,000 columns"),
        (lambda: xlsx_of(f"<row>{inline('x' * (17 << 20))}</row>"), "a row of over 16 MiB"),
        (
            lambda: repacked(xlsx(PEOPLE), SHEET, b'<!DOCTYPE w [<!ENTITY a "b">]>'.__add__),
            "declares a document type",
        ),
    ],
)
def test_refusals(make, message, table_of):
    with pytest.raises(DataError, match=f"in: .*{message}"):
        table_of(make())
