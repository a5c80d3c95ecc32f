"""The default scorer and its filter."""

import random

import pytest
from helpers import match, mutate, reference_of, through_index

from namecli._native.core import Strings
from namecli.matching.scoring import explain_pairs, score_pairs
from namecli.runtime.settings import Settings

GIVEN = [
    "John",
    "Jon",
    "Margaret",
    "Peggy",
    "Mohammed",
    "Muhamad",
    "Xiao Yu",
    "Xiaoyu",
    "J.",
    "Raj",
]
GIVEN += ["Rajdeep", "Abdul Rahman", "Abdurrahman", "Иван", "Kathryn", "Catherine", "Al", "Dr."]
FAMILY = ["Smith", "Smyth", "de la Cruz", "Delacruz", "al-Hakim", "Li", "Meyer", "Maier", "Petrov"]
FAMILY += ["Garcia Lopez", "Garcia", "Ivanovich Petroff", "Lee Jr", "Lee III", "Unit 7", "Wróbel"]


def people(count, seed):
    rng = random.Random(seed)

    def person():
        given, family = rng.choice(GIVEN), rng.choice(FAMILY)
        forms = [f"{given} {family}", f"{family}, {given}", f"{given} {rng.choice(GIVEN)} {family}"]
        return mutate(rng.choice([*forms, *forms, family]), rng.choice([0, 0, 1]), "aeklrs", rng)

    return [person() for _ in range(count)]


def scores(left, right):
    return (score_pairs(Strings(left), Strings(right), Settings()) / 10_000).tolist()


def score(left, right):
    return scores([left], [right])[0]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("Jon Smith", "John Smith"),
        ("J. Smith", "John Smith"),
        ("Kathryn Meyer", "Catherine Maier"),
        ("Peggy Cole", "Margaret Cole"),
        ("Abdul Rahman Saleh", "Abdurrahman Saleh"),
        ("Иван Щербаков", "Ivan Shcherbakov"),
        ("Nicolas Varela", "VARELA MOROS, Nicolas"),
        ("Xiao-Yu Chen", "Chen Xiaoyu"),
        ("张伟", "Wei Zhang"),
        ("Prof. Dr. Ludwig van der Berg", "Ludwig Vanderberg"),
        ("JC Dumoulin", "Jean-Claude Dumoulin"),
        ("AnnaKowalska", "Anna Kowalska"),
        ("Ann " + "x" * 30 + "a", "Ann " + "x" * 30 + "b"),
        ("Urvantsev", "Urwanzew"),
        ("Mohamed", "Muhammet"),
    ],
)
def test_matches(left, right):
    assert [found[:2] for found in match([right, "Bob Quigley"], [left])] == [(0, 0)]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("George Bell", "George Haddad"),
        ("Emma Dale", "EMMA LLC"),
        ("Mary Smith", "John Smith"),
        ("Smith", "John Smith"),
        ("J. S.", "John Smith"),
        ("Dr. Ann Lee", "Dr. Bob Lee"),
        ("Al Lindqvist", "Bo Lindqvist"),
        ("Unit 1204", "Unit 1205"),
        ("Smith", "Jones"),
    ],
)
def test_non_matches(left, right):
    assert score(left, right) < 0.5


@pytest.mark.parametrize(
    "pair", [("John A Smith", "John B Smith"), ("John Smith Jr", "John Smith Sr")]
)
def test_a_conflict_costs_more_than_an_omission(pair):
    assert score(*pair) < min(score(name, "John Smith") for name in pair) - 0.3


def test_a_rare_word_is_worth_more_than_a_common_one():
    assert score("J. Szczepaniak", "John Szczepaniak") > score("J. Williams", "John Williams")


def test_the_score_is_symmetric():
    left, right = people(4000, 1), people(4000, 2)
    left += ["a " * 40 + "b", "x" * 999 + "a"]
    right += ["a " * 40 + "c", "x" * 999 + "b"]
    found = scores(left, right)
    assert found == scores(right, left)
    assert sum(0.5 <= value < 1 for value in found) > 20


@pytest.mark.parametrize(
    ("left", "right", "is_identical"),
    [
        ("ANN LEE", "Ann-Lée", True),
        ("Lee, Ann", "Ann Lee", True),
        ("Acme Co", "Acme Company", True),
        ("張偉", "张伟", True),
        ("Lee Ann", "Ann Lee", False),
        ("Dr Ann Lee", "Ann Lee", False),
        ("Ann and Bob Lee", "Ann Lee", False),
        ("Иван Петров", "Ivan Petrov", False),
    ],
)
def test_the_score_is_1_only_for_the_same_words_in_the_same_order(left, right, is_identical):
    assert 0.5 < score(left, right) <= 1
    assert (score(left, right) == 1) == is_identical


def test_the_filter_keeps_what_a_full_scan_finds_and_an_index_agrees(notices):
    names, queries = people(600, 3), people(200, 4)
    every, kept = (match(names, queries, Settings(filters=(name,))) for name in ("none", "auto"))
    assert set(kept) <= set(every)
    assert len(kept) >= 0.98 * len(every) > 500
    assert [found[2] / 10_000 for found in kept] == scores(
        *zip(*((queries[query], names[row]) for query, row, *_ in kept), strict=True)
    )
    assert match(through_index(reference_of(names), Settings()), queries, batch_rows=7) == kept
    assert not notices


@pytest.mark.parametrize(
    ("left", "right", "explanation"),
    [
        ("Peggy Cole", "Cole, Margaret", "Peggy ~ Margaret (nickname); Cole = Cole"),
        (
            "Xiao-Yu J. Li",
            "Xiaoyu Jun Li",
            "Xiao-Yu ~ Xiaoyu (joined); J. ~ Jun (initial); Li = Li",
        ),
        (
            "Dr Ann B Lee Jr",
            "Ann Cole Lee Ruiz Sr",
            "Ann = Ann; Lee = Lee; B / Cole (conflict); Jr / Sr (conflict);"
            " Dr (title only in query); Ruiz (only in match)",
        ),
        ("Ann Lee", "", ""),
    ],
)
def test_explanations(left, right, explanation):
    assert explain_pairs(Strings([left]), Strings([right]), Settings()).tolist() == [explanation]
