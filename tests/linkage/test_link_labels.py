"""`--labels` and `--review`."""

import openpyxl
import pytest
from linkage_samples import CENSUS, PEOPLE, REGISTER, groups, rows_of, text_of, without


@pytest.fixture
def labels(write):
    def option(*lines, name="labels.csv"):
        return "--labels", write(name, "\n".join(["query_id,match_id,label", *lines])).name

    return option


def together(result, *ids):
    clusters = dict(result.columns("id", "cluster_id"))
    return len({clusters[id] for id in ids}) == 1


def test_labels_bind_both_ways(run, people, labels):
    result = run("dedupe", people, *labels("d1,c1,1", "b1,b2,0", "a1,a2,"), "--explain")
    assert groups(result) == ["a1 a2 a3", "b1", "c1 d1", "b2"]
    assert result.rows[3]["score"] == "1.0000"
    assert result.rows[3]["explanation"].endswith("labelled a match")


def test_no_third_row_bridges_a_pair_that_is_labelled_0(run, people, labels):
    assert not together(run("dedupe", people, *labels("a1,a2,no")), "a1", "a2")


def test_a_label_overrules_must_agree(run, people, labels):
    assert together(run("dedupe", people, *labels("c1,d1,1"), "--must-agree", "dob"), "c1", "d1")


def test_a_label_parts_identical_rows(run, write, labels):
    path = write("a.csv", PEOPLE + "c2,Greta Lindqvist,1955-07-30,7 Quay Street,BS1 4DB\n")
    assert together(run("dedupe", path), "c1", "c2")
    assert not together(run("dedupe", path, *labels("c2,c1,0")), "c1", "c2")


def test_a_label_joins_a_nameless_row(run, write, labels):
    path = write("a.csv", PEOPLE + "x,,1955-07-30,,\n")
    assert together(run("dedupe", path, *labels("x,c1,1")), "x", "c1")


def test_chains_hold_across_files_and_through_rows_that_have_left(run, people, labels):
    first = labels("c1,gone,1", "b1,lost,1", name="april.csv")
    result = run("dedupe", people, *first, *labels("gone,d1,1", "lost,b2,0", "a1,a2,1"))
    assert groups(result) == ["a1 a2 a3", "b1", "c1 d1", "b2"]
    assert "labels.csv: 2 of 3 labelled pairs have a row that is not in the list" in result.err


def test_a_contradiction_names_each_file_and_line(run, people, labels):
    first = labels("b1,b2,1", "a1,a2,1", name="april.csv")
    result = run("dedupe", people, *first, *labels("a2,a3,1", "a3,a1,0"), code=1)
    assert (result.out, result.err.count("\n"), result.err.count(", line ")) == ("", 1, 3)
    for place in ("april.csv, line 3 (a1 = a2)", "labels.csv, line 2", "line 3 (a3 ≠ a1)"):
        assert place in result.err


@pytest.mark.parametrize(
    ("line", "message"),
    [("a1,a2,maybe", "line 2: the label 'maybe'"), ("a1,,1", "line 2: a labelled pair needs")],
)
def test_a_bad_label_is_refused(line, message, run, people, labels):
    assert message in run("dedupe", people, *labels(line), code=1).err


def test_an_id_that_two_people_have_is_refused_in_a_label(run, write, labels):
    path = write("a.csv", PEOPLE.replace("d1,", "c1,"))
    assert (
        "line 2: several rows have the id 'c1'"
        in run("dedupe", path, *labels("c1,b1,1"), code=1).err
    )


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("c1,", "x,").replace("b2,", "c1,"),
        lambda text: text.replace("a1,", "c1,"),
        lambda text: text.replace("c1,", ","),
        lambda text: text.replace("Lindqvist,1955-07-30", "Lindqvist,1955-07-31"),
    ],
    ids=["renumbered", "shared", "blank", "edited"],
)
def test_the_shown_cells_keep_a_label_with_its_row(change, run, write):
    seen = "query_id,match_id,label,query_name,query_dob\nc1,d1,1,Greta Lindqvist,1955-07-30\n"
    result = run("dedupe", write("a.csv", change(PEOPLE)), "--labels", write("seen.csv", seen))
    assert groups(result, "name")[-1] == "Greta Lindqvist Paolo Ferrante"


def test_a_label_does_not_pass_to_the_next_holder_of_an_id(run, people, write):
    seen = write("seen.csv", "query_id,match_id,label,query_name\nc1,d1,1,Hana Novakova\n")
    result = run("dedupe", people, "--labels", seen)
    assert not together(result, "c1", "d1")
    assert "not in the list now" in result.err


DOUBTFUL = PEOPLE + "c2,G Lindqvist,,,\nd2,Paolo Ferrante,1964-02-25,,\n"


def test_a_review_workbook_is_filled_in_and_read_back(run, write, tmp_path):
    path = write("a.csv", DOUBTFUL)
    before = run("dedupe", path, "--review", "review.xlsx")
    book = openpyxl.load_workbook(tmp_path / "review.xlsx")
    header, first, *_ = book.active.iter_rows()
    assert [cell.value for cell in header[:6]] == [
        *("query_id", "match_id", "score", "label", "query_name", "match_name")
    ]
    ids = first[0].value, first[1].value
    first[3].value = answer = int(not together(before, *ids))
    book.save(tmp_path / "seen.xlsx")
    after = run("dedupe", path, "--labels", "seen.xlsx", "--review", "next.csv")
    assert (together(after, *ids), after.err) == (answer, "")
    asked = rows_of((tmp_path / "next.csv").read_text())
    assert ids not in [(row["query_id"], row["match_id"]) for row in asked]


def test_labels_follow_their_rows_in_a_list_without_ids(run, write, tmp_path):
    rows = rows_of(without("id", DOUBTFUL))
    run("dedupe", write("a.csv", text_of(rows)), "--review", "review.csv")
    first = rows_of((tmp_path / "review.csv").read_text())[0]
    ends = [len(rows) - int(first[f"{side}_id"]) for side in ("query", "match")]
    for answer in (0, 1):
        seen = write("seen.csv", text_of([{**first, "label": answer}]))
        found = run("dedupe", write("a.csv", text_of(rows[::-1])), "--labels", seen)
        assert len({found.columns("cluster_id")[end] for end in ends}) == 2 - answer


@pytest.fixture
def join(run, write):
    paths = write("register.csv", REGISTER), write("census.csv", CENSUS)
    return lambda *options, **more: run("join", *paths, *options, **more)


def test_labels_bind_a_join(join, labels):
    result = join(*labels("q1,r2,0", "q2,r3,1", "q3,r5,1"))
    assert result.columns("match_id") == ["", "r3", "r5", "r1"]
    assert result.columns("status") == ["none", "match", "match", "match"]
    assert join(*labels("q3,r5,0")).columns("match_id", "status")[2] == ("r4", "match")


def test_a_labelled_match_takes_its_row_from_other_queries(join, labels):
    assert join(*labels("q2,r2,1"), "--one-to-one").columns("match_id")[:2] == ["", "r2"]


def test_contradictions_in_a_join(join, labels):
    assert "line 2 (q1 = r1); labels.csv, line 3" in join(*labels("q1,r1,1", "q1,r1,0"), code=1).err
    assert "only one match" in join(*labels("q1,r1,1", "q1,r2,1"), code=1).err
    shared = labels("q1,r1,1", "q2,r1,1")
    assert join(*shared).columns("match_id")[:2] == ["r1", "r1"]
    assert "only one match" in join(*shared, "--one-to-one", code=1).err


def test_a_review_of_a_join_asks_about_the_tie(join, tmp_path):
    join("--review", "review.csv")
    first = rows_of((tmp_path / "review.csv").read_text())[0]
    assert (first["query_id"], first["label"], first["match_name"]) == ("q3", "", "Paolo Ferrante")
