"""Every command reads and writes every format alike."""

import csv
import json
import unicodedata

import openpyxl
import pyarrow.parquet as pq
import pytest
from helpers import EXAMPLES
from saving import SAVERS, parquet, xlsx

from namecli import link

LISTS = [EXAMPLES / "watchlist.csv", EXAMPLES / "customers.csv"]
PAIRS = [["left", "right", "match"], ["Jon Smith", "John Smith", "1"], ["Ann", "Otto", "0"]]
LEXICON = [["name", "pronunciation"], ["Anna", "a n a"], ["Otto", "o t o"]]


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize("form", SAVERS)
def test_a_table_gives_the_same_matches_in_every_form(form, namecli, write):
    options = "--explain", "--unmatched", "--keep", "country", "--keep-reference", "country"
    copies = [write(path.stem, SAVERS[form](rows_of(path))) for path in LISTS]
    expected = namecli("match", *LISTS, *options)
    assert namecli("match", *copies, *options) == expected
    assert len(set(expected.columns("match_id"))) > 5


@pytest.mark.parametrize("save", [xlsx, parquet])
@pytest.mark.parametrize(
    ("rows", "command"),
    [
        (rows_of(LISTS[0]), "match in --self --clusters -k3"),
        (rows_of(LISTS[0]), "extract in in --text-column name"),
        (PAIRS, "variants in -c right --reference in --top 3"),
        (PAIRS, "score in --scorer osa"),
        (rows_of(EXAMPLES / "gold.csv"), "evaluate in in"),
        (rows_of(EXAMPLES / "surname-groups.csv"), "train etk in --folds 2 --subsets 2 --ranks 2"),
        (LEXICON, "train pronunciation in -o -"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_wherever_a_table_is_read(save, rows, command, namecli, write, tmp_path):
    outputs = []
    for content in (SAVERS["csv"](rows), save(rows)):
        write("in", content)
        printed = namecli(*command.replace("-o -", "-o out").split()).out
        outputs.append(printed or (tmp_path / "out").read_bytes())
    assert outputs[0] == outputs[1]


@pytest.mark.parametrize("save", [xlsx, parquet])
def test_an_index_of_any_format_gives_the_same_matches(save, namecli, write):
    namecli("index", write("in", save(rows_of(LISTS[0]))), "-k1", "-o", "in.idx")
    options = LISTS[1], "-k1", "--keep-reference", "country"
    assert namecli("match", "in.idx", *options) == namecli("match", LISTS[0], *options)


def read_back(path):
    """As objects, and by other code than namecli's."""
    if path.suffix == ".parquet":
        return pq.read_table(path).to_pylist()
    header, *rows = openpyxl.load_workbook(path).active.values
    return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.mark.parametrize("name", ["out.xlsx", "out.parquet"])
@pytest.mark.parametrize(
    "arguments",
    [
        ["match", *LISTS, "-k2", "--unmatched"],
        ["match", LISTS[1], "--self", "--clusters", "-k2"],
        ["extract", LISTS[0], EXAMPLES / "report.txt"],
        ["encode", LISTS[0], "-a", "soundex"],
        ["score", LISTS[0], "--scorer", "osa", "--left", "1", "--right", "2"],
        ["variants", LISTS[0], "--top", "2"],
        ["evaluate", EXAMPLES / "gold.csv", EXAMPLES / "gold.csv"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_cells_and_types_are_those_of_json_lines(arguments, name, namecli, tmp_path):
    expected = [*map(json.loads, namecli(*arguments, "--format", "jsonl").out.splitlines())]
    if name.endswith("xlsx"):  # which has one kind of empty cell
        expected = [{k: None if v == "" else v for k, v in row.items()} for row in expected]
    namecli(*arguments, "-o", name)
    assert read_back(tmp_path / name) == expected != []


def test_all_columns_of_both_sides_are_kept(namecli, write):
    write("list", "id,name,zip,born\n1,Ann,01001,1962\n2,Ann,01002,1963\n")
    write("queries", "no,name,zip\n7,Ann,60601\n")
    namecli("index", "list", "-k0", "-o", "list.idx")
    options = "-k0", "--keep-all", "--top", "1"
    expected = (
        "query_id,query,match_id,match,score,distance,no,query_name,query_zip,match_name,match_zip,"
        "born\n1,Ann,1,Ann,1.0000,0,7,Ann,60601,Ann,01001,1962\n"
    )
    for reference in ("list", "list.idx"):
        assert namecli("match", reference, "queries", *options).out == expected
    within = namecli("match", "list", "--self", *options)
    assert (within.columns("query_born")[0], within.columns("match_born")[0]) == ("1962", "1963")


def test_link_keeps_all_columns():
    rows = [{"id": 1, "name": "Ann", "zip": "01001"}, {"id": 2, "name": "Ann", "zip": "01002"}]
    kept = {"query_name": "Ann", "query_zip": "01001", "match_name": "Ann", "match_zip": "01002"}
    for tables in ([rows], [rows[1:], rows[:1]]):
        (found,) = link(*tables, max_distance=0, keep_all=True)
        assert dict([*found.items()][6:]) == kept


def test_a_workbook_is_laid_out_for_a_reviewer(namecli, write, tmp_path):
    names = [
        "=1+1",
        "@SUM(A1)",
        "007",
        "http://a.example",
        "<r>Ann</r>",
        "李" * 12,
        " A\x01_x0041_",
    ]
    write("names", SAVERS["jsonl"]([["id", "name"], *([n, n] for n in names)]))
    arguments = "match", "names", "names", "-k0", "--normalize", "none"
    namecli(*arguments, "-o", "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:F8")
    assert [cell.value for cell in sheet["B"][1:-1]] == names[:-1]
    texts = [cell for column in "ABCD" for cell in sheet[column]]
    assert {(c.data_type, c.number_format, c.hyperlink) for c in texts} == {("s", "@", None)}
    assert (sheet["E2"].value, sheet["E2"].number_format) == (1, "0.0000")
    assert sheet.column_dimensions["A"].width > 24 > sheet.column_dimensions["E"].width > 6
    again = namecli("encode", "out.xlsx", "-c", "query", "-asoundex", "--no-escape-formulas")
    assert again.columns("query") == names


@pytest.mark.parametrize("form", ["xlsx", "parquet"])
def test_the_same_bytes_for_any_jobs_and_with_format(form, namecli, write, tmp_path):
    names = write("names", "".join(f"Ann {i}\n" for i in range(3000)))
    namecli("match", names, names, "-k0", "-j1", "-o", f"a.{form}")
    namecli("match", names, names, "-k0", "-j3", "-o", "b", "--format", form)
    assert (tmp_path / f"a.{form}").read_bytes() == (tmp_path / "b").read_bytes()


def test_a_run_without_rows_has_the_usual_columns(namecli, tmp_path):
    for name, queries in [("some", "Viktor Drazhenko"), ("unmatched", "Zed"), ("empty", "")]:
        namecli("match", LISTS[0], "-k1", "-o", f"{name}.parquet", stdin=queries)
        assert pq.read_schema(tmp_path / f"{name}.parquet") == pq.read_schema(
            tmp_path / "some.parquet"
        )
    namecli("match", LISTS[0], "-k1", "-o", "empty.xlsx")
    assert openpyxl.load_workbook(tmp_path / "empty.xlsx").active["F1"].value == "distance"


def test_parquet_is_written_in_row_groups(namecli, tmp_path):
    namecli("encode", "-a", "soundex", "-o", "out.parquet", stdin="Ann\n" * 400_000)
    written = pq.ParquetFile(tmp_path / "out.parquet")
    assert written.num_row_groups > 2
    assert written.read().column("soundex").to_pylist() == ["A500"] * 400_000


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("out.xlsx", "Ann\n" * 2**20, "out.xlsx: over 1,048,575 rows"),
        ("out.xlsx", "name,x\nAnn,\nBob," + "😀" * 16_384, "row 3: the column 'x' has over 32,767"),
        ("out.parquet", "Ann\n" * 400_000 + '"Bob', "line 400001: a quote opens"),
    ],
    ids=["rows", "cell", "input"],
)
def test_an_error_leaves_the_old_file_whole(name, content, message, namecli, write, tmp_path):
    old = write(name, "old")
    assert message in namecli("encode", "-a", "soundex", "-o", name, stdin=content, code=1).err
    assert (old.read_text(), list(tmp_path.iterdir())) == ("old", [old])


@pytest.mark.parametrize("name", ["earlier.csv", "earlier.xlsx", "earlier.parquet"])
def test_output_of_any_format_serves_as_cleared(name, namecli):
    namecli("match", *LISTS, "-k3", "-o", name)
    assert namecli("match", *LISTS, "-k3", "--cleared", name).rows == []


def test_cleared_names_may_have_their_accents_split_off(namecli, write):
    earlier = namecli("match", *LISTS, "-k3").out
    split = write("earlier", unicodedata.normalize("NFD", earlier))
    assert split.read_text() != earlier
    assert namecli("match", *LISTS, "-k3", "--cleared", split).rows == []


def test_labels_are_read_under_any_number_format(namecli, write, tmp_path):
    write("plain", SAVERS["csv"](PAIRS))
    write("shown", xlsx([PAIRS[0], *([a, b, (int(label), "0.00")] for a, b, label in PAIRS[1:])]))
    for name in ("plain", "shown"):
        namecli("train", "scorer", name, "-o", f"{name}.model")
    assert (tmp_path / "plain.model").read_bytes() == (tmp_path / "shown.model").read_bytes()
