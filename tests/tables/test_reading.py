"""Tables as people save them."""

import bz2
import csv
import gzip
import io
import lzma
import random

import pytest

from namecli.errors import DataError
from namecli.tables.layout import ReadOptions
from namecli.tables.reader import Table
from namecli.tables.records import ColumnChoice, Picker
from namecli.tables.streams import Source

CLEAN = 'id,name,city\n01,Zoë Müller,Köln\n02,"Lee, Ann",Null\n03,Na,\n'
RECORDS = [("01", "Zoë Müller"), ("02", "Lee, Ann"), ("03", "Na")]
SEMICOLONS = "id;name;city\n01;Zoë Müller;Köln\n02;Lee, Ann;Null\n03;Na;\n"


@pytest.fixture
def read(write):
    def read(content, names=(), **options):
        choice = ColumnChoice(names=names)
        with Source(write("in.csv", content)) as source:
            table = Table(source, ReadOptions(**options), choice.expected)
            batches = Picker.resolve(table.header, choice).stream(table, 100)
            return [pair for batch in batches for pair in zip(batch.ids, batch.names, strict=True)]

    return read


SAVED_AS = {
    "clean": CLEAN,
    **{
        name: CLEAN.encode(name)
        for name in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "crcrlf": CLEAN.replace("\n", "\r\r\n"),
    "no last newline": CLEAN.rstrip(),
    "ctrl-z": CLEAN + "\x1a",
    "semicolons": SEMICOLONS,
    "tabs": SEMICOLONS.replace(";", "\t"),
    "pipes": SEMICOLONS.replace(";", "|"),
    "sep line": "sep=;\r\n" + SEMICOLONS,
    "blank rows": "\n" + CLEAN.replace("\n", "\n,,\n \n"),
    "padded header": CLEAN.replace("id,name", " ID , Full Name "),
    "empty columns": CLEAN.replace("\n", ",,\n"),
    "short row": CLEAN.replace("Na,", "Na"),
    "space before quote": CLEAN.replace(',"', ', "'),
    "space after comma": 'id, name\n01, Zoë Müller\n02, "Lee, Ann"\n03, Na\n',
    "gz": gzip.compress(CLEAN.encode("utf-16")),
    "bz2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "json lines": "".join(f'{{"id": "{i}", "name": "{name}"}}\n' for i, name in RECORDS),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_same_records_and_no_remark(form, read, notices):
    assert read(SAVED_AS[form]) == RECORDS
    assert not notices


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        (CLEAN.encode("cp1252"), "line 2: not UTF-8"),
        ("Customers\n" + CLEAN, "header is on line 2"),
        ("Export,,\nMade on Monday, by Ann\n\n" + CLEAN, "header is on line 4"),
        ("Customer list, 2024\n" + SEMICOLONS, "header is on line 2"),
    ],
)
def test_same_records_with_a_remark(content, remark, read, notices):
    assert read(content) == RECORDS
    assert len(notices) == 1
    assert remark in notices[0]


@pytest.mark.parametrize(
    ("content", "options", "names"),
    [
        ("Smith\nJones\n", {}, ["Smith", "Jones"]),
        ("Surname\nSmith\n", {}, ["Smith"]),
        ("who\nSmith\n", {"names": ["WHO"]}, ["Smith"]),
        ("Smith\nJones\n", {"names": ["1"]}, ["Smith", "Jones"]),
        ("name\nSmith\n", {"no_header": True}, ["name", "Smith"]),
        ("name\nLee, Ann\nKim;Jo\n", {}, ["Lee, Ann", "Kim;Jo"]),
        ("Smith\nLee, Ann\nKim, Jo\n", {}, ["Smith", "Lee, Ann", "Kim, Jo"]),
        ('"Lee, Ann"\n"Bud" Smith\n', {}, ["Lee, Ann", '"Bud" Smith']),
        ('Lee, Ann\n"Kim, Jo\n', {"input_format": "lines"}, ["Lee, Ann", '"Kim, Jo']),
        ("1;Lee, Ann\n", {"no_header": True, "names": ["2"]}, ["Lee, Ann"]),
        ("first,last\nAnn,Lee\n,Kim\n", {"names": ["first", "last"]}, ["Ann Lee", "Kim"]),
        ("name\n'=SUM(1)\n'Ali\n'-1\n", {}, ["=SUM(1)", "'Ali", "'-1"]),
        ("name\nЩука\n".encode("cp1251"), {"encoding": "cp1251"}, ["Щука"]),
        ("name\n" + "é" * 1000, {}, ["é" * 1000]),
        ("# Made: 2024\n# By: Ann\nname\nLee\n", {}, ["Lee"]),
        ("Lee\nNom\nCompany\n", {}, ["Lee", "Nom", "Company"]),
        ("3M\nCompany\nTom Fox\n", {}, ["3M", "Company", "Tom Fox"]),
        ("Kunde,Art\nAnn,x\nCompany,Customer\n", {"names": ["1"]}, ["Ann", "Company"]),
        ("name\n", {}, []),
        ("", {}, []),
    ],
)
def test_names(content, options, names, read):
    assert read(content, **options) == [(str(i), name) for i, name in enumerate(names, 1)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('id,name\n1,Ann\n2,"Bob\n3,Cy\n', "line 3: a quote opens here"),
        ('id,name\n1,"Ann\n2,"Lee, Bo"\n', "line 2: a quote opens here"),
        ('"name\nAnn\n', "line 1: a quote opens here"),
        ('id,name\n1,"A\nB"\n2,Lee, Ann\n', "line 4: 3 cells where the table has 2"),
        ("id,name\n1,Ann\nBob\n", "line 3: 1 cell where"),
        ("first_name,last_name\nAnn,Lee\n", "-c .*1 'first_name', 2 'last_name'"),
        ("id,Surname,Given\n1,Lee,Ann\n", "choose the name column"),
        ('{"name": "Ann"}\n{"Name": "Bob"}\n', "line 2: the key 'Name'"),
        ("name,name\nAnn,Lee\n", "choose the name column"),
        ("Lee, Ann\nKim, Jo\n", "--input-format lines"),
        ("1,Ann Lee\n2,Jo Kim\n", "line 1: .* --no-header"),
        ("a;b,c\nd;e,f\n", "line 1: the delimiter could be .* -d"),
        ("name\nAnn\nЩербаков\n".encode("cp1251"), "line 3: .* --encoding"),
        ("name\nMichał Białek\n".encode("cp1250"), "line 2: .* --encoding"),
        ("name\nMüller\n".encode("mac-roman"), "line 2: .* --encoding"),
        ("name\nMüller\n".encode() + b"Ren\xe9e\n", "line 3: byte 0xE9 is not utf-8"),
        (b"name\nRen\xe9e\n" + "Müller\n".encode(), "line 2: byte 0xE9 is not utf-8"),
        (b"name\nAnn Lee\nBob Smith and others\nA\0n\n", "line 4: a zero byte"),
        (b"PK\x03\x04\x14\0", "workbook"),
        ('[{"name": "Ann"}]', "line 1: JSON or markup"),
        ('{"name": "Ann"}\n{"name"\n', "line 2: not a JSON object"),
        (gzip.compress(CLEAN.encode())[:-9], "cut short"),
        ("name\nAnn\n" + "x" * 1001, "line 3: a name of 1,001 characters"),
    ],
)
def test_refusals_name_the_file_the_line_and_the_cause(content, message, read):
    with pytest.raises(DataError, match=f"in.csv.*{message}"):
        read(content)


def test_an_endless_row_is_refused(read, monkeypatch):
    monkeypatch.setattr("namecli.tables.reader.MAX_ROW_BYTES", 1 << 20)
    with pytest.raises(DataError, match="line 3: a row of over 1 MiB"):
        read('id,name\n1,Ann\n2,"' + "Bob\n" * 500_000)


def test_a_code_page_that_shows_late_is_found(read, notices):
    assert read(b"name\n" + b"Ann Lee\n" * 50_000 + b"Ren\xe9e\n")[-1] == ("50001", "Renée")
    assert "line 50002" in notices[0]


@pytest.mark.parametrize("seed", range(12))
def test_cells_and_lines_equal_the_csv_modules_across_chunk_edges(seed, write, monkeypatch):
    rng = random.Random(seed)
    monkeypatch.setattr("namecli.tables.streams.CHUNK_BYTES", rng.randint(16, 40))
    monkeypatch.setattr("namecli.tables.reader._SAMPLE_BYTES", 1)
    delimiter = rng.choice(",;\t")
    pieces = ["a", "é", "张", "😀", " ", ",", ";", "\t", '"', "\n", "\r\n"]
    rows = [
        ["x" + "".join(rng.choices(pieces, k=rng.randrange(6))) for _ in "abc"] for _ in range(80)
    ]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([["id", "name", "city"], *rows])
    oracle = csv.reader(io.StringIO(text.getvalue(), newline=""), delimiter=delimiter)
    lines = [oracle.line_num + 1 for _ in oracle][:-1]

    with Source(write("in.csv", text.getvalue().encode(rng.choice(["utf-8", "utf-16"])))) as source:
        batches = list(Table(source, ReadOptions()).batches())
    assert [list(row) for batch in batches for row in zip(*batch.columns, strict=True)] == rows
    assert [line for batch in batches for line in batch.lines] == lines
