"""The pages of `dedupe --report` and `join --report`."""

import csv
import io
import os
import re
import subprocess
import sys
from collections import Counter
from html import unescape
from math import exp

import numpy as np
import pytest

from namecli._native.core import Strings
from namecli.linkage.dedupe import dedupe
from namecli.linkage.inputs import Input
from namecli.linkage.join import Joiner, JoinSelection
from namecli.linkage.options import LinkOptions
from namecli.linkage.report import render_dedupe, render_join
from namecli.tables.headers import Header
from namecli.tables.reader import Rows

PEOPLE = """id,name,dob,town,amount
a1,Rosemary Williamson,1961-03-17,Leeds,$10.00
b1,Tobias Okonkwo,1988-11-23,York,$25.50
a2,Rosemary Wiliamson,17 Mar 1961,Leeds,$12.00
c1,Ingrid Halvorsen,1975-06-30,Bath,$99.00
a3,ROSEMARY WILLIAMSON,1961-03-17,,$31.00
b2,Tobias Okonkwo,1988-11-23,Hull,$5.00
"""
QUERIES = """id,first_name,last_name,dob,town
q1,Ingrid,Halversen,1975-06-30,Bath
q2,Tobias,Okonkwo,1988-11-23,
q3,Zed,Nobody,1950-01-21,Ely
"""


def table(content, label="people.csv", start=0, stop=None):
    header, *rows = csv.reader(io.StringIO(content))
    rows = rows[start:stop]
    columns = [Strings(row[i] for row in rows) for i in range(len(header))]
    return Input(Header(label, header), Rows(columns, range(2, len(rows) + 2), start))


def deduplicated(content, label="people.csv", **options):
    return render_dedupe(dedupe(table(content, label), LinkOptions(**options)), 0.5)


def join(reference, queries, **selection):
    asked = table(queries, "queries.csv")
    joiner = Joiner(table(reference), asked, LinkOptions(), JoinSelection(**selection))
    compared = joiner.fit(asked)
    return joiner, joiner.decide(joiner.batch(asked), compared)


def rows_under(page, heading):
    """The rows of the first table after a heading, with a star before each marked cell."""
    body = re.search(rf">{heading}<.*?</thead>(.*?)</table>", page, re.S)[1].replace("<mark>", "*")
    rows = (re.findall("<td>(.*?)</td>", row) for row in re.findall("<tr>.*", body))
    return [[unescape(re.sub("<.*?>", "", cell)) for cell in row] for row in rows]


def totals(page):
    return re.findall("<dd>(.*?)</dd>", page)


def histogram(page):
    found = Counter()
    for series, number in re.findall(r"<title>([\w ]+), [\d.]+ to [\d.]+: ([\d,]+)<", page):
        found[series] += int(number.replace(",", ""))
    return found


@pytest.fixture(scope="module")
def result():
    return dedupe(table(PEOPLE), LinkOptions())


@pytest.fixture(scope="module")
def page(result):
    return render_dedupe(result, 0.5)


def test_the_figures_of_a_deduplication(page):
    assert totals(page) == ["6", "3", "2", "3"]
    assert histogram(page) == {"In a cluster": 5, "Alone": 1}
    assert [row[:4] for row in rows_under(page, "Sizes of clusters")] == [
        ["1", "1", "1", "16.7%"],
        ["2", "1", "2", "33.3%"],
        ["3", "1", "3", "50.0%"],
    ]
    assert [row[0] for row in rows_under(page, "Columns set aside")] == ["amount"]
    assert "twins" in dict(rows_under(page, "Related records"))


def test_a_cell_is_marked_for_its_value_and_not_its_case_or_format(page):
    assert [[*row[:2], *row[3:]] for row in rows_under(page, "Largest clusters")] == [
        ["1", "a1", "Rosemary Williamson", "1961-03-17", "Leeds"],
        ["3 rows", "a2", "*Rosemary Wiliamson", "17 Mar 1961", "Leeds"],
        ["", "a3", "ROSEMARY WILLIAMSON", "1961-03-17", ""],
        ["2", "b1", "Tobias Okonkwo", "1988-11-23", "York"],
        ["2 rows", "b2", "Tobias Okonkwo", "1988-11-23", "*Hull"],
    ]


def test_the_weakest_cluster_has_the_lowest_score(result, page):
    first = rows_under(page, "Weakest clusters")[0]
    lowest = np.nanargmin(result.scores.round(4))
    assert first[0] == str(result.cluster_ids[result.clusters[lowest]])


def test_a_conflict_is_shown_with_the_weight_that_the_scorer_gives_it():
    result = dedupe(table(PEOPLE), LinkOptions())
    field = [each.label for each in result.scorer.schema.fields].index("town")
    evidence = result.scorer.evidence(result.pairs, result.scorer.counts.reference)
    weight = result.scorer.field_weights(evidence)[field, result.links[1]]
    page = render_dedupe(result, 0.5)
    level, _, shown, m, u = rows_under(page[page.index("Columns compared") :], "town")[-1]
    assert (level, float(shown.replace("\u2212", "-"))) == ("conflicts", round(weight, 1))
    assert float(m[:-1]) / float(u[:-1]) == pytest.approx(exp(weight), rel=0.02)


def test_a_typo_in_a_common_value_is_not_shown_as_stronger_than_agreement(page):
    weights = {row[0]: row[2] for row in rows_under(page[page.index("Columns compared") :], "town")}
    assert float(weights["agrees"]) > float(weights["typo"].replace("\u2212", "-"))


def test_a_column_that_must_agree_rules_pairs_out():
    page = deduplicated(PEOPLE, must_agree=["town"])
    assert rows_under(page, "town")[-1][:3] == ["conflicts", "", "ruled out"]


def test_a_large_cluster_shows_a_few_rows_and_its_odd_one():
    copy = "x,Rosemary Williamson,1961-03-17,Leeds,\n"
    rows = rows_under(deduplicated(PEOPLE + copy * 3000), "Largest clusters")
    assert (rows[1][0], rows[1][3], rows[8][1]) == ("8 of 3,003 rows", "*Rosemary Wiliamson", "b1")


def test_data_stays_text(page):
    markup = "<script>x</script><img src=x>\u202e"
    content = re.sub(r"\b(a1|town|amount|Leeds)\b", rf"\1{markup}", PEOPLE)
    pages = deduplicated(content, markup + "\udcff"), render_join(*join(content, content))
    for each in pages:
        assert "a1&lt;script&gt;x&lt;/script&gt;&lt;img src=x&gt;[U+202E]" in each
        assert not re.search(rb"<script|<img|https?:|url\(| style=", each.encode())
        assert "default-src 'none'" in each


def test_another_process_gives_the_same_bytes(page, write):
    script = (
        "import sys; from namecli.linkage import dedupe, inputs, options, report;"
        "from namecli.tables.layout import ReadOptions;"
        "rows = inputs.read_list('people.csv', ReadOptions(), []);"
        "page = report.render_dedupe(dedupe.dedupe(rows, options.LinkOptions()), 0.5);"
        "sys.stdout.buffer.write(page.encode())"
    )
    folder, env = write("people.csv", PEOPLE).parent, {**os.environ, "PYTHONHASHSEED": "7"}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=folder, env=env)
    assert printed == page.encode()


@pytest.mark.parametrize(
    ("content", "expected", "words"),
    [
        ("name\n", ["0", "0", "0", "0"], "The list has no rows"),
        ("name\nAnn Lee\nTobias Okonkwo\n", ["2", "2", "0", "0"], "No duplicates were found"),
        ("id,name\n1,\n2,\n", ["2", "2", "0", "0"], "No name was found in 2 rows"),
        ("name\n" + "Zyxel Quarry Holdings Ltd\n" * 2, ["2", "1", "1", "1"], "organisation"),
    ],
)
def test_lists_with_little_in_them(content, expected, words):
    page = deduplicated(content)
    assert (totals(page), words in page) == (expected, True)


@pytest.mark.parametrize("selection", [{}, {"top": 5}, {"one_to_one": True}])
def test_a_join_shows_each_query_once_and_the_rivals_of_an_ambiguous_one(selection):
    page = render_join(*join(PEOPLE, QUERIES, **selection))
    assert totals(page) == ["3", "1", "1", "1"]
    assert histogram(page) == {"match": 1, "ambiguous": 1, "none": 1}
    assert [[row[1], *row[3:]] for row in rows_under(page, "Weakest matches")] == [
        ["q1", "Ingrid Halversen", "1975-06-30", "Bath"],
        ["c1", "*Ingrid Halvorsen", "1975-06-30", "Bath"],
    ]
    assert [row[1] for row in rows_under(page, "Ambiguous queries")] == ["q2", "b1", "b2"]


@pytest.mark.parametrize(
    ("reference", "queries", "expected"),
    [(PEOPLE, "name\n", ["0", "0", "0", "0"]), ("name\n", QUERIES, ["3", "0", "0", "3"])],
)
def test_a_join_with_an_empty_side(reference, queries, expected):
    assert totals(render_join(*join(reference, queries))) == expected


def test_a_long_join_lists_only_some_of_its_matches():
    header, *rows = QUERIES.splitlines()
    queries = "\n".join([header, *(f"{copy}{row}" for copy in range(20) for row in rows)])
    page = render_join(*join(PEOPLE, queries))
    assert totals(page) == ["60", "20", "20", "20"]
    assert len(rows_under(page, "Weakest matches")) == 2 * 15
