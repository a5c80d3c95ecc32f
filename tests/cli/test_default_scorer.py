"""The default scorer and `train scorer`, as processes."""

import pytest
from helpers import EXAMPLES

LISTS = EXAMPLES / "watchlist.csv", EXAMPLES / "customers.csv"


def test_with_no_flags_the_example_lists_give_the_gold_pairs(namecli):
    result = namecli("match", *LISTS)
    assert result.out.startswith("query_id,query,match_id,match,score\n")
    assert result.err == ""
    namecli("evaluate", EXAMPLES / "gold.csv", "--fail-under", "f1=1", stdin=result.out)


def test_explanations_come_last_and_are_empty_for_the_unmatched(namecli):
    options = "--explain", "--unmatched", "--keep-reference", "program"
    result = namecli("match", LISTS[0], *options, stdin="Peggy Colefax\nNobody Else\n")
    assert result.out.splitlines()[0].endswith(",score,program,explanation")
    assert result.columns("explanation") == ["Peggy ~ Margaret (nickname); Colefax = Colefax", ""]


def test_training_teaches_spellings_and_policy(namecli, write):
    surnames = ["Okafor", "Lindqvist", "Haddad", "Moreau", "Tanaka", "Petrov", "Silva", "Novak"]
    rows = [
        row
        for name in surnames
        for row in (f"Sjir {name},Gerardus {name},1", f"J. {name},John {name},0") * 8
    ]
    data = write("reviewed.csv", "\n".join(["left,right,match", *rows]))
    report = namecli("train", "scorer", data, "-o", "my.model")
    assert report.out == ""
    assert "before: 0 of 64 matches found, 64 of 64 others raised" in report.err
    assert "after, cross-validated: 64 of 64 matches found" in report.err
    unseen = "left,right\nSjir Jansen,Gerardus Jansen\nM. Kowalczyk,Maria Kowalczyk\n"
    before, after = (
        list(map(float, namecli("score", *options, stdin=unseen).columns("score")))
        for options in ([], ["--model", "my.model"])
    )
    assert before[0] < 0.5 < after[0]
    assert before[1] > 0.5 > after[1]

    namecli("index", LISTS[0], "--model", "my.model", "-o", "a.idx")
    assert namecli("match", "a.idx", LISTS[1]) == namecli("match", *LISTS, "--model", "my.model")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("left,right,match\nAnn,Anne,1\nAnn,Bob,maybe\n", "line 3: the label 'maybe'"),
        ("left,right,match\nAnn,Anne,1\n", "both pairs labelled 1 and pairs labelled 0"),
        ("left,right\nAnn,Anne\n", "--label-column"),
        ("", "empty"),
    ],
)
def test_bad_training_data(table, message, namecli, tmp_path):
    assert message in namecli("train", "scorer", "-", "-o", "m", stdin=table, code=1).err
    assert not list(tmp_path.iterdir())


def test_an_explanation_goes_by_the_listed_kind(run, write):
    write("ours.csv", "name\nMV Peggy Colefax\nZed Quill\n")
    write("list.csv", "name,kind\n,person\nAnn Lee,person\nMARGARET COLEFAX,vessel\n")
    options = "--explain", "--unmatched", "--min-score", "0.005", "--filter", "none", "--top", "1"
    found = run("match", "list.csv", "ours.csv", *options).columns("explanation")
    assert "Peggy / MARGARET (conflict)" in found[0]
    found = run("match", "list.csv", "ours.csv", *options, "--kind-column", "none")
    assert "Peggy ~ MARGARET (nickname)" in found.columns("explanation")[0]
