"""A copied column keeps its type in a workbook and in Parquet."""

import re
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from saving import delimited, ods, parquet_of, repacked, xls, xlsx

from namecli._native.core import Column, Strings
from namecli.tables.column_types import UNTYPED, ColumnType
from namecli.tables.typed.inference import classes_of, common_type
from namecli.tables.typed.sinks import typed_output
from namecli.tables.writer import Formatter

# Only a new interpreter loads pyarrow without numpy, as the command does for its users.
pytestmark = pytest.mark.cold_start

BORN, NOON = datetime(1962, 11, 23), datetime(2020, 1, 2, 12, 30, 15, 250_000)
NAMES = ["Ann Lee", "Bob Ray", "Cy Young"]

# Each column of Parquet, and what a sheet holds of it.
ARROW = {
    "int8": (pa.array([-1, 0, None], "int8"), [-1, 0, None]),
    "uint64": (pa.array([2**64 - 1, 10**15, 7], "uint64"), [str(2**64 - 1), str(10**15), 7]),
    "double": (pa.array([0.1 + 0.2, 1e300, float("inf")]), [0.1 + 0.2, 1e300, "inf"]),
    "float": (pa.array([0.1, None, 3], "float32"), [0.1, None, 3]),
    "decimal": (
        pa.array([Decimal("1.50"), Decimal("12345678901234567.89"), None], pa.decimal128(20, 2)),
        [1.5, "12345678901234567.89", None],
    ),
    "bool": (pa.array([True, False, None]), [True, False, None]),
    "date": (pa.array([BORN.date(), date(1850, 1, 1), None]), [BORN, "1850-01-01", None]),
    "timestamp": (pa.array([NOON, BORN, None], pa.timestamp("ms")), [NOON, BORN, None]),
    "nanoseconds": (
        pa.array([1, None, 10**9], pa.timestamp("ns")),
        ["1970-01-01 00:00:00.000000001", None, datetime(1970, 1, 1, 0, 0, 1)],
    ),
    "zoned": (
        pa.array([NOON.replace(tzinfo=UTC), None, None], pa.timestamp("us", "+02:00")),
        ["2020-01-02 14:30:15.25+02:00", None, None],
    ),
    "time": (pa.array([time(9, 5), time(), None]), [time(9, 5), time(), None]),
    "duration": (pa.array([timedelta(hours=-25), None, None]), ["-25:00:00", None, None]),
    "digits": (pa.array(["60601", "", None]), ["60601", None, None]),
    "marks": (pa.array(["\uffffn1\t", " ", "a"]), ["_xFFFF_n1\t", " ", "a"]),
}
TYPED = pa.table({"name": NAMES, **{header: array for header, (array, _) in ARROW.items()}})


def sheet_columns(path):
    columns = zip(*openpyxl.load_workbook(path).active.values, strict=True)
    return {header: cells for header, *cells in columns}


def assert_same(found, expected):
    assert [(type(each), each) for each in found] == [(type(each), each) for each in expected]


@pytest.fixture
def copied(namecli, write, tmp_path):
    """The column `x` of a table, in a workbook and in Parquet."""

    def copy(content):
        write("in", content)
        for name in ("out.xlsx", "out.parquet"):
            namecli("encode", "in", "-a", "soundex", "-o", name)
        in_parquet = pq.read_table(tmp_path / "out.parquet")["x"].to_pylist()
        return sheet_columns(tmp_path / "out.xlsx")["x"], in_parquet

    return copy


def table_with(cells):
    return [["name", "x"], *(["Ann", cell] for cell in cells)]


@pytest.mark.parametrize(
    "command",
    [
        "encode in -a soundex",
        "score in --left name --right digits --scorer osa",
        "variants in --top 1 " + " ".join(f"--keep {header}" for header in ARROW),
        "match in --self --clusters -k0",
        "match in.idx --self --clusters -k0",
        "match in in -k0 " + " ".join(f"--keep {header}" for header in ARROW),
        "match in in -k0 --one-to-one " + " ".join(f"--keep {header}" for header in ARROW),
        "match in.idx in -k0 " + " ".join(f"--keep-reference {header}" for header in ARROW),
    ],
    ids=lambda command: command[:34],
)
def test_parquet_keeps_its_types(command, namecli, write, tmp_path):
    write("in", parquet_of(TYPED, row_group_size=2))
    if "in.idx" in command:
        namecli("index", "in", "-k0", "-o", "in.idx")
    namecli(*command.split(), "-o", "out.parquet")
    assert pq.read_table(tmp_path / "out.parquet").select([*ARROW]) == TYPED.select([*ARROW])


def test_a_sheet_holds_as_text_what_it_would_change(namecli, write, tmp_path):
    namecli("encode", write("in", parquet_of(TYPED)), "-a", "soundex", "-o", "out.xlsx")
    found = sheet_columns(tmp_path / "out.xlsx")
    for header, (_, expected) in ARROW.items():
        assert_same(found[header], expected)


@pytest.mark.parametrize(
    ("cells", "in_sheet", "in_parquet"),
    [
        (["1", "-20", "", "0"], [1, -20, None, 0], [1, -20, None, 0]),
        (["1", "2.5"], [1, 2.5], [1.0, 2.5]),
        (["1.50", "-2.25"], [1.5, -2.25], [Decimal("1.50"), Decimal("-2.25")]),
        (["1", "4111111111111111"], ["1", "4111111111111111"], [1, 4111111111111111]),
        (["0.30000000000000004"], ["0.30000000000000004"], [0.1 + 0.2]),
    ],
)
def test_numbers_in_csv(cells, in_sheet, in_parquet, copied, table_of, tmp_path):
    for found, expected in zip(
        copied(delimited(table_with(cells))), (in_sheet, in_parquet), strict=True
    ):
        assert_same(found, expected)
    for name in ("out.xlsx", "out.parquet"):
        assert [row[2] for row in table_of((tmp_path / name).read_bytes())[1:]] == cells


@pytest.mark.parametrize(
    "misfit", ["01001", "+1", "-0", "1e3", "1.0", "1,000", " 1", "٣", "9" * 19, "nan", "2020-01-02"]
)
def test_one_cell_that_would_change_makes_a_csv_column_text(misfit):
    assert common_type(classes_of(UNTYPED, Strings(["60601", misfit]))) == "string"


@pytest.mark.parametrize(("last", "kind"), [("01001", str), ("7", int)])
def test_a_late_cell_decides_for_the_whole_column(last, kind, tmp_path, monkeypatch):
    monkeypatch.setattr("namecli.tables.typed.parquet.GROUP_ROWS", 1)
    monkeypatch.setattr("namecli.tables.typed.parquet._GROUP_BYTES", 1)
    cells = ["1", "2", last, "3"]
    formatter = Formatter(["x"], "parquet", types={0: ColumnType(UNTYPED)})
    with (tmp_path / "out").open("wb") as file, typed_output("parquet", file.write, "out") as take:
        take(formatter.header())
        for cell in cells:
            take(formatter.rows([Column.texts(Strings([cell]))]))
    assert pq.read_table(tmp_path / "out")["x"].to_pylist() == [*map(kind, cells)]


def test_rows_that_are_not_written_count_and_ids_stay_text(namecli, write, tmp_path):
    write("a", "id,name,zip,age\n1,Ann,60601,40\n2,Bob,01001,50\n")
    write("b", "id,name,zip,age\n3,Ann,60602,41\n4,Zed,01002,51\n")
    kept = [f"--{side}={c}" for side in ("keep", "keep-reference") for c in ("zip", "age")]
    namecli("match", "a", "b", "-k0", "--keep=id", *kept, "-o", "out.parquet")
    (row,) = pq.read_table(tmp_path / "out.parquet").to_pylist()
    assert [*row.values()] == ["3", "Ann", "1", "Ann", 1, 0, "3", "60602", 41, "60601", 40]


@pytest.mark.parametrize(
    ("cells", "in_sheet", "in_parquet"),
    [
        ([(3.141, "0.00"), (3.142, "0.00"), 2], [3.141, 3.142, 2], [3.141, 3.142, 2.0]),
        ([(1234, '"$"#,##0'), (5, '0" kg"')], [1234, 5], [1234, 5]),
        ([(1001, "00000"), (60601, "00000")], ["01001", "60601"], ["01001", "60601"]),
        ([(5551234, "###-####"), (7, '"C"0')], ["555-1234", "C7"], ["555-1234", "C7"]),
        (["60601", "7"], ["60601", "7"], ["60601", "7"]),
        ([True, "", False], [True, None, False], [True, None, False]),
        ([(BORN, "d-mmm-yy")], [BORN], [BORN.date()]),
        ([(BORN, "d-mmm-yy"), (NOON, "d-mmm-yy")], [BORN, NOON], [BORN, NOON]),
        ([(time(9, 5), "h:mm")], [time(9, 5)], [time(9, 5)]),
        (
            [(0.125, "0%"), "7", (BORN, "mmm-yy"), True],
            [0.125, "7", BORN, True],
            ["0.125", "7", "1962-11-23", "TRUE"],
        ),
    ],
)
def test_cells_of_a_workbook(cells, in_sheet, in_parquet, copied):
    for found, expected in zip(
        copied(xlsx(table_with(cells))), (in_sheet, in_parquet), strict=True
    ):
        assert_same(found, expected)


def test_a_workbook_keeps_its_number_formats(copied, table_of, tmp_path):
    content = xls(table_with([(1234.567, "#,##0.00"), (BORN, "d mmm yyyy"), True]))
    assert copied(content)[0] == [1234.567, BORN, True]
    shown = [row[2] for row in table_of((tmp_path / "out.xlsx").read_bytes())[1:]]
    assert shown == ["1,234.57", "23 Nov 1962", "TRUE"]


def test_cells_of_ods(copied):
    values = {
        "3.14": 'value="3.141"',
        "01001": 'value="1001"',
        "23.11.1962": 'date-value="1962-11-23"',
        "09:05": 'time-value="PT09H05M00S"',
        "WAHR": 'boolean-value="true"',
    }

    def with_values(xml):
        for text, value in values.items():
            xml = re.sub(f"(?=><text:p>{text}<)".encode(), f" office:{value}".encode(), xml)
        return xml

    in_sheet, _ = copied(repacked(ods(table_with(values)), "content.xml", with_values))
    assert_same(in_sheet, [3.141, "01001", BORN, time(9, 5), True])


@pytest.mark.parametrize(
    ("values", "in_sheet", "in_parquet"),
    [
        (["1.50", "2e3", "null"], [1.5, 2000, None], [1.5, 2000.0, None]),
        (["true", "false"], [True, False], [True, False]),
        ([str(2**62), "1"], [str(2**62), 1], [2**62, 1]),
        (["0." + "123" * 9, "1"], ["0." + "123" * 9, 1], ["0." + "123" * 9, "1"]),
        (['"1"', '""', "null", "[1]"], ["1", None, None, "[1]"], ["1", "", None, "[1]"]),
    ],
)
def test_values_of_json_lines(values, in_sheet, in_parquet, copied):
    found = copied("".join(f'{{"name": "Ann", "x": {value}}}\n' for value in values))
    assert_same(found[0], in_sheet)
    assert_same(found[1], in_parquet)


def test_a_run_without_matches_has_the_same_types(namecli, write, tmp_path):
    write("in", parquet_of(TYPED))
    namecli("match", "in", "-k0", "--keep-reference", "date", "-o", "out.parquet", stdin="")
    assert pq.read_schema(tmp_path / "out.parquet").field("date").type == pa.date32()
