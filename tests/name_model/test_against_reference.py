"""The compiled stages of the name scorer equal their twins in plain Python."""

from itertools import pairwise
from random import Random

import invented
import numpy as np
import pytest
from reference import keys, rows, sums
from reference.cells import names_in
from reference.comparing import DESCRIBERS, Comparison
from reference.pairing import pair
from reference.words import Knowledge, keys_in

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import FULL_SCORE
from namecli.matching.scoring import score_pairs
from namecli.name_model import key_table
from namecli.name_model.alignment import FEATURES, MODEL_KEYS, Alignments, Link, Reason
from namecli.name_model.embeddings import WordModel
from namecli.name_model.key_table import Piece
from namecli.name_model.model import TYPE, NameModel
from namecli.name_model.parsing import ORGANISATION, PERSON, parse
from namecli.runtime.settings import Settings
from namecli.store.models import Model, shipped_model
from namecli.training.pair_classifier import Network

pytestmark = pytest.mark.xdist_group("twins")

PAIRS = [
    *invented.troubled_pairs(700, Random(1)),
    ("Ann Lee (1961)", "Ann Lee (1975)"),
    ("Gim Xiaoyu", "김 Hsiao-yu"),
    ("Nguyen Xiaoyu", "阮 Hsiaoyu"),
    ("Choi Xiaoqing", "최 Hsiao-ching"),
    ("Lee, Martin", "Martin, Lee"),
    ("Norvex Ltd 2 North", "Norvex Ltd 3"),
    ("Norvex Wrhsng Ltd", "Norvex Warehousing Ltd"),
    ("Norvex Rfrgn Ltd", "Norvex Refrigeration Ltd"),
    ("Ann " + "bakodi" * 9 + "a", "Ann " + "bakodi" * 9 + "b"),
]
LEFT, RIGHT = (Strings(side) for side in zip(*PAIRS, strict=True))
KINDS = {PERSON: "person", ORGANISATION: "organisation"}


@pytest.fixture(scope="module")
def data():
    return shipped_model(TYPE).data


@pytest.fixture(scope="module")
def knowledge(data):
    return Knowledge(data)


@pytest.fixture(scope="module")
def words():
    """Those of both names of each pair."""
    return [
        [[word.text for name in parse(cell).parses for word in name.words] for cell in cells]
        for cells in PAIRS
    ]


@pytest.fixture(scope="module", params=KINDS, ids=KINDS.values())
def paired(request, data, knowledge):
    """A grammar, its compiled pairings, and by row the twin's of the same readings."""
    grammar, reference = request.param, {}
    compiled = Alignments.of(NameModel(data), LEFT, RIGHT, KINDS[grammar], grammar)
    for row in np.flatnonzero(compiled.grammars).tolist():
        left, right = (
            names_in(knowledge, cell, KINDS[grammar])[chosen]
            for cell, chosen in zip(PAIRS[row], compiled.parses[row], strict=True)
        )
        reference[row] = left, pair(knowledge, left, right, grammar)
    assert len(reference) > 0.95 * len(PAIRS)
    return grammar, compiled, reference


def as_compiled(left, pairing):
    links = []
    for link in pairing.links:
        spans = [range(run[0].place, run[-1].place + 1) for run in link.runs]
        links.append(Link(*spans[:: 1 if pairing.names[0] is left else -1], link.reason, link.odds))
    return sorted(links, key=lambda link: link.left.start)


def test_the_pairing(paired):
    grammar, compiled, reference = paired
    for row, twin in reference.items():
        assert compiled.links(row) == as_compiled(*twin), PAIRS[row]
    links = [link for _, pairing in reference.values() for link in pairing.links]
    unused = {Reason.CONTRACTED, Reason.ACRONYM} if grammar == PERSON else set()
    assert {link.reason for link in links} == set(Reason) - unused
    assert {link.reason for link in links if link.is_join} >= {Reason.SAME, Reason.SPELLING}
    assert max(len(pairing.links) for _, pairing in reference.values()) > 16


def test_the_traits(paired, knowledge):
    grammar, compiled, reference = paired
    for row, (_, pairing) in reference.items():
        found = dict(zip(FEATURES[grammar], compiled.features[row].tolist(), strict=True))
        expected = DESCRIBERS[grammar](knowledge, pairing)
        assert found.keys() == expected.keys()
        assert not {n for n in found if abs(found[n] - expected[n]) > 1e-4}, PAIRS[row]
    columns = dict(zip(FEATURES[grammar], compiled.features.T, strict=True))
    assert not [name for name, column in columns.items() if not column.any()]
    assert len({column.tobytes() for column in columns.values()}) == len(columns)


@pytest.mark.parametrize("grammar", KINDS, ids=KINDS.values())
@pytest.mark.parametrize("is_fitted", [True, False], ids=["shipped", "random"])
def test_the_network(grammar, is_fitted, data, knowledge):
    """Random weights leave no unit idle, as fitting may."""
    key, directions = MODEL_KEYS[grammar], [*FEATURES[grammar].values()]
    network = Network.of(directions, data[key])
    if not is_fitted:
        traits = Alignments.of(NameModel(data), LEFT, RIGHT, KINDS[grammar], grammar).features
        network = Network.fresh(directions, traits / 2)
        data = data | {key: network.stored()}
    alignments = Alignments.of(NameModel(data), LEFT, RIGHT, KINDS[grammar], grammar)
    settings = Settings(kind=KINDS[grammar], models=(Model(TYPE, f"{key} {is_fitted}", data),))
    found = score_pairs(LEFT, RIGHT, settings)
    weighed = alignments.are_classified & (found < FULL_SCORE)
    as_score = Comparison(knowledge).as_score
    expected = [as_score(odds) for odds in network.odds(alignments.features[weighed]).tolist()]
    assert len(set(expected)) > 100
    np.testing.assert_allclose(found[weighed], expected, atol=1)


@pytest.mark.parametrize(("kind", "count"), [("auto", 500), ("person", 100), ("organisation", 100)])
def test_the_score(kind, count, knowledge):
    pairs = [
        *PAIRS[:count],
        ("김민준", "김민중"),
        ("하늘", "하눌"),
        ("Norvex", "Norvax"),
        ("Ann and Bob Lee", "Ann & Bob Lee"),
        ("Nguyễn Văn Hùng", "Nguyễn Văn Hưng"),
        ("Norvex Ltd North", "Norvex Ltd South"),
        ("A. I. Petrov", "Игорь Олег Петров"),
        ("U. Hassan", "عمر حسن"),
        ("N/A", "N/A"),
    ]
    comparison = Comparison(knowledge)
    found = score_pairs(*map(Strings, zip(*pairs, strict=True)), Settings(kind=kind)).tolist()
    shares = []
    for texts, score in zip(pairs, found, strict=True):
        cells = [names_in(knowledge, text, kind) for text in texts]
        assert score == pytest.approx(comparison.score(*cells), abs=1), texts
        shares.append(comparison.organisation_share(*cells))
    assert kind != "auto" or any(0 < share < 1 for share in shares)


def lists_in(starts, items):
    return [items[first:last].tolist() for first, last in pairwise(starts)]


def test_a_vector_is_the_sum_of_its_grams(data, words):
    texts = Strings(sorted({word for both in words for side in both for word in side}))
    row_count = len(data["gram_vectors"]) // core.VECTOR_SIZE
    grams = lists_in(*core.Alphabet(data["alphabet"]).gram_rows(texts, row_count))
    found = np.asarray(WordModel(data).encode(texts)["vectors"]).view(np.int8)
    errors = np.abs(found - np.concatenate([sums.vector(data, each) for each in grams]))
    assert max(map(len, grams)) > 256  # more than are summed in 16 bits
    assert errors.max() <= 1
    assert errors.mean() < 1e-3  # single precision may round a half the other way


def test_a_verdict_is_the_sum_of_its_features(data, words):
    distinct = {each for ours, theirs in words for each in zip(ours, theirs, strict=False)}
    left, right = zip(*sorted(distinct), strict=True)
    model = WordModel(data)
    features = lists_in(*model.token_pairs.feature_rows(*model.paired(left, right)))
    expected = [sums.odds(data["judge"], each) for each in features]
    np.testing.assert_allclose(model.log_odds(left, right), expected, atol=1 / 256)
    np.testing.assert_allclose(WordModel(data).log_odds(right, left), expected, atol=1 / 256)


@pytest.mark.parametrize("seed", range(4))
def test_keys(seed, data):
    rng = Random(seed)

    def text(letters, shortest, longest):
        return "".join(rng.choices(letters, k=rng.randint(shortest, longest)))

    most_pieces = {"mandarin": 3, "korean": 2, "japanese": 255}
    listed = [
        Piece(language, written, text("pqrstu", 1, 2), rng.randrange(12) / 4, rng.random() < 0.15)
        for language in most_pieces
        for written in [text("ab李", 1, 3) for _ in range(12)]
    ]
    listed.append(Piece("korean", "ababab", "long", 1, whole=True))
    table = {
        "most_pieces": np.array(
            [most_pieces.get(k, 1) for k in key_table.LANGUAGES] + [1] * 6, "B"
        ),
        "longest_piece": 3,
        "most_keys": 255,
        "syllabic_languages": 0,
        "plain_cost": 0,
    }
    table = key_table.with_pieces(table, listed, core.Alphabet(data["alphabet"]))
    model, total = WordModel(data | {"pieces": table}), 0
    for word in ["ababab", *(text("ab李", 1, 5) for _ in range(150))]:
        expected = sorted(
            (key_table.LANGUAGES.index(language), core.sound_hashes(Strings([sound]))[0], cost)
            for (language, sound), cost in keys.keys_of(word, listed, most_pieces).items()
        )
        found = keys_in(model.encode(Strings([word])))
        assert [(key.language, key.sound, key.cost) for key in found] == expected, word
        total += len(found)
    assert total > 100


@pytest.mark.parametrize("is_adaptive", [False, True])
@pytest.mark.parametrize("dropout", [0, 0.25])
def test_the_row_learner(is_adaptive, dropout):
    rng = np.random.default_rng(0)
    table = rng.normal(size=(20, 5)).astype(np.float32)
    starts = np.cumsum([0, *rng.integers(0, 7, 30)]).astype(np.uint32)
    chosen = rng.integers(0, len(table), starts[-1]).astype(np.uint32)
    compiled = core.RowLearner(table.ravel(), 5, starts, chosen)
    twin = rows.RowLearner(table, lists_in(starts, chosen))
    for _ in range(10):
        batch = rng.integers(0, 30, 8).astype(np.uint32)
        expected = twin.sums(batch, dropout)
        np.testing.assert_allclose(compiled.sums(batch, dropout), expected.ravel(), atol=1e-4)
        gradients = rng.normal(size=expected.shape).astype(np.float32)
        compiled.descend(gradients.ravel(), 0.1, is_adaptive)
        twin.descend(gradients, 0.1, is_adaptive)
    np.testing.assert_allclose(compiled.table(), twin.table.ravel(), atol=1e-4)
