"""Clusters against gold entities, and the output of `join` as a run."""

import random
from itertools import combinations
from statistics import fmean

import pytest

import namecli as api
from namecli.evaluation import CLUSTERED, COUNTED
from namecli.evaluation.clustered import transitive_closure

GOLD = "id,entity\na,x\nb,x\nc,x\nd,y\ne,z\n"
RUN = (
    "id,name,cluster_id,cluster_size,score\na,A,1,2,1\nb,B,1,2,1\nc,C,2,2,1\nd,D,2,2,1\ne,E,3,1,\n"
)
EXPECTED = (
    "measure,value\nprecision,0.5000\nrecall,0.3333\nf1,0.4000\nrelevant-retrieved,1\n"
    "bcubed-precision,0.8000\nbcubed-recall,0.7333\nbcubed-f1,0.7652\n"
)
JOINED = (
    "query_id,match_id,score,status,query_name,match_name,cluster_id\n"
    "1,a,0.9,match,,,1\n1,x,0.1,none,,,1\n2,b,0.5,ambiguous,,,2\n3,,,none,,,\n4,x,0.8,match,,,3\n"
)
JOIN_GOLD = "query_id,match_id\n1,a\n2,b\n3,c\n"


def oracle(gold, run):
    """Lists every pair, and every row's cluster and entity."""
    gold = {id: ("alone", id) for id in run} | gold

    def pairs(labels):
        return {(a, b) for a, b in combinations(sorted(labels), 2) if labels[a] == labels[b]}

    def group(labels, id):
        return {other for other in labels if id in labels and labels[other] == labels[id]}

    shared = {id: len(group(gold, id) & group(run, id)) for id in gold}
    precision = fmean(shared[id] / len(group(run, id)) for id in run)
    recall = fmean(shared[id] / len(group(gold, id)) for id in gold)
    right, found = pairs(gold), pairs(run)
    return {
        "precision": len(right & found) / (len(found) or 1),
        "recall": len(right & found) / (len(right) or 1),
        "f1": 2 * len(right & found) / (len(right) + len(found) or 1),
        "relevant": len(right),
        "retrieved": len(found),
        "relevant-retrieved": len(right & found),
        "bcubed-precision": precision,
        "bcubed-recall": recall,
        "bcubed-f1": 2 * precision * recall / (precision + recall),
    }


def test_the_measures_agree_with_listing_every_pair():
    rng = random.Random(1)
    for _ in range(200):
        gold, run = (
            {str(id): rng.randrange(labels) for id in rng.sample(range(20), rng.randint(12, 20))}
            for labels in (rng.randint(1, 30), rng.randint(1, 30))
        )
        found = api.evaluate(gold, run, [*COUNTED.names, *CLUSTERED.names])
        assert found == pytest.approx(oracle(gold, run))


def test_the_closure_agrees_with_merging_sets():
    rng, ids = random.Random(1), [*map(str, range(30))]
    for count in range(40):
        pairs = [tuple(rng.choices(ids, k=2)) for _ in range(count)]
        groups = {id: {id} for id in ids}
        for left, right in pairs:
            merged = groups[left] | groups[right]
            groups |= dict.fromkeys(merged, merged)
        found = transitive_closure(ids, pairs)
        assert {a: {b for b in ids if found[a] == found[b]} for a in ids} == groups


def test_one_huge_cluster_is_counted_without_its_pairs():
    rows = dict.fromkeys(map(str, range(100_000)), 1)
    assert api.evaluate(rows, rows, ["retrieved"]) == {"retrieved": 4_999_950_000}


@pytest.fixture
def evaluate(namecli, write):
    def run(gold, results, *arguments, code=0):
        return namecli("evaluate", write("gold", gold).name, *arguments, stdin=results, code=code)

    return run


@pytest.mark.parametrize(
    ("gold", "run", "flags"),
    [
        (GOLD, RUN, []),
        (GOLD + " a ,x\n", RUN, ["-q"]),
        ("query_id,match_id,label\na,b,1\nc,b,1\nc,d,0\n", RUN, []),
        (GOLD.replace("id,", "key,"), RUN.replace("id,name", "key,id"), []),
        (GOLD, RUN.replace("id,name", "key,id"), ["--id-column", "key"]),
        (
            "id,entity\n5,z\n1,x\n2,x\n3,x\n4,y\n",
            "name,cluster_id,cluster_id_2\nA,1,1\nB,1,1\nC,1,2\nD,1,2\nE,1,3\n",
            [],
        ),
    ],
)
def test_the_values_worked_out_by_hand(evaluate, gold, run, flags):
    assert evaluate(gold, run, *flags) == (EXPECTED, "")


def test_a_row_that_either_side_lacks_is_named(evaluate):
    found = evaluate(GOLD, RUN.replace("e,E", "f,F"), "-m", "bcubed-recall")
    assert found.out == "measure,value\nbcubed-recall,0.6111\n"
    assert "standard input lacks 1 of the 5 rows in gold ('e')" in found.err
    assert "gold lacks 1 of the 5 rows in standard input ('f')" in found.err


@pytest.mark.parametrize("run", ["", "id,cluster_id\n"])
def test_an_empty_run_scores_zero(evaluate, run):
    found = evaluate(GOLD, run, "-m", "bcubed-f1")
    assert (found.columns("value"), "holds no results" in found.err) == (["0.0000"], True)


def test_a_wrong_pair_inside_a_chain_is_named(evaluate):
    found = evaluate("query_id,match_id,label\na,b,1\nb,c,1\na,c,0\n", RUN)
    assert (found.out, "'a' with 'c' is judged wrong" in found.err) == (EXPECTED, True)


def test_several_runs_by_row_with_a_floor(evaluate, write):
    write("right.csv", GOLD.replace("entity", "cluster_id"))
    flags = "--per-query", "-m", "recall", "-m", "bcubed-precision", "--fail-under", "bcubed-f1=0.9"
    found = evaluate(GOLD, RUN, "right.csv", "-", *flags, code=3)
    assert found.err == "namecli: standard input: bcubed-f1 is 0.7652, under 0.9\n"
    assert found.columns("id", "measure", "value")[-5:] == [
        ("c", "recall", "0.0000"),
        ("c", "bcubed-precision", "0.5000"),
        ("d", "recall", "0.0000"),
        ("d", "bcubed-precision", "0.5000"),
        ("e", "bcubed-precision", "1.0000"),
    ]


@pytest.mark.parametrize(
    ("gold", "run", "flags", "code", "message"),
    [
        (GOLD, "name,cluster_id\nA,1\n", [], 1, "share no ids ('a', 'b', 'c' against '1')"),
        (GOLD + "f,\n", RUN, [], 1, "gold, line 7: the entity is empty"),
        (GOLD, RUN + "a,A,2,2,1\n", [], 1, "line 7: 'a' is in '2', but in '1' above"),
        (GOLD, JOINED, [], 1, "no clusters to judge"),
        ("id,entity\n", RUN, [], 1, "nothing to evaluate"),
        (GOLD, RUN, ["-m", "map"], 2, "which clusters lack"),
        (GOLD, RUN, ["--report", "report.html"], 2, "which clusters lack"),
        (JOIN_GOLD, JOINED, ["-m", "bcubed-f1"], 2, "needs a run with a cluster_id"),
        (JOIN_GOLD, JOINED + "5,a,1,maybe,,,\n", [], 1, "line 7: the status 'maybe'"),
    ],
)
def test_refusals(evaluate, gold, run, flags, code, message):
    found = evaluate(gold, run, *flags, code=code)
    assert (found.out, message in found.err) == ("", True)


def test_only_the_matches_of_join_are_retrieved(evaluate):
    found = evaluate(JOIN_GOLD, JOINED, "-m", "retrieved", "-m", "recall")
    assert found == ("measure,value\nretrieved,2\nrecall,0.3333\n", "")


def test_a_status_that_match_copied_is_ignored(evaluate):
    run = "query_id,query,match_id,match,score,status\n1,Ann,a,Anne,0.9,none\n"
    assert evaluate(JOIN_GOLD, run, "-m", "retrieved").columns("value") == ["1"]


def rows(text):
    header, *lines = (line.split(",") for line in text.splitlines())
    return [{key: cell or None for key, cell in zip(header, line, strict=True)} for line in lines]


@pytest.mark.parametrize(
    "gold", [rows(GOLD), dict(zip("abcde", "xxxyz", strict=True)), [("a", "b"), ("b", "c")]]
)
@pytest.mark.parametrize("run", [rows(RUN), {"a": 1, "b": 1, "c": 2, "d": 2, "e": 3}])
def test_clusters_in_python(gold, run):
    expected = {row["measure"]: float(row["value"]) for row in rows(EXPECTED)}
    assert api.evaluate(gold, run) == pytest.approx(expected, abs=1e-4)


def test_python_takes_the_result_of_cluster_and_names_a_missing_row(notices):
    run = api.cluster(["Ann Lee", "Bob Kim", "Anne Lee"])
    assert api.evaluate({1: "ann", 2: "bob", 3: "ann", 4: "ann"}, run, "recall") == {
        "recall": 1 / 3
    }
    assert "the run lacks 1 of the 4 rows in the gold ('4')" in notices[-1]


def test_joined_rows_in_python():
    found = api.evaluate(rows(JOIN_GOLD), rows(JOINED), ["retrieved", "recall"])
    assert found == {"retrieved": 2, "recall": 1 / 3}
