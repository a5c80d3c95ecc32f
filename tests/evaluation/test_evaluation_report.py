"""`evaluate` with several runs, and its report."""

import base64
import csv
import hashlib
import io
import json
import random
import re
from functools import partial
from html.parser import HTMLParser

import pytest

from namecli.evaluation.report.page import render
from namecli.evaluation.report.review import Report
from namecli.reporting.charts import thinned

GOLD = "query_id,match_id\n1,a\n2,b\n3,c\n4,d\n"
HEADER = "query_id,query,match_id,match,score\n"
FIRST = HEADER + (
    "1,Ann,a,Anne,0.9\n1,Ann,x,Ian,0.4\n1,Ann,z,Al,0.3\n2,Bo,y,Bob,0.5\n2,Bo,b,Beau,0.2\n"
    "2,Bo,w,Jo,0.25\n"
)
SECOND = HEADER + "3,Cy,c,Cyrus,0.8\n"
REPORT = "--report", "report.html"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.html, self.tags, self.attributes, self.tables = html, set(), set(), []
        self._in_cell = False
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)
        if tag == "table":
            self.tables.append([])
        elif tag == "tr":
            self.tables[-1].append([])
        elif tag in ("td", "th"):
            self.tables[-1][-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        if self._in_cell:
            self.tables[-1][-1][-1] += data

    @property
    def mistakes(self):
        return [[tuple(row[:2]) for row in table[1:]] for table in self.tables[1:]]


@pytest.fixture(autouse=True)
def inputs(write):
    for name, content in ("gold.csv", GOLD), ("1.csv", FIRST), ("2.csv", SECOND):
        write(name, content)


@pytest.fixture
def report(namecli, tmp_path):
    def run(*arguments, **details):
        result = namecli("evaluate", *arguments, *REPORT, **details)
        return Page((tmp_path / "report.html").read_bytes().decode()), result

    return run


@pytest.mark.parametrize("flags", [(), ("--per-query",)])
def test_several_runs_are_the_single_ones_behind_a_run_column(namecli, flags):
    lines = {r: namecli("evaluate", "gold.csv", r, *flags).out.split() for r in ("1.csv", "2.csv")}
    assert namecli("evaluate", "gold.csv", *lines, *flags).out.split() == [
        "run," + lines["1.csv"][0],
        *(f"{run},{line}" for run in lines for line in lines[run][1:]),
    ]


def test_a_floor_names_the_run_that_misses_it_and_the_report_is_written(report):
    flags = "--fail-under", "recall=0.5", "--format", "jsonl", "-m", "recall"
    page, result = report("gold.csv", "1.csv", "2.csv", "-q", *flags, code=3)
    assert result.err == "namecli: 2.csv: recall is 0.2500, under 0.5\n"
    assert json.loads(result.out.split()[1]) == {"run": "2.csv", "measure": "recall", "value": 0.25}
    assert page.tables[0] == [["Measure", "1.csv", "2.csv"], ["recall", "0.5000", "0.2500"]]


def test_mistakes_are_listed_worst_first_with_names_from_any_run(report, namecli):
    page, result = report("gold.csv", "1.csv", "2.csv")
    assert page.mistakes[:3] == [
        [("Bo 2", "Bob y"), ("Ann 1", "Ian x"), ("Ann 1", "Al z"), ("Bo 2", "Jo w")],
        [("Bo 2", "Beau b")],
        [("Cy 3", "Cyrus c"), ("4", "d")],
    ]
    assert re.findall("<code>(.*)</code>", page.html) == [
        "--min-score 0.9000",
        "--min-score 0.8000",
    ]
    assert "--queries" in result.err
    assert result.out == namecli("evaluate", "gold.csv", "1.csv", "2.csv").out


def test_a_list_and_an_index_name_the_rest(report, namecli, write):
    write("queries.csv", "key,who\n3,Cy\n4,Di\n")
    write("list.csv", "id,name\nc,Cyrus\nd,Diana\n")
    namecli("index", "list.csv", "-k", 1, "-o", "list.idx")
    flags = "--queries", "queries.csv", "--reference", "list.idx", "-c", "who", "--id-column", "key"
    page, result = report("gold.csv", "1.csv", *flags)
    assert (page.mistakes[-1], result.err) == ([("Cy 3", "Cyrus c"), ("Di 4", "Diana d")], "")


def test_a_symmetric_pair_is_listed_once(report, write):
    write("self.csv", HEADER + "1,Ann,2,Anne,0.9\n1,Ann,3,Ian,0.5\n")
    page, _ = report(write("twins.csv", "query_id,match_id\n2,1\n3,2\n"), "self.csv", "--symmetric")
    assert page.mistakes == [[("Ann 1", "Ian 3")], [("Anne 2", "Ian 3")]]


def test_names_stay_text(report, write):
    names = [
        "<script>alert(1)</script>",
        '"><img src=x onerror=alert(1)>',
        "</bdi></td></table><!--",
        "&lt;b&gt; & O'Neil",
        "محمد (علي)",
        "דוד כהן",
    ]
    run = io.StringIO()
    csv.writer(run).writerows(["1", name, name, name, 0.5] for name in names)
    plain, _ = report("gold.csv", "1.csv")
    page, _ = report("gold.csv", write("<i>.csv", HEADER + run.getvalue() + "1,,a,A,0.9\n"))
    assert [match for _, match in page.mistakes[0]] == [f"{name} {name}" for name in names]
    assert (page.tags, page.attributes) == (plain.tags, plain.attributes)
    assert "<bdi>محمد (علي)</bdi>" in page.html


def test_a_name_cannot_hide_characters_or_read_backwards(report):
    page, _ = report("gold.csv", stdin=HEADER + "1,A\tB,x,\u202ennA,0.5\n")
    assert page.mistakes[0] == [("A[U+0009]B 1", "[U+202E]nnA x")]


def test_the_page_stands_alone_and_is_the_same_each_time(report):
    pages = [report("gold.csv", "1.csv", "2.csv", env={"PYTHONHASHSEED": s})[0] for s in "12"]
    html = pages[0].html
    assert html == pages[1].html
    style = re.search("<style>(.*)</style>", html, re.S)[1]
    digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    assert f"default-src 'none'; style-src 'sha256-{digest}'" in html
    assert not re.search(r"https?:|url\(|<script| src=| style=", html)


def test_scored_pairs(report):
    pairs = "id,a,b,match,score\n1,Ann,Anne,1,0.9\n2,Ann,Ian,0,0.6\n3,Bo,Jo,0,0.5\n"
    page, _ = report(stdin=pairs + "4,Al,Jo,0,0.4\n5,Bo,Beau,1,0.1\n")
    assert (page.mistakes[0][0], page.mistakes[1]) == (
        ("Ann line 3", "Ian"),
        [("Bo line 6", "Beau")],
    )
    assert "--min-score 0.9000" in page.html


def test_variants(report, write):
    gold = write("spellings.csv", "query,variant\nAnn,Anne\nAnn,Anna\n")
    page, _ = report(gold, stdin="query,variant,score\nann,anne,0.9\nann,Ian,0.5\n")
    assert page.mistakes == [[("Ann", "Ian")], [("Ann", "Anna")]]


def curves(page):
    """The points of each line, as shares of the axes, which span x 56 to 406 and y 284 to 12."""
    lines = [line.split() for line in re.findall('points="(.*?)"', page.html)]
    points = [[map(float, point.split(",")) for point in line] for line in lines]
    return [[((x - 56) / 350, (284 - y) / 272) for x, y in line] for line in points]


def test_the_curves_go_through_the_points_worked_out_by_hand(report):
    run = "1 Q0 a 1 0.8 t\n1 Q0 x 2 0.6 t\n2 Q0 b 1 0.2 t\n"  # right, wrong, right, of four
    by_recall, by_threshold = curves(report("gold.csv", stdin=run)[0])
    near = partial(pytest.approx, abs=0.001)
    assert by_recall == [*map(near, [(1 / 4, 1), (1 / 4, 1 / 2), (2 / 4, 2 / 3)])]
    steps = [(0.75, 2 / 5), (0.5, 2 / 5), (0.5, 1 / 3), (0, 1 / 3), (0, 4 / 7)]  # from 0.2 to 1
    assert by_threshold == [*map(near, steps)]


@pytest.mark.parametrize(
    ("run", "counts"),
    [
        ("", [0, 0]),
        ("1 Q0 x 1 7 t\n", [1, 1]),
        ("1 Q0 a 1 -3 t\n", [1, 1]),
        ("1 Q0 a 1 1.7e308 t\n1 Q0 x 2 -1.7e308 t\n", [2, 3]),
    ],
)
def test_any_scores_are_drawn_within_the_chart(report, run, counts):
    lines = curves(report("gold.csv", stdin=run)[0])
    assert [*map(len, lines)] == counts
    assert all(0 <= share <= 1 for line in lines for point in line for share in point)


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        ("gold.csv 1.csv --report 1.csv", 2, "also an input"),
        ("gold.csv 1.csv --report 2.csv --queries 2.csv", 2, "also an input"),
        ("gold.csv 1.csv --report old.html -o ./old.html", 2, "another output"),
        ("gold.csv 1.csv --report -", 2, "standard output"),
        ("gold.csv 1.csv --queries 2.csv", 2, "add --report"),
        ("spans.csv spans.csv --report old.html", 2, "spans"),
        ("gold.csv 1.csv spans.csv --report old.html", 1, "query_id"),
        ("gold.csv 1.csv --report old.html --reference none.csv", 1, "none.csv"),
    ],
)
def test_a_refusal_changes_no_file(namecli, write, tmp_path, arguments, code, cause):
    write("old.html", "old")
    write("spans.csv", "document,start,end\nd,0,3\n")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = namecli("evaluate", *arguments.split(), code=code)
    assert (cause in result.err, result.out) == (True, "")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_axes_of_a_good_run_start_high_and_say_so():
    gold = {str(i): {"a": 1} for i in range(100)}
    run = {str(i): [("b" if i == 10 else "a", 0.5 + i / 200)] for i in range(100)}
    report = Report("gold", symmetric=False)
    report.add_run("run", gold, run, {})
    page = Page(render(report).decode())
    assert re.findall(r">(\w+) <tspan[^>]*>\(axis starts at (.*?)\)", page.html) == [
        ("Recall", "0.95"),
        ("Precision", "0.975"),
        ("F1", "0.95"),
    ]
    by_recall = curves(page)[0]
    assert by_recall[-1] == pytest.approx((0.8, 0.6), abs=0.001)  # Both are 0.99.
    assert by_recall[0][0] < 0  # Low recall lies outside the chart, and not along its edge.


def test_thinning_keeps_the_ends_and_each_extreme():
    rng = random.Random(1)
    points = [(i / 100, rng.random()) for i in range(1000)]
    expected = set()
    for start in range(0, 1000, 100):
        column = points[start : start + 100]
        by_height = sorted(column, key=lambda point: point[1])
        expected |= {column[0], column[-1], by_height[0], by_height[-1]}
    assert list(thinned(points)) == sorted(expected)


def test_the_page_of_a_long_run_is_small():
    rng = random.Random(1)
    run = {str(i): [(rng.choice("ab"), rng.random())] for i in range(30_000)}
    report = Report("gold", symmetric=False)
    report.add_run("run", {query: {"a": 1} for query in run}, run, {})
    assert len(render(report)) < 60_000
