"""The job counts what `match` would find. Edit distance serves, since its results are certain."""

import re
from html import unescape

import pytest

from namecli.matching.selection import Selection
from namecli.runtime.errors import DataError, OptionError
from namecli.runtime.settings import Settings
from namecli.store.reference import Reference
from namecli.stress_testing import job
from namecli.stress_testing.alterations import ALTERATIONS
from namecli.stress_testing.floors import Floor, Limits
from namecli.stress_testing.parties import ListedName
from namecli.stress_testing.plan import Plan
from namecli.stress_testing.report.page import render
from namecli.stress_testing.shares import Share
from namecli.stress_testing.trials import make_trials
from namecli.tables.layout import ReadOptions
from namecli.tables.reader import Table
from namecli.tables.records import ColumnChoice, Picker
from namecli.tables.streams import Source

LIST = """id,name,kind
1,Olga Mikhailovna Drazhenko,person
2,Margaret Anne Colefax,Individual
3,Norvex Logistics LLC,organisation
4,SEA HERON,vessel
"""


@pytest.fixture
def stress(write):
    def run(content, *only, settings=None, aliases=(), innocents=None, top=None, **more):
        choice = ColumnChoice(aliases=aliases)
        listed = Reference.open(write("list.csv", content), ReadOptions(), choice, None, True)
        with Source(write("innocents.csv", innocents or "name\n")) as source:
            table = Table(source, ReadOptions())
            files = [(table, Picker.resolve(table.header, ColumnChoice()))] if innocents else []
            chosen = settings or Settings(max_distance=1), Selection(top=top)
            return job.stress(listed, *chosen, Plan.of(only, (), 2000, 1), innocents=files, **more)

    return run


def test_shares_and_totals_leave_out_the_control(stress):
    outcome = stress(LIST, "unaltered", "letter-deleted", "middle-dropped", "vessel-prefix")
    assert outcome.shares == [
        ("person", "unaltered", 2, 2),
        ("person", "letter-deleted", 2, 2),
        ("person", "middle-dropped", 2, 0),
        ("person", "all", 4, 2),
        ("organisation", "unaltered", 1, 1),
        ("organisation", "letter-deleted", 1, 1),
        ("organisation", "all", 1, 1),
        ("vessel", "unaltered", 1, 1),
        ("vessel", "letter-deleted", 1, 1),
        ("vessel", "vessel-prefix", 1, 0),
        ("vessel", "all", 2, 1),
        ("all", "all", 7, 4),
    ]
    first = outcome.misses[0]
    assert (outcome.trials[first.number].altered, first.score) == ("Olga Drazhenko", 5385)


@pytest.mark.parametrize(("ids", "found"), [("11", 1), ("12", 0), ("  ", 0)])
def test_only_an_alert_on_the_same_party_counts(stress, ids, found):
    listed = "id,name,kind\n{},Margaret Anne Colefax,person\n{},Margaret Colefax,person\n"
    assert stress(listed.format(*ids), "middle-dropped").shares[0][2:] == (1, found)


def test_a_party_that_top_cuts_off_is_missed(stress):
    listed = "id,name\n1,Margaret Colefax\n2,Margaret Colefax\n"
    assert [stress(listed, "unaltered", top=top).shares[0].found for top in (None, 1)] == [2, 1]


def test_aliases_are_altered_and_have_the_kind_of_their_row(stress):
    listed = "name,aka,kind\nSEA HERON,GREY HERON;EGRET,vessel\nNorvex,,organisation\n"
    outcome = stress(listed, "unaltered", aliases=["aka"])
    assert [share[::2] for share in outcome.shares] == [("organisation", 1), ("vessel", 3)]
    assert not outcome.misses


def test_names_of_no_known_kind(stress, notices):
    listed = "name,kind\nMargaret Anne Colefax,\nSEA HERON,vessel\n"
    as_people = stress(listed, "title", settings=Settings(max_distance=1, kind="person"))
    assert (as_people.shares[0][:3], notices) == (("person", "title", 1), [])
    assert [s.kind for s in stress(listed, "unaltered").shares] == ["vessel", "unknown"]
    assert "1 of 2 rows do not say what kind" in notices[0]
    with pytest.raises(DataError, match="no name that these alterations apply to"):
        stress(listed, "title")


def test_several_batches_and_threads(stress):
    """Every third party has the shortened name as an alias."""
    words = [f"{a}{b}{c}" * 2 for a in "bcdfghjklmn" for b in "aeiouprstv" for c in "bcdfghjklm"]
    rows = [f"{i},Ana Isabel {word},person\n" for i, word in enumerate(words)]
    rows += [f"{i},Ana {word},person\n" for i, word in enumerate(words) if i % 3 == 0]
    outcome = stress("id,name,kind\n" + "".join(rows), "middle-dropped", jobs=2)
    assert [miss.number for miss in outcome.misses] == [i for i in range(1100) if i % 3]


def test_a_sample_depends_on_the_seed_and_not_on_the_other_rows():
    names = [f"Olga Drazhenko {a}{b}" for a in "abcdefghij" for b in "abcdefghij"]

    def sample(names, seed, alteration="letter-replaced"):
        listed = [ListedName(i, name, "person") for i, name in enumerate(names)]
        trials = make_trials(listed, [ALTERATIONS[alteration]], 10, seed)
        return {trial.listed.name: trial.altered for trial in trials}

    first = sample(names, 1)
    assert len(first) == 10
    assert sample(names[::-1], 1) == first == sample(sorted({*first, *names[:50]}), 1)
    assert len(first.keys() & sample(names, 2).keys()) < 5
    assert len(first.keys() & sample(names, 1, "case").keys()) < 5


def test_a_name_that_grows_past_the_limit_of_match_is_not_tried():
    names = [ListedName(0, "я" * 200, "person"), ListedName(1, "Иван", "person")]
    [trial] = make_trials(names, [ALTERATIONS["unicode-escapes"]], 10, 1)
    assert trial.listed.name == "Иван"


def test_false_alerts_count_names_and_not_matches(stress, notices):
    listed = LIST + "5,SEA HERONS,vessel\n"
    [alerts] = stress(listed, "case", innocents="id,name\n1,Sea Heron\n2,Jo Lee\n3,\n").false_alerts
    assert (alerts.share[2:], alerts.per_thousand) == ((2, 1), 500)
    assert alerts.strongest == [(10_000, "Sea Heron", 3)]
    assert "no usable name in 1 of 3 rows" in notices[0]
    with pytest.raises(DataError, match="no names to count false alerts on"):
        stress(LIST, "case", innocents="id,name\n1,\n")


def test_wilson_intervals():
    assert Share("", "", 100, 90).interval == pytest.approx((0.8256, 0.9448), abs=1e-4)
    assert Share("", "", 10, 10).interval == pytest.approx((0.7225, 1), abs=1e-4)


@pytest.mark.parametrize(
    ("floor", "failing"),
    [
        ("0.6", []),
        ("0.7", ["all, all"]),
        ("person=0.5", []),
        ("person=0.51", ["person, all"]),
        ("letter-deleted=1", []),
        ("each=0.1", ["person, middle-dropped"]),
        ("aircraft=0", ["aircraft"]),
    ],
)
def test_floors(stress, floor, failing):
    shares = stress(LIST, "letter-deleted", "middle-dropped").shares
    failures = Limits([Floor.parse(floor)], None).failures(shares, [])
    assert [failure.split(":")[0] for failure in failures] == failing


@pytest.mark.parametrize("floor", ["95", "nan", "most", "people=0.9", "person="])
def test_bad_floors(floor):
    with pytest.raises(OptionError, match="--fail-under"):
        Floor.parse(floor)


def cells(page, label):
    row = re.search(rf"<tr><td>(?:<b>)?{re.escape(label)}<.*", page)[0]
    return [unescape(re.sub("<.*?>", " ", cell)).split() for cell in row.split("<td>")[2:]]


def test_the_report_has_a_curve_below_the_threshold_and_escapes_names(stress):
    listed = LIST + "<b>,Eva <script>ana Lee,person\n"
    settings = Settings(scorer="levenshtein", min_score=0.8)
    options = {"settings": settings, "innocents": "name\nSea Hero\nSea Her\nJo\n"}
    outcome = stress(listed, "middle-dropped", wants_curve=True, **options)
    page = render(outcome, "-").decode()
    assert cells(page, "middle-dropped") == [["0.0%", "0.0–56.2;", "0", "of", "3"]]
    assert cells(page, "person, % found")[:2] == [["33.3"], ["0.0"]]
    assert "<td>666.7</td><td>333.3</td><td>0.0</td>" in page
    assert "Eva &lt;script&gt;ana Lee" in page
    assert "<script" not in page
    assert "through a pipe" in page


def test_alterations_that_trained_the_model_are_marked_and_totalled_apart(stress, monkeypatch):
    for name, is_trained in (("case", True), ("hyphens", False)):
        monkeypatch.setitem(ALTERATIONS, name, ALTERATIONS[name]._replace(is_trained=is_trained))
    by_model = stress(LIST, "case", "hyphens", settings=Settings())
    assert by_model.shares[-2:] == [("all", "all", 8, 8), ("all", "untrained", 4, 4)]
    assert "<b>case*</b>" in render(by_model, "-").decode()
    by_edits = stress(LIST, "case", "hyphens")
    assert by_edits.shares[-1].alteration == "all"
    assert "<b>case</b>" in render(by_edits, "-").decode()


def test_a_miss_has_the_score_that_match_gives_by_the_listed_kind(stress):
    content = "id,name,kind\n1,Drazhenko,person\n2,MARGARET COLEFAX,vessel\n"
    only = "letter-replaced", "vessel-prefix", "voyage"
    found = stress(content, *only, settings=Settings(min_score=0.01))
    missed = stress(content, *only, settings=Settings(min_score=1))
    assert len(missed.misses) > 3
    assert [m.score for m in missed.misses] == [found.scores[m.number] for m in missed.misses]
