"""`namecli match` as a process."""

import gzip
import json
import random

import pytest
from helpers import EXAMPLES

LISTS = EXAMPLES / "watchlist.csv", EXAMPLES / "customers.csv"


def test_output_is_exact_and_nothing_else_is_printed(namecli):
    assert namecli("match", *LISTS, "-k", "1") == (
        "query_id,query,match_id,match,score,distance\n"
        "1010,Siobhan OHalloran,W09,Siobhán O'Halloran,1.0000,0\n"
        "1011,Lukasz Wroblewicz,W10,Łukasz Wróblewicz,1.0000,0\n",
        "",
    )


def test_empty_names_match_nothing_but_are_listed_as_unmatched(namecli, write):
    names = write("names.csv", "id,name\n1,\n2,--\n3,A\n")
    assert namecli("match", names, names, "-k", "2").columns("query_id", "match_id") == [("3", "3")]
    listed = namecli("match", names, names, "-k", "2", "--unmatched")
    assert listed.out.splitlines()[1:3] == ["1,,,,,", "2,--,,,,"]


def test_a_comma_in_a_semicolon_table_is_part_of_the_name(namecli, write):
    names = write("names.csv", "id;name\n1;Lee, Ann\n")
    assert namecli("match", names, "-k", "0", stdin="lee ann").columns("match") == ["Lee, Ann"]


@pytest.mark.parametrize(
    ("options", "stdin"),
    [
        (["--input-format", "lines"], "Lee, Ann\n"),
        (["--no-header"], "Lee Ann\n"),
        (["-d", ":"], "id:name\n1:Lee, Ann\n"),
    ],
)
def test_an_option_for_the_queries_does_not_garble_the_list(options, stdin, namecli, write):
    names = write("names.csv", "id,name\nn1,Lee Ann\n")
    assert namecli("match", names, "-k0", *options, stdin=stdin).columns("match_id") == ["n1"]


def test_the_locale_changes_nothing(namecli, write):
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    result = namecli("match", write("a.csv", "Müller"), "-k", "0", stdin="Müller", env=plain)
    assert result.out.endswith("\n1,Müller,1,Müller,1.0000,0\n")


def test_repeated_names_are_compared_once(namecli, write):
    names = write("names.csv", "Ann\nBob\nCy\nDee\nEd\nFlo\n" * 10_000)
    result = namecli("match", names, names, "-k", "1", "--top", "1", "--stats", "stats.json")
    assert result.columns("match_id") == list("123456") * 10_000
    stats = json.loads(names.with_name("stats.json").read_text())
    assert (stats["rows"], stats["matches"]) == (60_000, 60_000)
    assert 0 < stats["verifications"] <= stats["candidates"] < 5000
    assert stats["seconds"] > 0


def test_ties(namecli, write):
    arguments = "match", write("names.csv", "jan\njen\nbob\n"), "-k", "1", "--top", "1"
    assert namecli(*arguments, stdin="jon").columns("match") == ["jan"]
    assert namecli(*arguments, "--ties", stdin="jon").columns("match") == ["jan", "jen"]


@pytest.mark.parametrize(
    ("name", "query", "threshold", "kept"),
    [
        ("richardsen", "richardson", "0.9", 1),
        ("jan", "jon", "0.6667", 1),
        ("jan", "jon", "0.66671", 0),
    ],
)
def test_a_score_passes_as_printed(name, query, threshold, kept, namecli, write):
    arguments = "--scorer", "levenshtein", "--min-score", threshold
    assert len(namecli("match", write("a.csv", name), *arguments, stdin=query).rows) == kept


def test_self_join(namecli, write):
    names = write("names.csv", "name,zip\nAnn,01\nBob,02\nAnne,03\nann,04\n")
    result = namecli("match", names, "--self", "-k1", "--keep", "zip", "--keep-reference", "zip")
    assert result.columns("query_zip", "match_zip") == [("01", "04"), ("01", "03"), ("03", "04")]


def test_column_options(namecli, write):
    listed = write("listed.csv", "ref,First,Last,zip\nr1,Ann,Lee,01001\n")
    result = namecli(
        *("match", listed, "-k", "0", "-c", "2", "--id-column", "KEY", "--keep", "note"),
        *("--reference-column", "first", "--reference-column", "last"),
        *("--reference-id-column", "ref", "--keep-reference", "zip", "--format", "jsonl"),
        stdin="key\twho\tnote\nq1\tann lee\t=1+1\n",
    )
    assert json.loads(result.out) == {
        "query_id": "q1",
        "query": "ann lee",
        "match_id": "r1",
        "match": "Ann Lee",
        "score": 1,
        "distance": 0,
        "note": "=1+1",
        "zip": "01001",
    }


def test_the_format_and_compression_follow_the_extension(namecli, tmp_path):
    assert namecli("match", *LISTS, "-k", "1", "-o", "out.tsv.gz").out == ""
    written = gzip.decompress((tmp_path / "out.tsv.gz").read_bytes()).decode()
    assert written == namecli("match", *LISTS, "-k", "1", "--format", "tsv").out
    assert written.startswith("query_id\tquery\t")


def test_any_number_of_jobs_gives_the_same_bytes(namecli, write):
    rng = random.Random(1)
    names = write("a.csv", "\n".join("".join(rng.choices("abcdef", k=6)) for _ in range(6000)))
    first, second = (
        namecli("match", names, names, "-k1", "--jobs", n, env={"PYTHONHASHSEED": n}) for n in "15"
    )
    assert first == second
    assert len(first.rows) > 6000


def test_no_match_and_no_input_are_successes(namecli):
    for stdin in ("Nobody\n", ""):
        assert namecli("match", LISTS[0], "-k", "1", stdin=stdin).out.count("\n") == 1


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ((*LISTS, "--normalize", "fold"), 2, "takes no other --normalize"),
        ((*LISTS, "-k1", "--explain"), 2, "needs --scorer name"),
        ((*LISTS, "-k", "-1"), 2, "-k runs from 0"),
        ((*LISTS, "-k1", "--min-score", "90"), 2, "from 0 to 1"),
        ((*LISTS, "-k1", "--min-score", "nan"), 2, "from 0 to 1"),
        ((*LISTS, "-k1", "--ties"), 2, "needs --top"),
        ((*LISTS, "-k1", "--self"), 2, "takes no QUERIES"),
        ((*LISTS, "-k1", "--encoding", "hex"), 2, "no text encoding"),
        (("-", "-k1"), 2, "only one input"),
        ((*LISTS, "-k1", "-c", "nmae"), 1, "this list alone. Its columns: 1 'id', 2 'name'"),
        ((LISTS[0], "absent.csv", "-k1"), 1, "absent.csv: No such file"),
        ((".", "-k1"), 1, "Is a directory"),
        (("/dev/null", "-k1"), 1, "the file is empty"),
    ],
)
def test_errors_are_one_line(arguments, code, message, namecli):
    result = namecli("match", *arguments, code=code)
    assert message in result.err
    assert (result.out, result.err.count("\n")) == ("", 1)
