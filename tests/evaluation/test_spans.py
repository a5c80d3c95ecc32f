"""`evaluate` on the output of `extract`."""

import json
import random

import pytest

from namecli.evaluation.spans import Span, overlapping_pairs

GOLD = "document,start,end,match_id\nd,0,7,a\nd,10,17,b\nd,20,27,c\ne,0,5,a\nblank,,,\n"
PLACES = "".join(line.rpartition(",")[0] + "\n" for line in GOLD.splitlines())
HEADER = "document,line,start,end,text,match_id,match,distance\n"
RUN = HEADER + (
    "d,1,0,7,Ann Lee,a,Ann Lee,0\n"
    "d,1,0,7,Ann Lee,z,Ann Lee,0\n"
    "d,1,11,17,Bo Kim,b,Bo Kim,0\n"
    "d,1,20,27,Cy Dunn,z,Cy Dunn,0\n"
    "other,1,0,5,Al Wu,a,Al Wu,0\n"
)
COUNTS = "-m", "relevant", "-m", "retrieved", "-m", "relevant-retrieved"


@pytest.fixture
def evaluate(namecli, write):
    def run(gold, results, *arguments, code=0):
        return namecli("evaluate", write("gold", gold).name, *arguments, stdin=results, code=code)

    return run


def naive_pairs(gold, found):
    """Tries every way to pair the first gold span, and leaving it alone."""
    if not gold:
        return 0
    first, *rest = gold
    ways = (
        1 + naive_pairs(rest, found - {span})
        for span in found
        if span.match_id == first.match_id and span.start < first.end and first.start < span.end
    )
    return max([naive_pairs(rest, found), *ways])


@pytest.mark.parametrize("ids", ["a", "ab"])
def test_overlap_makes_as_many_pairs_as_possible(ids):
    rng = random.Random(1)

    def spans():
        starts = rng.choices(range(14), k=rng.randint(0, 6))
        return {Span(at, at + rng.choice([1, 1, 2, 3, 9]), rng.choice(ids)) for at in starts}

    for _ in range(2000):
        gold, found = spans(), spans()
        assert overlapping_pairs(gold, found) == naive_pairs(gold, found), (gold, found)


@pytest.mark.parametrize(
    ("gold", "flags", "counts"),
    [
        (GOLD, [], "451"),
        (GOLD, ["--spans", "overlap"], "452"),
        (PLACES, ["--spans", "exact"], "442"),
        (PLACES, ["--spans", "overlap"], "443"),
        (RUN, [], "555"),
    ],
)
def test_what_counts(evaluate, gold, flags, counts):
    found = evaluate(gold, RUN, *COUNTS, *flags)
    assert (found.columns("value"), found.err) == (list(counts), "")


def test_the_default_measures_and_a_floor(evaluate):
    assert evaluate(GOLD, RUN, "--fail-under", "retrieved=5", "--fail-under", "f1=0.3", code=3) == (
        "measure,value\nprecision,0.2000\nrecall,0.2500\nf1,0.2222\nrelevant-retrieved,1\n"
        "retrieved,5\n",
        "namecli: f1 is 0.2222, under 0.3\n",
    )


def test_per_query_goes_by_document_and_floors_by_total(evaluate):
    flags = "--per-query", "-m", "precision", "--fail-under"
    found = evaluate(PLACES, RUN, *flags, "recall=0.6", code=3)
    assert found.out == (
        "document,measure,value\nd,precision,0.6667\ne,precision,0.0000\nother,precision,0.0000\n"
    )
    found = evaluate(PLACES, RUN, *flags, "recall=0.5", "--format", "jsonl")
    first = json.loads(found.out.splitlines()[0])
    assert first == {"document": "d", "measure": "precision", "value": 0.6667}


@pytest.mark.parametrize("format", ["csv", "tsv", "jsonl"])
def test_the_output_of_extract(namecli, write, evaluate, format):
    names = write("names.csv", "id,name\na,Ann Leeson\nb,Robert Kimball\n")
    text = "Nobody.\nAsk Ann Leesen or Bob Kimball.\n"
    run = namecli("extract", names, "--lines", "--format", format, stdin=text).out
    gold = "document,start,end,match_id\n2,4,14,a\n2,18,29,b\n"
    assert evaluate(gold, run, *COUNTS).columns("value") == ["2", "1", "1"]


@pytest.mark.parametrize(
    ("gold", "run", "notice"),
    [
        (GOLD, "", "holds no results"),
        (GOLD, HEADER, "holds no results"),
        ("document,start,end\nd,,\n", RUN, "holds no right spans"),
        ("document,start,end,match_id\nd,0,7,1\n", RUN, "share no match ids ('1' against 'a', "),
        ("document,start,end\nd,1,2\nd,1.0,2e+00\n", RUN, "line 3: a repeated span counts once"),
    ],
)
def test_notices(evaluate, gold, run, notice):
    found = evaluate(gold, run, "-m", "f1")
    assert found.columns("value") == ["0.0000"]
    assert notice in found.err


@pytest.mark.parametrize(
    ("gold", "run", "message"),
    [
        ("document,start,end\n1,0,7\n", RUN, "share no documents ('1' against 'd', 'other')"),
        ("document,start,end\n", RUN, "gold: no spans"),
        ("doc,start,end\nd,0,7\n", RUN, "no column 'document'"),
        (PLACES + "d,-1,7\n", RUN, "gold, line 7: the start '-1'"),
        (PLACES + "d,1,\n", RUN, "gold, line 7: the end ''"),
        (PLACES + "d,7,7\n", RUN, "gold, line 7: the end 7 is not after"),
        (PLACES + ",0,7\n", RUN, "gold, line 7: the document is empty"),
        (GOLD + "d,1,7,\n", RUN, "gold, line 7: the match_id is empty"),
        (GOLD, PLACES, "standard input: no column 'match_id'"),
        (GOLD, "query_id,match_id,score\n1,a,1\n", "no column 'document'"),
        (GOLD, "1 Q0 a 1 0.5 x\n", "a TREC run, but GOLD holds spans"),
    ],
)
def test_bad_data_gets_one_line(evaluate, gold, run, message):
    found = evaluate(gold, run, code=1)
    assert message in found.err
    assert (found.out, found.err.count("\n")) == ("", 1)


@pytest.mark.parametrize(
    ("gold", "flags", "message"),
    [
        (GOLD, ["-m", "map"], "map needs ranks or scores"),
        (GOLD, ["--fail-under", "auc=0.5"], "auc needs ranks or scores"),
        (GOLD, ["--symmetric"], "gold holds spans"),
        (GOLD, ["--score-column", "distance"], "does not apply to spans"),
        ("query_id,match_id\n1,a\n", ["--spans", "exact"], "--spans needs"),
        ("match,score\n1,0.5\n", ["--spans", "overlap"], "--spans needs"),
    ],
)
def test_bad_usage(evaluate, gold, flags, message):
    assert message in evaluate(gold, RUN, *flags, code=2).err
