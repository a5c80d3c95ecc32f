"""The default scorer and its filter."""

import random

import numpy as np
import pytest
from helpers import match, mutate, reference_of, through_index

from namecli._native import core
from namecli._native.core import Strings
from namecli.matching.scoring import explain_pairs, score_pairs
from namecli.pairs import Candidates, uint32s
from namecli.parts.model import part_model_for
from namecli.parts.weights import PRIOR
from namecli.settings import Settings
from namecli.text.normalize import normalize
from namecli.training.scorer import fit_weights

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


def test_the_score_is_symmetric_and_1_only_for_equal_names():
    left, right = people(4000, 1), people(4000, 2)
    left += ["a " * 40 + "b", "x" * 999 + "a", "Lee, Ann", "ANN LEE"]
    right += ["a " * 40 + "c", "x" * 999 + "b", "Ann Lee", "Ann-Lée"]
    found = scores(left, right)
    assert found == scores(right, left)
    equal = [
        normalize(a, "latin") == normalize(b, "latin") for a, b in zip(left, right, strict=True)
    ]
    assert [value == 1 for value in found] == equal
    assert sum(0.5 <= value < 1 for value in found) > 20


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
        ("Peggy Cole", "Cole, Margaret", "peggy ~ margaret (nickname); cole = cole"),
        ("Xiao-Yu J. Li", "Xiaoyu Jun Li", "xiao yu ~ xiaoyu (joined); j ~ jun (initial); li = li"),
        (
            "Dr Ann B Lee Jr",
            "Ann Cole Lee Ruiz Sr",
            "ann = ann; lee = lee; b / cole (conflict); jr / sr (conflict); ruiz (only in match);"
            " dr (title only in query)",
        ),
        ("Ann Lee", "", ""),
    ],
)
def test_explanations(left, right, explanation):
    assert explain_pairs(Strings([left]), Strings([right]), Settings()).tolist() == [explanation]


def test_the_network_is_what_its_trainer_learns():
    """One step on one pair must move exactly that pair's rows, by the logistic gradient."""
    model, width = part_model_for(()), core.NETWORK_WIDTH
    parts = model.parts(Strings(["meyer", "maier"]))
    trainer = core.PartTrainer(np.zeros(width << 16, np.float32), rate=2, dropout=0)
    trainer.learn(parts, uint32s([0]), uint32s([1]), *np.ones((2, 1), np.float32))
    uses = np.asarray(trainer.weights()).reshape(-1, width)[:, 0]  # 2 * (1 - 0.5) for each use

    weights = np.random.default_rng(1).integers(-127, 127, (len(uses), width), np.int8)
    sums = uses @ weights
    expected = sums[0] + np.maximum(sums[1::2], 0).sum() - np.maximum(sums[2::2], 0).sum()
    network = core.PartNetwork(weights.view(np.uint8).ravel(), 0.5, np.zeros(0, np.uint64), 0)
    both_ways = Candidates(uint32s([0, 1, 2]), uint32s([1, 0]))
    found = network.compare(parts, parts, both_ways.starts, both_ways.names)
    assert found.tolist() == [expected / 2] * 2
    assert uses.sum() > 30


def test_fitting_recovers_weights_and_keeps_their_signs():
    rng = np.random.default_rng(1)
    prior = np.array([*PRIOR.values()])
    truth = prior / 4
    truth[list(PRIOR).index("conflicts")] = 1
    traits = rng.normal(size=(40_000, len(prior)))
    labels = rng.random(len(traits)) < 1 / (1 + np.exp(-traits @ truth))
    fitted = dict(zip(PRIOR, fit_weights(traits, labels, prior, pull=1), strict=True))
    assert fitted["conflicts"] == 0
    assert fitted["evidence"] == pytest.approx(PRIOR["evidence"] / 4, abs=0.15)
