import gzip
import json

import pytest
from helpers import EXAMPLES, ROOT

from namecli.evaluation import MEASURES

GOLD = "query_id,match_id\n1,a\n1,b\n2,c\n3,\n"
HEADER = "query_id,match_id,score\n"
RUN = HEADER + "1,x,0.7\n1,a,0.9\n3,y,0.5\n4,z,0.5\n2,,\n"
PAIRS = "left,right,match,score\na,b,1,0.9\nc,d,0,0.6\ne,f,TRUE,0.6\ng,h,no,0.1\n"


def values(result):
    return dict(result.columns("measure", "value"))


@pytest.fixture
def evaluate(namecli, write):
    def run(gold, results, *arguments, code=0):
        return namecli("evaluate", write("gold", gold).name, *arguments, stdin=results, code=code)

    return run


def test_the_default_measures(evaluate):
    assert evaluate(GOLD, RUN) == (
        "measure,value\nprecision,0.2500\nrecall,0.3333\nf1,0.2857\nrelevant-retrieved,1\n"
        "map,0.2500\nmrr,0.5000\np@1,0.5000\nbest-f1,0.5000\nbest-threshold,0.9000\n",
        "",
    )


@pytest.mark.parametrize("format", ["csv", "tsv", "jsonl"])
def test_the_best_threshold_gives_match_the_best_f1(namecli, format):
    def measured(least):
        files = EXAMPLES / "watchlist.csv", EXAMPLES / "customers.csv"
        flags = "--scorer", "levenshtein", "--min-score", least, "--unmatched", "--format", format
        found = namecli("match", *files, *flags).out
        return values(namecli("evaluate", EXAMPLES / "gold.csv", stdin=found))

    loose = measured(0.1)
    assert measured(loose["best-threshold"])["f1"] == loose["best-f1"] > loose["f1"]


@pytest.mark.parametrize(
    ("run", "mrr"),
    [
        (HEADER + "1,b,0.5\n1,a,0.5\n1,c,0.5\n", "0.5000"),
        ("1 Q0 a 1 0.5 x\n1 Q0 b 2 0.5 x\n1\tQ0\tc\t3\t0.5\tx\n", "0.3333"),
        ("# a comment\n1 Q0 a 1 20.0000002 x\n1 Q0 b 2 20.0000001 x\n", "1.0000"),
        ("1 Q0 b 1 0.9 my first run\n1 Q0 a 2 0.5 my first run\n", "0.5000"),
        ("1 0 b 1 0.9 my first run\n1 0 a 2 0.5 my first run\n", "0.5000"),
        ("1 Q0 b 1 0.9 match-score\n1 Q0 a 2 0.5 match-score\n", "0.5000"),
        ("1 Q0 query-id 1 0.9 x\n1 Q0 a 2 0.5 x\n", "0.5000"),
        ("1 Q0 b 1 -2 x\r\n1 Q0 a 2 1e3 x\r\n".encode("utf-16"), "1.0000"),
        ("query_id;match_id;score\n1;a;0,125\n1;b;1,0000\n", "0.5000"),
        ("query_id,match_id\n1,b\n1,c\n 1 , a \n", "0.3333"),
        (HEADER + "1,a,0.1\n1,b,0.5\n1,a,0.5\n1,c,0.5\n1,a,0.2\n", "0.5000"),
    ],
)
def test_how_a_run_is_ranked(evaluate, run, mrr):
    qrels = gzip.compress(b"1 0 a 2\n1 0 b 0\n")
    assert values(evaluate(qrels, run, "-m", "mrr")) == {"mrr": mrr}


def test_tables_without_headers(evaluate):
    found = evaluate("1,a,1\n1,b,0\n", "1,Jo,b,Jon,0.5\n1,Jo,a,Joe,0.9\n", "--no-header")
    assert (values(found)["precision"], values(found)["map"]) == ("0.5000", "1.0000")


def test_repeated_pairs_count_once_and_say_so(evaluate):
    found = evaluate(GOLD + "1,a\n", RUN + "1,a,0.2\n", "-m", "relevant", "-m", "retrieved")
    assert values(found) == {"relevant": "3", "retrieved": "4"}
    assert "gold, line 6: a repeated" in found.err
    assert "standard input, line 7: a repeated" in found.err


def test_symmetric_pairs_count_once_and_rank_from_both_ends(evaluate):
    gold, run = "query_id,match_id\nb,a\na,b\nc,d\n", HEADER + "a,b,0.8\na,c,0.9\n"
    found = values(evaluate(gold, run, "--symmetric"))
    assert (found["relevant-retrieved"], found["recall"], found["mrr"]) == ("1", "0.5000", "0.3750")


def test_per_query(evaluate):
    found = evaluate(GOLD, RUN, "--per-query", "-m", "map", "-m", "retrieved")
    assert found.out == (
        "query_id,measure,value\n1,map,0.5000\n1,retrieved,2\n2,map,0.0000\n2,retrieved,0\n"
        "3,retrieved,1\n4,retrieved,1\n"
    )


def test_json_lines_hold_numbers(evaluate):
    flags = "--format", "jsonl", "-m", "retrieved", "-m", "auc", "-m", "best-threshold"
    lines = evaluate(GOLD, HEADER + "1,a,-0.0000125\n", *flags).out.splitlines()
    assert [json.loads(line)["value"] for line in lines] == [1, None, -0.0000125]


def test_fail_under_still_writes_the_output(evaluate, tmp_path):
    floors = "--fail-under", "recall=0.3333", "--fail-under", "map=0.7"
    found = evaluate(GOLD, RUN, "-m", "f1", *floors, "-o", "out.csv", code=3)
    assert found.err == "namecli: map is 0.2500, under 0.7\n"
    written = (tmp_path / "out.csv").read_text()
    assert written == "measure,value\nf1,0.2857\nrecall,0.3333\nmap,0.2500\n"
    evaluate(GOLD, RUN, "--fail-under", "f1=0.2857", "--per-query")
    evaluate(GOLD, RUN, "--fail-under", "best-f1=0.6", "--per-query", code=3)


def test_an_empty_run_scores_zero_and_an_undefined_value_fails(evaluate):
    found = evaluate(GOLD, "", "--fail-under", "auc=0", code=3)
    assert values(found)["map"] == "0.0000"
    assert "holds no results" in found.err


def test_zeros_with_a_likely_cause_are_explained(evaluate):
    assert "holds no right pairs" in evaluate("query_id,match_id\n1,\n", RUN).err
    assert "share no match ids" in evaluate(GOLD, HEADER + "1,7,0.5\n").err


def test_scored_pairs_from_a_file_or_a_pipe(namecli, write):
    expected = {"auc": "0.8750", "best-f1": "0.8000", "best-threshold": "0.6000"}
    assert values(namecli("evaluate", write("pairs.csv", PAIRS))) == expected
    assert values(namecli("evaluate", stdin=PAIRS)) == expected
    renamed = PAIRS.replace("match,score", "same,jaro")
    flags = "--label-column", "same", "--score-column", "jaro"
    assert values(namecli("evaluate", "-", *flags, stdin=renamed)) == expected


@pytest.mark.parametrize(
    ("gold", "run", "message"),
    [
        (GOLD, HEADER + "01,a,0.5\n", "share no query ids ('1', '2', '3' against '01')"),
        (GOLD, HEADER + "1,a,nan\n", "standard input, line 2: the score 'nan'"),
        (GOLD, HEADER + "1,a\n", "line 2: the score ''"),
        (GOLD, HEADER + ",a,1\n", "line 2: the query_id is empty"),
        (GOLD, "1 Q0 a 1 0.5 x\n1 Q0 b c 2 0.5 x\n", "line 2: 7 fields"),
        (GOLD, "id,name\n1,Ann\n", "no column 'query_id'"),
        ("1 Q0 a 1 0.5 x\n", RUN, "GOLD comes first"),
        ("query_id,match_id\n", RUN, "no judgements"),
        ("query_id,match_id,relevance\n1,a,0.5\n", RUN, "gold, line 2: the relevance '0.5'"),
        ("1 0 a 1\n1 0 a 0\n", RUN, "gold, line 2: '1' with 'a' is judged 0, but 1 above"),
        (PAIRS + "i,j,,0.5\n", "", "gold, line 6: the label ''"),
        (PAIRS + "Total,,2,2.2\n", "", "gold, line 6: the label '2'"),
        ("match,score,score_2\n1,0.5,0.6\n", "", "--score-column"),
    ],
)
def test_bad_data_gets_one_line(evaluate, gold, run, message):
    found = evaluate(gold, run, code=1)
    assert message in found.err
    assert (found.out, found.err.count("\n")) == ("", 1)


@pytest.mark.parametrize(
    ("gold", "flags"),
    [
        (GOLD, ["-m", "p@0"]),
        (GOLD, ["--fail-under", "map"]),
        (GOLD, ["--per-query", "-m", "auc"]),
        (GOLD, ["-o", "gold"]),
        (PAIRS, ["-m", "map"]),
        (PAIRS, ["--per-query"]),
    ],
)
def test_bad_usage(evaluate, gold, flags):
    assert evaluate(gold, RUN, *flags, code=2).out == ""


def test_the_manual_has_every_measure():
    manual = (ROOT / "docs/reference/evaluation.md").read_text()
    assert [entry.name for entry in MEASURES if f"`{entry.name}`" not in manual] == []


def test_recall_levels_round_to_the_nearest_count(evaluate):
    result = evaluate("1 0 a 1\n1 0 b 1\n1 0 c 1\n", "1 Q0 a 1 0.9 x\n", "-m", "11-point")
    assert values(result) == {"11-point": "0.4545"}


def test_a_result_behind_a_hash_is_a_comment_with_a_notice(evaluate):
    result = evaluate("1 0 a 1\n", "1 Q0 a 1 0.9 x\n#1 Q0 b 1 0.9 x\n", "-m", "retrieved")
    assert values(result) == {"retrieved": "1"}
    assert "line 2: it looks like data" in result.err
