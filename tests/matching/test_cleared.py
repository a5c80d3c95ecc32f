"""The cycle of review: `match --review`, labels, and `--cleared` on later nights."""

import csv

import openpyxl
import pytest

import namecli as api
from namecli.runtime.errors import DataError, OptionError

OTHERS = "".join(f"x{i},Filler {'abcdefghij'[i] * 5},19{i}5-0{i}-1{i},X\n" for i in range(1, 10))
QUERIES = "id,name,dob\n1,Ivo Orlik,1961-04-02\n2,Emily Hartwel,1994-06-14\n3,Zed Quux,\n"
EVIDENCE = "--evidence", "dob=born", "--per-id"


@pytest.fixture
def rows(tmp_path):
    return lambda name: [*csv.DictReader((tmp_path / name).read_text().splitlines())]


@pytest.fixture
def screen(in_process, write, rows):
    """Screens against a list with these dates of birth, and returns the ids that raise alerts."""
    write("q.csv", QUERIES)

    def run(*options, orlik="1930-11-30", hartwell="", notices=()):
        parties = f"w1,Ivo Orlik,{orlik},ARMS\nw2,Emily Hartwell,{hartwell},FRAUD\n"
        write("list.csv", f"id,name,born,program\n{parties}{OTHERS}")
        given = in_process("match", "list.csv", "q.csv", *options, "-o", "out.csv")
        assert [part in each for part, each in zip(notices, given, strict=True)] == [True] * len(
            given
        )
        return [row["query_id"] for row in rows("out.csv")]

    return run


def label(path, *labels):
    book = openpyxl.load_workbook(path)
    for row, value in enumerate(labels, 2):
        book.active.cell(row, 4).value = value
    book.save(path)


def test_the_workbook_has_both_records_side_by_side(screen, tmp_path):
    screen(*EVIDENCE, "--keep-reference", "program", "--unmatched", "--review", "a.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").active
    header, first, second = (dict(zip([c.value for c in sheet[1]], r, strict=True)) for r in sheet)
    assert [*header] == [
        *("query_id", "match_id", "score", "label", "query", "match", "query_dob", "match_born"),
        *("match_program", "name_score", "evidence_weight", "explanation"),
    ]
    shown = "match_id", "label", "query_dob", "match_born", "match_program", "evidence_weight"
    assert [first[h].value for h in shown] == ["w1", None, "1961-04-02", "1930-11-30", "ARMS", -3.5]
    fills = [row[h].fill.fgColor.rgb for row in (first, second) for h in ("match", "match_born")]
    assert fills == ["00000000", "FFFFD08A", "FFFFD08A", "FFFFF4DC"]
    assert (sheet.freeze_panes, str(sheet.data_validations.dataValidation[0].sqref)) == (
        "E2",
        "D2:D3",
    )


def test_cells_that_mean_the_same_are_not_marked(screen, tmp_path):
    screen(*EVIDENCE, "--review", "a.xlsx", orlik="2 Apr 1961; 1963", hartwell="14 Jun 1949")
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx").active["H2:H3"]
    assert [cell.fill.fgColor.rgb for (cell,) in cells] == ["00000000", "FFFFD08A"]


def test_in_the_workbook_only_a_label_of_0_clears(screen, tmp_path, rows):
    screen(*EVIDENCE, "--review", "a.xlsx")
    again = *EVIDENCE, "--cleared", "a.xlsx"
    assert screen(*again) == ["1", "2"]
    label(tmp_path / "a.xlsx", 0, 1)
    assert screen(*again, "--review", "b.csv") == ["2"]
    assert rows("b.csv")[0]["earlier_review"] == "labelled a true match"
    assert screen(*again, "--review", "b.csv", orlik="1961-04-02") == ["1", "2"]
    assert rows("b.csv")[0]["earlier_review"] == "cleared on weaker evidence"
    label(tmp_path / "a.xlsx", "maybe")
    with pytest.raises(DataError, match="line 2: the label 'maybe' is neither 1 nor 0"):
        screen(*again)


def test_a_true_match_outweighs_any_clearance_of_the_two_ids(screen, write):
    write("a.csv", "query_id,query,match_id,match\n1,Ivo Orlik,w1,Ivo Orlik\n")
    write("b.csv", "query_id,query,match_id,match,Label\n1.0,Ivo Orlik,w1,The Owl,Yes\n")
    assert screen("--cleared", "a.csv") == ["2"]
    assert screen("--cleared", "b.csv", "--cleared", "a.csv") == ["1", "2"]


@pytest.mark.parametrize(
    ("labels", "alerts", "said"),
    [
        (("", "false positive"), [], ()),
        (("1", "0"), ["1"], ()),
        (("true match", "false hit"), [], ["2 row(s), from line 2, are labelled neither 1 nor 0"]),
        (("1", ""), ["1"], ["1 row(s), from line 3, are labelled neither 1 nor 0"]),
    ],
)
def test_in_plain_output_every_row_clears_but_those_labelled_1(labels, alerts, said, screen, write):
    pairs = "1,Ivo Orlik,w1,Ivo Orlik,{}\n2,Emily Hartwel,w2,Emily Hartwell,{}\n".format(*labels)
    write("a.csv", "query_id,query,match_id,match,label\n" + pairs)
    agreeing = {"orlik": "1961-04-02", "notices": said}  # The file says nothing of evidence.
    assert screen(*EVIDENCE, "--cleared", "a.csv", **agreeing) == alerts


@pytest.mark.parametrize("explain", [(), ("--explain",)])
def test_a_pair_comes_back_when_its_evidence_grows(explain, screen, tmp_path):
    def clear(name, **born):
        screen(*EVIDENCE, *explain, **born)
        (tmp_path / "out.csv").rename(tmp_path / name)
        return "--cleared", name

    first, agreeing = clear("a.csv"), {"orlik": "1961-04-02", "hartwell": "1994-06-14"}
    assert screen(*EVIDENCE, *first, orlik="1931-10-29") == []
    assert screen(*first) == []
    assert screen(*EVIDENCE, *first, **agreeing) == ["1", "2"]
    assert screen(*EVIDENCE, *first, *clear("b.csv", **agreeing), **agreeing) == []
    # Identical names score 1 with no date at all, so only the explanation shows the weight then.
    blank = clear("c.csv", orlik="")
    assert screen(*EVIDENCE, *blank, orlik="1961-04-02") == ["1"] * len(explain)


def test_a_new_name_model_alone_brings_nothing_back(screen, write):
    header = "query_id,query,match_id,match,score,name_score\n"
    write("a.csv", header + '2,Emily Hartwel,w2,Emily Hartwell,"0,5100","0,5100"\n')
    assert screen(*EVIDENCE, "--cleared", "a.csv") == ["1"]


def test_another_row_of_a_cleared_party_comes_back_on_its_own_evidence(screen, tmp_path):
    screen("--evidence", "dob=born", "--explain")
    (tmp_path / "out.csv").rename(tmp_path / "a.csv")
    alias = "1930-11-30,ARMS\nw1,Iwo Orlik,{}"
    options = "--evidence", "dob=born", "--cleared", "a.csv"
    assert screen(*options, orlik=alias.format("1930-11-30")) == []
    assert screen(*options, orlik=alias.format("1961-04-02")) == ["1"]


def test_the_weights_of_a_fitted_model_are_compared_too(screen, in_process, tmp_path):
    screen(orlik="1961-04-02")
    in_process("join", "list.csv", "q.csv", "--evidence=dob=born", "--save-model=m", "-o", "j.csv")
    options = "--model", "m", "--min-score", "0.01"
    assert screen(*options, "--review", "a.xlsx", orlik="") == ["1", "2"]
    label(tmp_path / "a.xlsx", 0, 0)
    options += "--cleared", "a.xlsx", "--review", "b.xlsx"
    assert screen(*options, orlik="", hartwell="14 Jun 1994") == ["2"]
    born = openpyxl.load_workbook(tmp_path / "b.xlsx").active["H2"]
    assert (born.value, born.fill.fgColor.rgb) == ("14 Jun 1994", "00000000")


@pytest.mark.parametrize("more", [(), ("--one-to-one",)])
def test_unmatched_counts_each_query_s_cleared_pairs(more, screen, write, rows):
    write("a.csv", "query_id,query,match_id,match\n1101,Ivo Orlik,w1,Ivo Orlik\n")
    write("q.csv", "name\n" + "Zed Quux\n" * 1100 + "Ivo Orlik\nEmily Hartwel\n")
    screen("-k1", "--cleared", "a.csv", "--unmatched", *more)
    found = [(row["match_id"], row["cleared"]) for row in rows("out.csv")]
    assert found == [("", "0")] * 1100 + [("", "1"), ("w2", "0")]


def test_labels_count_in_the_python_api():
    listed = [{"id": "w1", "name": "Ivo Orlik"}, {"id": "w2", "name": "Ann Lee"}]
    first, second = api.link(listed, listed)
    earlier = [first | {"label": 1}, second | {"label": 0}]
    found = api.link(listed, listed, cleared=earlier, unmatched=True)
    assert [(row["match_id"], row["cleared"]) for row in found] == [("w1", 0), (None, 1)]


def test_clusters_have_no_pairs_to_review(in_process, write):
    with pytest.raises(OptionError, match="takes no --review"):
        in_process("match", write("q.csv", QUERIES), "--self", "--clusters", "--review", "a.csv")
