"""`--save-model` and `--model`, for `dedupe`, `join`, `match` and the API."""

from copy import deepcopy
from pathlib import Path

import pytest
from linkage_samples import CENSUS, CLUSTERS, PEOPLE, REGISTER, rows_of, text_of, without

import namecli
from namecli.store.models import Model

SAVED = Path(__file__).parent / "models" / "people.model"
"""It was fitted to `PEOPLE`, and stands for the files that users hold. Never write it again."""


def test_a_model_of_an_earlier_version_still_gives_the_right_clusters(run, people):
    result = run("dedupe", people, "--model", SAVED)
    assert (result.columns("cluster_id"), result.err) == (CLUSTERS, "")


@pytest.mark.parametrize("kind", ["households", "businesses"])
def test_dedupe_gives_the_same_bytes_with_its_saved_model(kind, run, population, tmp_path):
    arguments = "dedupe", population(kind, 300) / "records.csv", "--explain"
    fitted = run(*arguments, "--save-model", "a")
    assert run(*arguments, "--model", "a", "--save-model", "b") == fitted
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_join_streams_the_same_bytes_with_its_saved_model_and_in_shards(run, population):
    folder = population("census-join", 300)
    arguments = "join", folder / "names.csv", folder / "queries.csv", "--explain", "--top", 2
    fitted = run(*arguments, "--save-model", "a")
    assert run(*arguments, "--model", "a") == fitted
    header, *whole = fitted.out.splitlines()
    shards = [run(*arguments, "--model", "a", "--shard", f"{i}/2").out.splitlines() for i in (1, 2)]
    assert all(shard[0] == header and len(shard) > 100 for shard in shards)
    assert sorted(line for shard in shards for line in shard[1:]) == sorted(whole)


def test_shards_number_their_rows_as_the_whole_run_does(run, people, write):
    arguments = "join", people, write("a.csv", without("id", PEOPLE)), "--model", SAVED
    assert run(*arguments, "--shard", "2/3").columns("query_id") == ["2", "5"]


def test_a_model_keeps_what_labels_and_must_agree_taught_it(run, people, write):
    labels = write("labels.csv", "query_id,match_id,label\na1,a2,1\nb1,c1,0\n")
    arguments = "dedupe", people, "--labels", labels, "--explain"
    fitted = run(*arguments, "--must-agree", "dob", "--save-model", "a")
    assert run(*arguments, "--model", "a") == fitted


def test_a_model_holds_no_value_of_any_record():
    assert not any(word in SAVED.read_bytes().lower() for word in (b"tremblett", b"1980", b"ls6"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--shard", "1/2"], "need fitted weights"),
        (["--shard", "1/2", "--model", SAVED, "--one-to-one"], "--one-to-one takes all queries"),
        (["--model", SAVED, "--ignore", "dob"], "has chosen its columns"),
        (["--model", SAVED, "--must-agree", "id"], "does not compare that"),
    ],
)
def test_options_that_do_not_go_together(options, message, run, people):
    assert message in run("join", people, people, *options, code=2).err


def test_match_scores_its_pairs_with_the_model(run, people):
    result = run("match", people, "--self", "--model", SAVED, "--explain")
    pairs = {"".join(sorted(pair)) for pair in result.columns("query_id", "match_id")}
    assert (pairs, result.err) == ({"a1a2", "a1a3", "a2a3", "b1b2"}, "")
    assert all("dob: " in text and "prior" in text for text in result.columns("explanation"))
    assert "takes no" in run("match", people, people, "--model", SAVED, "-k1", code=2).err


def test_match_reads_the_name_from_the_columns_that_the_model_did(run, write):
    rows = [{**row, "holder": row["name"], "name": "Head Office"} for row in rows_of(REGISTER)]
    paths = write("a.csv", text_of(rows)), write("b.csv", CENSUS)
    run("join", *paths, "--reference-column", "holder", "--save-model", "m")
    assert run("match", *paths, "--model", "m").columns("match")[0] == "Robert Okonkwo"
    assert namecli.link(rows, rows_of(CENSUS), model="m")[0]["match"] == "Robert Okonkwo"


def test_the_api_honours_a_model_as_match_does(run, people, notices):
    rows = rows_of(PEOPLE)
    linked = namecli.link(rows, rows, model=SAVED)
    searcher = namecli.Searcher(rows, model=SAVED)
    assert [found for row in rows for found in searcher.search(row)] == linked
    assert [str(row["cluster_id"]) for row in namecli.cluster(rows, model=SAVED)] == CLUSTERS
    assert searcher.search("Greta Lindqvist")[0]["match_id"] == "c1"
    assert notices == []
    written = run("match", people, people, "--model", SAVED).columns("match_id", "score")
    assert [(row["match_id"], f"{row['score']:.4f}") for row in linked] == written


@pytest.mark.parametrize("command", ["dedupe", "join", "match"])
def test_a_missing_column_gets_one_line(command, run, write):
    paths = [write("a.csv", without("address", PEOPLE))] * (1 + (command != "dedupe"))
    result = run(command, *paths, "--model", SAVED, code=1)
    assert (result.out, result.err.count("\n")) == ("", 1)
    assert "no column 'address'" in result.err


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data.pop("m"),
        lambda data: data["u"].pop(),
        lambda data: data["u"][0].update(agrees=float("nan")),
        lambda data: data["u"][0].update(nonsense=0.5),
        lambda data: data["columns"][0].update(kind="colour"),
        lambda data: data["partners"].update(match=-1),
        lambda data: data["queries"].update(names={}),
        lambda data: data.update(entity="ship"),
    ],
)
def test_a_model_with_wrong_content_gets_one_line(damage, run, people, tmp_path):
    data = deepcopy(Model.load(SAVED).data)
    damage(data)
    with (tmp_path / "bad.model").open("wb") as file:
        Model.of("linkage", data).save(file.write)
    result = run("dedupe", people, "--model", "bad.model", code=1)
    assert (result.out, result.err.count("\n"), "bad.model" in result.err) == ("", 1, True)


def test_a_model_that_was_cut_short_gets_one_line(namecli, people, write):
    result = namecli("dedupe", people, "--model", write("a", SAVED.read_bytes()[:-40]), code=1)
    assert (result.out, result.err.count("\n")) == ("", 1)
