"""`link`, `Searcher`, `cluster` and `score` give what the commands give, for each type of table."""

import csv
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pandas as pd
import polars as pl
import pytest
from helpers import EXAMPLES

import namecli as api

WATCHLIST, CUSTOMERS = EXAMPLES / "watchlist.csv", EXAMPLES / "customers.csv"
BORN = [{"name": "Ann", "born": 1950}]
TYPES = {
    "rows": (list, list),
    "pandas": (
        pd.DataFrame,
        lambda frame: frame.astype(object).where(frame.notna(), None).to_dict("records"),
    ),
    "polars": (pl.DataFrame, pl.DataFrame.to_dicts),
}
each_type = pytest.mark.parametrize(("table", "rows_of"), TYPES.values(), ids=TYPES)


def read(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def printed(namecli, *arguments, **details):
    lines = namecli(*arguments, "--format", "jsonl", **details).out.splitlines()
    return [json.loads(line) for line in lines]


def flags(options):
    for name, value in options.items():
        yield from [f"--{name.replace('_', '-')}", *([] if value is True else [value])]


@each_type
@pytest.mark.parametrize(
    "options",
    [
        {
            "evidence": "country",
            "explain": True,
            "unmatched": True,
            "keep": "zip",
            "kind": "person",
        },
        {"max_distance": 3, "exact": "country", "keep_reference": "program", "unmatched": True},
        {"evidence": "country", "one_to_one": True, "alias_column": "program", "per_id": True},
    ],
)
def test_link_gives_the_rows_of_the_command(options, table, rows_of, namecli):
    found = api.link(table(read(WATCHLIST)), table(read(CUSTOMERS)), **options)
    assert isinstance(found, table)
    assert rows_of(found) == printed(namecli, "match", WATCHLIST, CUSTOMERS, *flags(options)) != []


@each_type
def test_within_one_table(table, rows_of, namecli):
    customers, options = table(read(CUSTOMERS)), {"evidence": "zip", "keep": "country"}
    pairs = printed(namecli, "match", CUSTOMERS, "--self", *flags(options))
    assert (
        rows_of(api.link(customers, **options))
        == api.link(api.index(customers), **options)
        == pairs
    )
    clusters = printed(namecli, "match", CUSTOMERS, "--self", "--clusters", "--evidence", "zip")
    assert rows_of(api.cluster(customers, evidence="zip")) == clusters


@each_type
def test_score(table, rows_of, namecli):
    pairs = [{"a": "Ann Lee", "b": "Anne Lee"}, {"a": "Ann Lee", "b": ""}]
    expected = printed(namecli, "score", "--explain", stdin="a,b\nAnn Lee,Anne Lee\nAnn Lee,\n")
    assert rows_of(api.score(table(pairs), explain=True)) == expected
    assert api.score([("abcd", "abce")], scorer="levenshtein") == [
        {"left": "abcd", "right": "abce", "score": 0.75}
    ]


@each_type
def test_cleared_takes_an_earlier_result_or_its_file(table, rows_of, namecli, tmp_path):
    listed, customers = table(read(WATCHLIST)), table(read(CUSTOMERS))
    earlier = api.link(listed, customers)
    assert rows_of(api.link(listed, customers, cleared=earlier[1:])) == rows_of(earlier)[:1]
    namecli("match", WATCHLIST, CUSTOMERS, "-o", "seen.csv")
    assert len(api.link(listed, customers, cleared=tmp_path / "seen.csv")) == 0


def test_cells_are_read_as_a_file_would_have_them():
    listed = pd.DataFrame(
        {
            "id": [7, 8],
            "name": ["Ann Lee", None],
            "zip": [1427, None],
            "born": pd.to_datetime(["1962-11-23", None]),
        }
    )
    listed["aka"] = [["Ann Varga", "A. Lee"], None]
    queries = [
        {"name": "Ann Varga", "zip": "1427", "born": date(1962, 11, 23)},
        {"name": float("nan")},
    ]
    found = api.link(listed, queries, exact=["zip", "born"], alias_column="aka", unmatched=True)
    assert [(row["query"], row["match_id"], row["match"]) for row in found] == [
        ("Ann Varga", "7", "Ann Varga"),
        ("", None, None),
    ]


@pytest.mark.parametrize(
    "series", [pd.Series([None, "Ann Lee"], index=[5, 9]), pl.Series([None, "Ann Lee"])]
)
def test_a_series_has_positional_ids_and_may_have_gaps(series):
    assert [m.query_id for m in api.match(["Ann Lee"], series)] == ["2"]
    assert [row["query_id"] for row in api.link(["Ann Lee"], series)] == ["2"]


def test_a_frame_keeps_its_index_and_types():
    people = pd.DataFrame(
        {"name": ["Ann Lee", "Bob Kim", "Anne Lee"], "age": [1, 2, 3]}, index=[9, 5, 7]
    )
    grouped = api.cluster(people)
    assert grouped["cluster_id"].to_dict() == {9: 1, 5: 2, 7: 1}
    assert grouped[["name", "age"]].equals(people) and "cluster_id" not in people
    nothing = api.link(people, people[:0], max_distance=1)
    assert (len(nothing), str(nothing["score"].dtype), str(nothing["distance"].dtype)) == (
        0,
        "float64",
        "Int64",
    )


def test_empty_tables():
    options = {"evidence": "dob=born", "keep": "zip", "explain": True}
    assert (
        api.link([], [], **options)
        == api.link([], keep="zip")
        == api.cluster([])
        == api.score([])
        == []
    )
    assert api.Searcher([], evidence="born").search("Ann Lee") == []


def test_an_index_of_a_table_keeps_its_columns_and_aliases(namecli, tmp_path):
    rows = [{"key": "w1", "who": "Robert Dunn", "aka": "Roberto Dunas", "born": 1950}]
    api.index(rows, column="who", id_column="key", alias_column="aka").save(tmp_path / "a.idx")
    assert namecli("match", "a.idx", stdin="Roberto Dunas").columns("match_id") == ["w1"]
    loaded = api.Index.load(tmp_path / "a.idx")
    assert [m.match for m in api.match(loaded, ["Roberto Dunas"])] == ["Roberto Dunas"]
    assert [m.match_id for m in api.extract(loaded, ["to Roberto Dunas"])] == ["w1"]
    [found] = api.Searcher(loaded, keep_reference="born").search("Roberto Dunas")
    assert (len(loaded), found["born"]) == (1, "1950")


def test_a_prepared_search_answers_as_link_does():
    options = {"evidence": "country", "explain": True, "top": 1}
    searcher, customers = api.Searcher(read(WATCHLIST), **options), read(CUSTOMERS)
    with ThreadPoolExecutor(4) as threads:
        found = [row for rows in threads.map(searcher.search, customers) for row in rows]
    assert found == api.link(read(WATCHLIST), customers, **options)
    [by_name] = searcher.search("Peggy Colefax")
    assert by_name["score"] == by_name["name_score"]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: api.link("a.csv", []), TypeError, "Index.load"),
        (lambda: api.link([("1", "Ann", "US")], []), TypeError, "no pair"),
        (lambda: api.link(["Ann"], ["Ann"], treshold=1), TypeError, "treshold"),
        (lambda: api.score([], min_score=1), TypeError, "min_score"),
        (lambda: api.link(["Ann"], ["Ann"], evidence="born"), api.DataError, "no column 'born'"),
        (lambda: api.link(["x" * 1001], []), api.DataError, "limit is 1,000"),
        (
            lambda: api.Searcher(read(WATCHLIST), exact="country").search("Ann"),
            api.DataError,
            "no column",
        ),
        (lambda: api.Searcher(["Ann"]).search(["Ann"]), TypeError, "neither"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_no_library_of_frames_is_needed():
    code = (
        "import sys, namecli as n; n.link(['A'], []); print({'pandas', 'polars'} & {*sys.modules})"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).stdout == b"set()\n"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: api.link(["Ann"], ["Bo", None]), "queries: no usable name in 1 of 2"),
        (lambda: api.link(["Ann", None], ["Bo"]), "reference: no usable name in 1 of 2"),
        (lambda: api.cluster(["Ann", None]), "names: no usable name in 1 of 2"),
        (lambda: api.score([("Ann", None)]), "pairs: no usable name in 1 of 1"),
        (lambda: api.Searcher(["Ann"]).search(""), "query: no usable name"),
        (lambda: api.link(["Ann"], ["Bo"], exact="name"), "share no value"),
        (lambda: api.link(BORN, [{"name": "Ann", "born": "?x"}], evidence="born"), "not be read"),
    ],
)
def test_rows_that_cannot_match_get_a_notice(call, message, notices):
    call()
    assert [message in notice for notice in notices] == [True]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: api.link("watchlist.csv", ["Ann"]), TypeError, "A path is not opened"),
        (lambda: api.link({"name": ["Ann", "Bob"]}, ["Ann"]), TypeError, "holds columns"),
        (lambda: api.link(["Ann"], ["Ann"], threshold=1), TypeError, r"^link\(\).*'threshold'"),
        (lambda: api.cluster(["Ann"], top=1), TypeError, r"^cluster\(\).*'top'"),
        (lambda: api.Searcher(["Ann"], limit=1), TypeError, r"^Searcher\(\).*'limit'"),
        (lambda: api.score(("Ann", "Anne")), api.DataError, "give a list of pairs"),
    ],
)
def test_a_first_mistake_gets_a_hint(call, error, message):
    with pytest.raises(error, match=message):
        call()
