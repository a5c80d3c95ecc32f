"""The workbook in which pairs of records are compared and labelled."""

import openpyxl
import pytest
from saving import saved

from namecli._native.core import Column, Strings
from namecli.tables.column_types import UNTYPED, ColumnType
from namecli.tables.typed.review import ReviewLayout
from namecli.tables.typed.sinks import typed_output
from namecli.tables.writer import Formatter

COLUMNS = {
    "query_id": ["1", "2", "3"],
    "label": ["", "", ""],
    "query_name": ["Ann Lee", "Bob Ray", "Cy " * 30],
    "query_zip": ["60601", "", "7"],
    "match_name": [" ANN LEE", "Rob Ray", "Cy"],
    "match_zip": ["60601", "01001", "8"],
}
LAYOUT = ReviewLayout([("query_name", "match_name"), ("query_zip", "match_zip")], frozen=2)


@pytest.fixture
def book(tmp_path):
    types = dict.fromkeys([3, 5], ColumnType(UNTYPED))
    formatter = Formatter([*COLUMNS], "xlsx", types=types, review=LAYOUT)
    with (tmp_path / "r.xlsx").open("wb") as file, typed_output("xlsx", file.write, "r") as take:
        take(formatter.header())
        take(formatter.rows([Column.texts(Strings(cells)) for cells in COLUMNS.values()]))
    return openpyxl.load_workbook(tmp_path / "r.xlsx")


def test_pairs_stand_side_by_side_and_are_marked_where_they_differ(book):
    sheet = book.active
    assert [cell.value for cell in sheet[1][2:]] == [h for pair in LAYOUT.pairs for h in pair]
    marks = {"00000000": ".", "FFFFD08A": "X", "FFFFF4DC": "-"}
    rows = ["".join(marks[cell.fill.fgColor.rgb] for cell in row) for row in sheet["C2:F4"]]
    assert rows == ["....", "XX--", "XXXX"]
    assert (sheet["E2"].value, sheet["F2"].value) == (60601, "60601")


def test_text_wraps_beside_frozen_columns_and_a_drop_down(book):
    sheet = book.active
    assert (sheet["C4"].alignment.wrap_text, sheet["C4"].alignment.vertical) == (True, "top")
    assert (sheet.freeze_panes, int(sheet.column_dimensions["C"].width)) == ("C2", 30)
    assert [round(sheet.row_dimensions[row].height) for row in (1, 2, 4)] == [19, 19, 49]
    (rule,) = sheet.data_validations.dataValidation
    assert (str(rule.sqref), rule.formula1) == ("B2:B4", '"1,0"')


def test_labels_are_read_back_as_numbers_or_as_text(book, table_of):
    book.active["B2"], book.active["B3"] = 1, "0"
    header, *rows = table_of(saved(book.save))
    assert (header[:2], [row[1:3] for row in rows]) == (
        ("query_id", "label"),
        [("1", "1"), ("2", "0"), ("3", "")],
    )


def test_a_column_may_be_in_several_pairs():
    assert ReviewLayout([("a", "d"), ("a", "c")]).groups([*"abcd"]) == [[0, 3, 2], [1]]


def test_other_formats_ignore_the_layout():
    assert Formatter([*COLUMNS], "csv", review=LAYOUT).header().decode() == ",".join(COLUMNS) + "\n"


def test_an_unknown_header_is_refused():
    with pytest.raises(ValueError, match="match_zip"):
        Formatter([*COLUMNS][:-1], "xlsx", review=LAYOUT)
