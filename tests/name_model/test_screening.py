"""Listed names are found however they are altered or wrapped, and shared wording makes no match."""

from random import Random

import invented
import pytest
from helpers import match

from namecli._native.core import Strings
from namecli.matching.scoring import explain_pairs, score_pairs
from namecli.name_model.model import TYPE
from namecli.runtime.settings import Settings
from namecli.store.models import Model, shipped_model

pytestmark = pytest.mark.xdist_group("screening")

FOUND = [
    ("Peter Brandt 80331", "Peter Brandt"),
    ("OlgaMikhailovnaDRAZHENKO", "DRAZHENKO, Olga Mikhailovna"),
    ("P4VEL DRAZHENKO", "Pavel Drazhenko"),
    # A digit at the edge of a word may be a number, so it is tried both ways.
    ("Ilse 8ergmann Quist", "Ilse Bergmann Quist"),
    ("Wolfgan9 Ha2elwood", "Wolfgang Hazelwood"),
    ("KOSTAL, Pave1", "Pavel Kostal"),
    ("8RAVURA", "BRAVURA"),
    ("Л0банцев 4еслав Игоревич", "Лобанцев Чеслав Игоревич"),
    ("TALMIRAIII", "TALMIRA III"),
    ("J.rgen Vollmert", "Jürgen Vollmert"),
    ("OAO Ve1mag", "OAO Velmag"),
    ("Ana Lopez", "LOPEZ MENDEZ, Ana Isabel"),
    ("Rafael Costa", "Rafael Veiga de Carvalho e Costa"),
    ("Omar al-Rami", "OMAR MOHAMED MAHDI AL-RIMI"),
    ("Felicia Tan", "Felicia Fang-Yi Tan"),
    ("Tomsk Electrical Plant", "TOMSKII ELEKTRICHESKII ZAVOD"),
    # Without spaces: in another order, in other scripts, in part, and with a legal form.
    ("KOLYVANOVSTEPAN", "Stepan Ilyich Kolyvanov"),
    ("ГромыхинОлегПетрович", "Олег Петрович Громыхин"),
    ("سامرخليلالدرويش", "سامر خليل الدرويش"),
    ("ILSEMARGARETHEVOSSBERG", "Ilse Vossberg"),
    ("LIMITEDLIABILITYCOMPANYVOLTREX", "Voltrex LLC"),
    ("NORTHLANDCENTRALMARINEENGINEERINGBUREAU", "Northland Central Marine Engineering Bureau"),
    ("ကျော်ဇင်ထက်", "Kyaw Zin Htet"),
    (r"\u041e\u041e\u041e \"\u0420\u0430\u0442\u0435\u043f\"", 'ООО "Ратеп"'),
    # In text whose wording is on no list.
    ("Sponsorship arrears owed Greta Lindqvist until further notice", "Greta Lindqvist"),
    ("Marine supplies owed Oskar Drazhenko trading services", "Oskar Ilyich Drazhenko"),
    ("Kvartalsvis 88412345 ersattning Quorvex Trading LLC tack", "Quorvex Trading LLC"),
    ("PAYMENT TO Military Unit 26165 REF 8831", "Military Unit 26165"),
    ("Xiaolojg Zhang", "Xiaolong Zhang"),
    ("Bartolomeu Xarkovskj", "Bartolomeu Markovski"),
    ("NII Voltrex", "Voltrex Scientific Research Institute"),
    ("Завод Хабаровский судостроительный", "Khabarovsk Shipbuilding Plant"),
]
NOT_FOUND = [
    (
        "Nauchno Proizvodstvennoe Obedinenie Volgatek",
        "Nauchno Proizvodstvennoe Obedinenie Seversvyaz",
    ),
    ("Andrey Nikolaevich Patrunov", "Andrey Nikolaevich Trunov"),
    ("Tom Pollard, 22 Acacia Avenue, Leeds", "Wendy Fitch, 22 Acacia Avenue, Leeds"),
    ("Talmar Ltd, 14 George Hartwell Street, London", "George Hartwell"),
    ("Norvex GmbH, Rue Victor Marchand 12, Lille", "Victor Marchand"),
    ("PAYMENT TO Bilal Ahmed Karmani REF 1234", "Omar Ahmed Karmani"),
    ("Norvik Channel4 Ltd", "Norvik Channel5 Ltd"),
    ("Military Unit 74455", "Military Unit 26165"),
    ("Valentina Kolyvanova", "Valentin Kolyvanov"),
    ("Yusof bin Hashim", "Hashim bin Yusof"),
    ("Abdul Rahman Karmani", "Abdul Rahim Karmani"),
    ("Halvern Small Cap Value Fund", "Halvern Small Cap Growth Fund"),
]
PAIRS = FOUND + NOT_FOUND


def score(left, right, settings=Settings()):  # noqa: B008
    return score_pairs(Strings([left]), Strings([right]), settings)[0] / 10_000


@pytest.fixture(scope="module")
def matched():
    """The rows that each pair's left side matches, among the right sides and 20,000 others."""
    rng = Random(0)
    words = [invented.word(rng) for _ in range(8000)]
    others = [" ".join(rng.sample(words, rng.choice([2, 3]))) for _ in range(20_000)]
    left, right = zip(*PAIRS, strict=True)
    return {found[:2] for found in match([*right, *others], left)}


@pytest.mark.parametrize("pair", PAIRS, ids=[left for left, _ in PAIRS])
def test_a_pair_in_a_long_list(pair, matched):
    assert ((PAIRS.index(pair),) * 2 in matched) == (pair in FOUND)
    assert score(*pair) == score(*reversed(pair))


def test_a_name_of_common_words_is_found_in_a_longer_one():
    rng = Random(2)
    forms = ["{} Institute", "{} Institute of {}", "{} Economics", "{} School of Economics"]
    others = [rng.choice(forms).format(invented.word(rng), invented.word(rng)) for _ in range(3000)]
    listed, query = ["Institute of Economics", *others], ["Yangon Institute of Economics"]
    assert score(listed[0], query[0]) >= 0.5
    assert (0, 0) in {found[:2] for found in match(listed, query)}


def test_sure_noise_leaves_the_score_of_a_name_as_it_was():
    rng = Random(1)
    names = [f"{invented.word(rng)} {invented.word(rng)}" for _ in range(100)]
    listed = Strings(invented.mistyped(name, rng) for name in names)
    plain = score_pairs(Strings(names), listed, Settings()).clip(max=9999)
    wrapped = Strings(f"PAYMENT TO {name} REF 4471902" for name in names)
    assert (score_pairs(wrapped, listed, Settings()) >= plain).all()
    assert (plain > 5000).sum() > 80


@pytest.mark.parametrize(
    ("left", "right", "explanation"),
    [
        (
            "VOSSBERGILSE",
            "Ilse Beth Vossberg",
            "VOSSBERGILSE ~ Ilse Vossberg (joined); Beth (only in match)",
        ),
        (
            "Sponsorship arrears owed Greta Lindqvist 88412345 and more",
            "Greta Lindqvist",
            "Greta = Greta; Lindqvist = Lindqvist;"
            " Sponsorship arrears owed (text around the name in query);"
            " 88412345 and more (text around the name in query)",
        ),
    ],
)
def test_an_explanation_names_the_pieces_and_the_text(left, right, explanation):
    assert explain_pairs(Strings([left]), Strings([right]), Settings()).tolist() == [explanation]


def test_the_listed_kind_tells_a_vessel_from_a_company(namecli, write):
    listed = write(
        "list.csv", "id,name,kind\nv,TALMAR,vessel\no,Quorvex,organisation\nw,OSTRAVEL III,vessel\n"
    )
    queries = {
        "Talmar Therapeutics Inc": False,
        "Talmar Inc": False,
        "Greta Talmar": False,
        "M/V TALMAR": True,
        "TALMQR": True,
        "Port dues Talmar Rotterdam": True,
        "Quorvex Inc": True,
        "OSTRAVELIII": True,
    }
    result = namecli("match", listed, stdin="name\n" + "\n".join(queries))
    assert set(result.columns("query")) == {query for query, is_hit in queries.items() if is_hit}
    ignored = namecli("match", listed, "--kind-column", "none", stdin="name\nTalmar Inc")
    assert ignored.columns("match_id") == ["v"]


def test_a_model_without_the_revised_rules_uses_none_of_them():
    data = shipped_model(TYPE).data
    rules = {key: rule for key, rule in data["rules"].items() if key != "revised"}
    earlier = Settings(models=(Model(TYPE, "earlier", data | {"rules": rules}),))
    glued = "KOLYVANOVSTEPAN", "Stepan Ilyich Kolyvanov"
    assert score(*glued, earlier) < 0.5 < score(*glued)
    assert score("PAYMENT TO Peter Brandt", "Peter Brandt", earlier) == 0.9999
