"""`namecli extract --scorer name` as a process."""

import json

import pytest
from helpers import EXAMPLES, ROOT

LISTED, NEWS = EXAMPLES / "watchlist.csv", EXAMPLES / "news.txt"
BY_NAME = "--scorer", "name"


@pytest.fixture
def names(write):
    return write("names.csv", 'id,name,aka,list\nn1,"LEE, Ann",Joan Tarrow; Ann Lee,UN\n').name


def test_columns(namecli, names):
    options = "--context", "4", "--keep-reference", "list", "--explain"
    assert namecli("extract", names, *BY_NAME, *options, stdin="We\r\nmet Ann Lee today") == (
        "document,line,start,end,text,match_id,match,score,list,context,explanation\n"
        '-,2,8,15,Ann Lee,n1,"LEE, Ann",1.0000,UN,met Ann Lee tod,Ann = Ann; Lee = LEE\n',
        "",
    )


def test_a_list_and_its_default_index_give_the_same_hits(namecli):
    result = namecli("extract", LISTED, NEWS, *BY_NAME, "--short-forms")
    assert result.columns("text", "match_id") == [
        ("Nicolás Varela", "W02"),
        ("Victor Drazhenko", "W01"),
        ("Peggy Colefax", "W05"),
        ("Drazhenko", "W01"),
        ("Xiaoyu Chen", "W07"),
        ("Ивана Щербатюка", "W04"),
    ]
    namecli("index", LISTED, "-o", "a.idx")
    assert namecli("extract", "a.idx", NEWS, *BY_NAME, "--short-forms") == result


def test_a_short_form_stays_within_its_line_or_cell(namecli, names):
    text = "Ann Lee left. Ms Lee said\nMs Lee said\n"
    options = "extract", names, *BY_NAME, "--short-forms"
    assert namecli(*options, stdin=text).columns("line") == ["1", "1", "2"]
    assert namecli(*options, "--lines", stdin=text).columns("document") == ["1", "1"]
    cells = namecli(*options, "--text-column", "body", stdin=f"body\n{text}")
    assert cells.columns("document", "text") == [("1", "Ann Lee"), ("1", "Lee")]


def test_aliases_give_one_row_for_a_party(namecli, names):
    options = *BY_NAME, "--alias-column", "aka"
    result = namecli("extract", names, *options, stdin="Ann Lee, alias J. Tarrow")
    assert result.columns("text", "match") == [
        ("Ann Lee", "LEE, Ann"),
        ("J. Tarrow", "Joan Tarrow"),
    ]


def test_stats_and_json(namecli, names, tmp_path):
    options = "--lines", "--format", "jsonl", "--stats", "stats.json"
    result = namecli("extract", names, *BY_NAME, *options, stdin="Ann Lee\nno one\n")
    assert json.loads(result.out)["score"] == 1
    counts = json.loads((tmp_path / "stats.json").read_text())
    assert (counts["rows"], counts["characters"], counts["matches"]) == (2, 13, 1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([*BY_NAME, "-k", "2"], "-k is for the search by edits"),
        ([*BY_NAME, "--boundaries", "none"], "--boundaries is for the search by edits"),
        (["--min-score", "0.7"], "--min-score needs --scorer name"),
        (["--explain"], "--explain needs --scorer name"),
    ],
)
def test_an_option_of_the_other_scorer_is_refused(options, message, namecli, names):
    assert message in namecli("extract", names, *options, code=2).err


def test_a_model_of_ones_own_is_used(namecli, names):
    model = ROOT / "tests" / "format2" / "scorer.model"
    own = namecli("extract", names, *BY_NAME, "--model", model, stdin="met Anne Lee")
    pair = namecli("score", "--model", model, stdin='left,right\nAnne Lee,"LEE, Ann"\n')
    shipped = namecli("extract", names, *BY_NAME, stdin="met Anne Lee")
    assert own.columns("score") == pair.columns("score") != shipped.columns("score")


def test_a_model_of_format_1_is_set_aside_with_a_notice(namecli, names):
    model = ROOT / "tests" / "format1" / "scorer.model"
    result = namecli("extract", names, *BY_NAME, "--model", model, stdin="met Ann Lee")
    assert result.columns("text") == ["Ann Lee"]
    assert "a model of format 1 cannot search text" in result.err
