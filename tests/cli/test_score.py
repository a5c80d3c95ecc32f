"""`namecli score`, and the options of `match` that belong to the papers' methods."""

import json

import pytest

CMUDICT = (
    ";;; comment\nLAYTON  L EY1 T AH0 N\nLEIGHTON  L EY2 T AH0 N\nLEIGHTON(1)  L AY1 T AH0 N\n"
)
TABLE = "name;Pronunciation\nLayton;l eɪ t ə n\nLeighton;ˈl eɪ . t ə n\n"


def test_the_match_rating_examples(namecli):
    pairs = "left,right\nByrne,Boern\nSmith,Smyth\nCatherine,Kathryn\nMarieHelene,Mar\nAnn,\n"
    result = namecli("score", "--scorer", "mra", stdin=pairs)
    assert result.columns("score") == ["0.8333", "0.8333", "0.6667", "0.0000", "0.0000"]
    assert result.err.endswith("no usable name in 1 of 5 rows: data row 5\n")


def test_rows_come_back_with_a_score(namecli):
    columns = "--left", "first", "--left", "last", "--right", "4"
    table = "id,first,last,alias\n007,Ann,Lee,ANNE LEE\n"
    result = namecli("score", "--scorer", "osa", *columns, stdin=table)
    assert result.out == "id,first,last,alias,score\n007,Ann,Lee,ANNE LEE,0.8750\n"
    assert "an id is no name" in namecli("score", "--scorer", "osa", stdin=table, code=1).err


def test_a_pair_taken_for_the_header_is_remarked_on(namecli):
    assert "--no-header" in namecli("score", "--scorer", "osa", stdin="Smith,Smyth\n").err


@pytest.mark.parametrize("lexicon", [CMUDICT, TABLE])
def test_an_index_keeps_its_lexicon(lexicon, namecli, write):
    path = write("lexicon.txt", lexicon)
    options = "--scorer", "pronunciation", "-k", "0", "--lexicon", path
    namecli("index", write("names.txt", "Leighton\nLawton\n"), "-o", "a.idx", *options)
    path.unlink()
    result = namecli("match", "a.idx", stdin="layton\n")
    assert (result.columns("match", "distance"), result.err) == ([("Leighton", "0")], "")


def test_a_model_that_has_no_effect_is_remarked_on(namecli, write):
    options = "--scorer", "osa", "--lexicon", write("l.txt", CMUDICT).name
    assert "l.txt is ignored" in namecli("score", *options, stdin="left,right\n").err


def test_a_bad_lexicon_line_is_named(namecli, write):
    options = "--scorer", "pronunciation", "--lexicon", write("l.txt", "ANN  AE N\nBOB\n")
    assert "l.txt, line 2" in namecli("score", *options, code=1).err


def test_a_tree_counts_its_own_calls(namecli, write):
    names = write("names.txt", "anna\nanne\nbob\nrobert\nroberta\n")
    namecli("match", names, "-k1", "--filter", "bktree", "--stats", "s.json", stdin="ann")
    assert json.loads(names.with_name("s.json").read_text())["internal_metric_calls"] >= 1


def test_a_trec_run_has_no_ties(namecli, write):
    names = write("names.csv", "id,name\na,jan\nb,jen\nc,jon\n")
    assert namecli("match", names, "-k1", "--format", "trec", stdin="jon").out == (
        "1 Q0 c 1 1.0000000 namecli\n1 Q0 a 2 0.6667000 namecli\n1 Q0 b 3 0.6666999 namecli\n"
    )
    spaced = namecli("match", names, "-k1", "--format", "trec", stdin="id,name\nq 1,jon", code=1)
    assert "holds a space" in spaced.err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--scorer", "none"], "needs a --filter"),
        (["--scorer", "mra", "-k", "1"], "use --min-score"),
        (["--scorer", "fusion", "--filter", "bktree"], "needs -k"),
        (["-k1", "--filter", "overlap"], "needs --scorer fusion"),
        (["-k1", "--filter", "etk"], "needs --model"),
    ],
)
def test_options_that_do_not_go_together(options, message, namecli, write):
    assert message in namecli("match", write("a.txt", "Ann"), *options, code=2).err


def test_a_trec_run_has_each_pair_of_ids_once_with_its_best_score(namecli, write):
    names = write("names.csv", "id,name\na,jan\nb,jen\na,jon\n")
    queries = "id,name\nq,jin\n" + "other,xxxxx\n" * 3000 + "q,jon\n"
    result = namecli("match", names, "-k1", "--format", "trec", "--stats", "s", stdin=queries)
    assert result.out == "q Q0 a 1 1.0000000 namecli\nq Q0 b 2 0.6667000 namecli\n"
    assert json.loads(names.with_name("s").read_text())["matches"] == 2


def test_a_query_id_that_trec_eval_would_skip_is_refused(namecli, write):
    names = write("names.csv", "id,name\n#1,jon\n")
    result = namecli("match", names, names, "-k1", "--format", "trec", code=1)
    assert (result.out, "'#1' starts with #" in result.err) == ("", True)
