"""What holds of the name scorer and its filter, whatever the names."""

from itertools import product
from random import Random

import invented
import numpy as np
import pytest
from helpers import match, reference_of, through_index
from saving import delimited

from namecli._native.core import Strings
from namecli.matching.scoring import explain_pairs, score_pairs
from namecli.name_model.features import ORGANISATION, PERSON, UNCONSTRAINED
from namecli.runtime.settings import Settings
from namecli.training.pair_classifier import Examples, Network, Schedule

UNLIKE_WORDS = {
    "person": [("Robert", "Fatima"), ("Greta", "Oliver"), ("Igor", "Thomas")],
    "organisation": [("Shipping", "Foods"), ("Mining", "Pharmaceuticals"), ("Quorvex", "Talmar")],
}


def scores(pairs, kind):
    return score_pairs(*map(Strings, zip(*pairs, strict=True)), Settings(kind=kind)) / 10_000


def plain_pairs(kind, rng):
    """Two words a side, in Latin letters, of which the invented one may be mistyped."""
    for _ in range(300):
        word = invented.word(rng)
        other = rng.choice([word, invented.mistyped(word, rng)])
        if kind == "person":
            a, b = rng.choice([("John", "John"), ("Peggy", "Margaret"), ("Kathryn", "Catherine")])
            yield [a, word], [b, other]
        else:
            a, b = rng.choice([("Bank", "Bank"), ("Intl", "International"), ("Trade", "Trading")])
            yield [word, a], [other, b]


@pytest.mark.parametrize(("kind", "place"), [*product(UNLIKE_WORDS, range(3))])
def test_a_conflict_scores_no_more_than_its_absence_or_an_omission(kind, place):
    def written(words, *added):
        return " ".join([*words[:place], *added, *words[place:]])

    rng = Random(place)
    cases = [(*pair, *rng.choice(UNLIKE_WORDS[kind])) for pair in plain_pairs(kind, rng)]
    conflict = scores([(written(a, x), written(b, y)) for a, b, x, y in cases], kind)
    for milder in (
        [(written(a), written(b)) for a, b, _, _ in cases],
        [(written(a, x), written(b)) for a, b, x, _ in cases],
        [(written(a), written(b, y)) for a, b, _, y in cases],
    ):
        gains = conflict - scores(milder, kind)
        assert gains.max() <= 0, cases[gains.argmax()]
        assert gains.mean() < 0


@pytest.mark.parametrize(
    "features", [PERSON.available, ORGANISATION.available], ids=["person", "organisation"]
)
def test_fitting_cannot_break_a_monotonic_constraint(features):
    """The labels go against every constraint, and a network without any does learn them."""
    rng, constraints = np.random.default_rng(0), np.array([*features.values()])
    rows = rng.random((1000, len(constraints)), np.float32)
    labels = (rows - 0.5) @ constraints < 0
    examples = Examples(rows, labels.astype(np.float32), np.ones(len(rows), np.float32))

    def reversed_features(held_to, steps):
        fitted = Network.fresh(held_to, rows).fitted(examples, Schedule(steps, 0.01, batch=128))
        network = Network.of(held_to, fitted.stored())
        before, raises = network.log_odds(rows), 0.3 * np.eye(len(features), dtype=np.float32)
        gains = np.array([network.log_odds(rows + each) - before for each in raises])
        return np.flatnonzero((constraints[:, None] * gains).min(axis=1) < -1e-4).tolist()

    assert (
        reversed_features([UNCONSTRAINED] * len(features), 200)
        == np.flatnonzero(constraints).tolist()
    )
    assert reversed_features(constraints, 10) == reversed_features(constraints, 200) == []


@pytest.fixture(scope="module")
def long_list():
    """With so many words that the IVF index clusters them, and queries for more than one batch."""
    rng = Random(1)
    names = [" ".join(invented.word(rng) for _ in range(3)) for _ in range(4200)]
    queries = [invented.mistyped(invented.mistyped(name, rng), rng) for name in names[:700]]
    listed, asked = zip(*invented.troubled_pairs(400, rng), strict=True)
    assert len({word for name in names for word in name.split()}) > 12_000
    return [*names, *listed], [*queries, *asked]


@pytest.mark.xdist_group("long list")
def test_the_output_is_the_same_for_any_jobs_or_processor(long_list, namecli, write):
    for file, names in zip(["names.csv", "queries.csv"], long_list, strict=True):
        write(file, delimited([("id", "name"), *enumerate(names)]))
    expected = namecli("match", "names.csv", "queries.csv", "--jobs", 1)
    assert len(set(expected.columns("query_id"))) > 800
    portable, avx2 = {"NAMECLI_NO_SIMD": "1"}, {"NAMECLI_NO_AVX512": "1"}
    namecli("index", "names.csv", "-o", "names.idx", "--jobs", 2, env=avx2)
    for reference, jobs, env in [
        ("names.csv", 2, portable),
        ("names.idx", 1, avx2),
        ("names.idx", 2, {}),
    ]:
        found = namecli("match", reference, "queries.csv", "--jobs", jobs, env=env)
        assert found.out.splitlines() == expected.out.splitlines(), (reference, jobs, env)


@pytest.mark.xdist_group("long list")
def test_the_output_is_the_same_for_any_batch_size(long_list, notices):
    names, queries = long_list[0], long_list[1][::4]
    expected = match(names, queries)
    assert len(expected) > 200
    assert match(names, queries, batch_rows=1) == expected
    assert match(through_index(reference_of(names), Settings()), queries, batch_rows=37) == expected


def test_a_self_join_finds_the_pairs_of_a_search_for_each_name(notices):
    """It looks for a pair from one side only, and may so lack one in a hundred."""
    names = [name for pair in invented.troubled_pairs(400, Random(2)) for name in pair]
    joined, searched = (
        {(min(a, b), max(a, b), score) for a, b, score, _ in match(names, queries) if a != b}
        for queries in (None, names)
    )
    assert joined <= searched
    assert len(joined) >= 0.99 * len(searched) > 500


@pytest.mark.parametrize("script", invented.SYLLABLES)
def test_the_filter_keeps_what_a_full_scan_finds(script):
    rng = Random(3)
    pairs = [invented.in_scripts(rng, "latin", script) for _ in range(150)]
    latin, native = zip(*pairs, strict=True)
    latin = [
        " ".join(invented.mistyped(w, rng) if rng.random() < 0.25 else w for w in name.split())
        for name in latin
    ]
    every, kept = (
        {
            (is_turned, *found)
            for is_turned, lists in enumerate([(latin, native), (native, latin)])
            for found in match(*lists, Settings(filters=(name,)))
        }
        for name in ("none", "auto")
    )
    assert kept <= every
    assert len(kept) >= 0.99 * len(every) > 100


def test_a_typo_is_found_among_many_like_words():
    rng = Random(5)
    words = sorted({invented.word(rng)[:5] for _ in range(40_000)})
    listed = [f"{rng.choice(words[:200])} {word}" for word in words]
    pairs = [
        (" ".join([first, invented.mistyped(last, rng)]), name)
        for name in rng.sample(listed, 600)
        for first, last in [name.split()]
    ]
    wanted = [pair for pair, score in zip(pairs, scores(pairs, "auto"), strict=True) if score > 0.5]
    found = {hit[:2] for hit in match(listed, [query for query, _ in wanted], Settings())}
    kept = sum((row, listed.index(name)) in found for row, (_, name) in enumerate(wanted))
    assert kept >= 0.99 * len(wanted) > 400


DIRTY_CELLS = [
    'Prof. Dr. William "Bill" Smith, PhD',
    "Mr & Mrs J.R. O’Dwyer",
    "Ann and Bob van der Berg",
    "Jo Smith née Smit",
    "Ann Lee aka Anna Leeds",
    "Greta Lindqvist (née Haddad)",
    "Igor Petrov a.k.a. Oleg Volkov",
    "JosÃ© MÃ¼ller",
    "Ren&eacute;e Dubois",
    "Jоhn Smіth Jr. 1961-04-12",
    "maria.kowalska@example.com",
    "M�ller, Hans-Peter (deceased)",
    'ООО "Норвекс Трейдинг"',
    "M/V Ocean Star VII",
    "Talmar Mfg. GmbH & Co. KG",
    "عبد الرحمن بن سعيد",
    "张伟 (Wei Zhang)",
    "N/A",
]


def test_an_explanation_has_every_word_as_it_was_written():
    pairs = [*product(DIRTY_CELLS, [*DIRTY_CELLS, "William Smith", "Bob Berg", "Norvex LLC"])]
    explained = explain_pairs(*map(Strings, zip(*pairs, strict=True)), Settings())
    for pair, explanation in zip(pairs, explained, strict=True):
        for chunk in " ".join(pair).replace("-", " ").replace("@", " ").split():
            words = chunk.strip('",()&').split(".")
            assert all(word in explanation for word in words), (pair, explanation)
