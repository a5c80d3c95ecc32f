"""The compiled stages of the name model agree with the reference implementation."""

from itertools import pairwise
from random import Random

import invented
import numpy as np
import pytest
from reference import keys, rows, sums
from reference.alignment import align
from reference.cells import names_in
from reference.pair_classifier import EXTRACTORS, PairScorer
from reference.vocabulary import ReferenceModel, keys_in

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import FULL_SCORE
from namecli.matching.scoring import score_pairs
from namecli.name_model import key_table
from namecli.name_model.alignment import AlignedPair, Alignments, Reason
from namecli.name_model.embeddings import WordModel
from namecli.name_model.features import BY_GRAMMAR
from namecli.name_model.key_table import Piece
from namecli.name_model.model import TYPE, NameModel
from namecli.name_model.parsing import ORGANISATION, PERSON, parse, tokenize_all
from namecli.runtime.settings import Settings
from namecli.store.models import Model, shipped_model
from namecli.training.pair_classifier import Network

pytestmark = pytest.mark.xdist_group("reference")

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
    ("Ahmad bin Ismail", "Ismail bin Ahmad"),
    ("Daniela Novakova", "Daniel Novak"),
    ("Abdul Rahman Lee", "Abdul Rahim Lee"),
    ("Ann Ann Lee 3", "Ann Lee 4"),
    ("Andrey Patrunov", "Andrey Trunov"),
    ("J.rgen Bartolomeu", "Jurgen Xartolomeo"),
    ("Norvex Norvex Value Fund", "Norvex Growth Fund"),
    ("Tomsk Plant Marine", "Quorvexskii Tomskii Zavod Marina"),
    ("Quorvexsk Scientific and Production Association", "NPO Quorvexskii"),
    ("Fior4 Ltd", "Fiora Ltd"),
    ("Pave1 Kostal", "Pavel Kostal"),
    ("OSTRAVELIII Ltd", "Ostravel III Ltd"),
]
LEFT, RIGHT = (Strings(side) for side in zip(*PAIRS, strict=True))
KINDS = {PERSON: "person", ORGANISATION: "organisation"}


@pytest.fixture(scope="module")
def data():
    return shipped_model(TYPE).data


@pytest.fixture(scope="module")
def reference_model(data):
    return ReferenceModel(data)


@pytest.fixture(scope="module")
def words():
    """Those of both names of each pair."""
    return [
        [[word.text for name in parse(cell).parses for word in name.words] for cell in cells]
        for cells in PAIRS
    ]


def is_derived(compiled, row):
    """Whether the alignment is of a window or of a split word. `test_the_score` covers those."""
    is_split = any(
        len({*runs}) < len(runs)
        for runs in zip(*compiled.pairs(row), strict=True)
        if isinstance(runs[0], range)
    )
    return is_split or any(compiled.window(row, side) for side in (0, 1))


@pytest.fixture(scope="module", params=KINDS, ids=KINDS.values())
def paired(request, data, reference_model):
    """A grammar, its compiled alignments, and by row the reference's of the same parses."""
    grammar, reference = request.param, {}
    compiled = Alignments.of(NameModel(data), LEFT, RIGHT, KINDS[grammar], grammar)
    for row in np.flatnonzero(compiled.grammars).tolist():
        if is_derived(compiled, row):
            continue
        left, right = (
            names_in(reference_model, cell, KINDS[grammar])[chosen]
            for cell, chosen in zip(PAIRS[row], compiled.parses[row], strict=True)
        )
        reference[row] = left, align(reference_model, left, right, grammar)
    assert len(reference) > 0.9 * len(PAIRS)
    return grammar, compiled, reference


def as_compiled(left, alignment):
    pairs = []
    for pair in alignment.pairs:
        spans = [range(run[0].place, run[-1].place + 1) for run in pair.runs]
        pairs.append(
            AlignedPair(
                *spans[:: 1 if alignment.names[0] is left else -1], pair.reason, pair.log_odds
            )
        )
    return sorted(pairs, key=lambda pair: pair.left.start)


def test_the_alignment(paired):
    grammar, compiled, reference = paired
    for row, plain in reference.items():
        assert compiled.pairs(row) == as_compiled(*plain), PAIRS[row]
    pairs = [pair for _, alignment in reference.values() for pair in alignment.pairs]
    unused = {Reason.CONTRACTED, Reason.ACRONYM, Reason.INFLECTED} if grammar == PERSON else set()
    assert {pair.reason for pair in pairs} == set(Reason) - unused
    assert {pair.reason for pair in pairs if pair.is_join} >= {Reason.SAME, Reason.SPELLING}
    assert max(len(alignment.pairs) for _, alignment in reference.values()) > 16


def test_the_features(paired, reference_model):
    grammar, compiled, reference = paired
    for row, (_, alignment) in reference.items():
        found = dict(
            zip(BY_GRAMMAR[grammar].available, compiled.features[row].tolist(), strict=True)
        )
        expected = EXTRACTORS[grammar](reference_model, alignment)
        assert found.keys() == expected.keys()
        assert not {n for n in found if abs(found[n] - expected[n]) > 1e-4}, PAIRS[row]
    columns = dict(zip(BY_GRAMMAR[grammar].available, compiled.features.T, strict=True))
    assert not [name for name, column in columns.items() if not column.any()]
    assert len({column.tobytes() for column in columns.values()}) == len(columns)


@pytest.mark.parametrize("grammar", KINDS, ids=KINDS.values())
@pytest.mark.parametrize("is_fitted", [True, False], ids=["shipped", "random"])
def test_the_network(grammar, is_fitted, data, reference_model):
    """Random weights leave no unit idle, as fitting may."""
    feature_set = BY_GRAMMAR[grammar]
    key, available = feature_set.key, feature_set.available
    network = Network.of(feature_set.constraints(data[key]), data[key])
    if not is_fitted:
        features = Alignments.of(NameModel(data), LEFT, RIGHT, KINDS[grammar], grammar).features
        network = Network.fresh([*available.values()], features / 2)
        data = data | {key: network.stored() | {"features": [*available]}}
    alignments = Alignments.of(NameModel(data), LEFT, RIGHT, KINDS[grammar], grammar)
    settings = Settings(kind=KINDS[grammar], models=(Model(TYPE, f"{key} {is_fitted}", data),))
    found = score_pairs(LEFT, RIGHT, settings)
    is_plain = [not is_derived(alignments, row) for row in range(len(PAIRS))]
    classified = alignments.are_classified & (found < FULL_SCORE) & is_plain
    as_score = PairScorer(reference_model).as_score
    inputs = alignments.features[classified].take(feature_set.columns(data[key]), axis=1)
    expected = [as_score(log_odds) for log_odds in network.log_odds(inputs).tolist()]
    assert len(set(expected)) > 100
    np.testing.assert_allclose(found[classified], expected, atol=1)


@pytest.mark.parametrize(("kind", "count"), [("auto", 500), ("person", 100), ("organisation", 100)])
def test_the_score(kind, count, reference_model):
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
    scorer = PairScorer(reference_model)
    found = score_pairs(*map(Strings, zip(*pairs, strict=True)), Settings(kind=kind)).tolist()
    shares = []
    for texts, score in zip(pairs, found, strict=True):
        cells = [names_in(reference_model, text, kind) for text in texts]
        assert score == pytest.approx(scorer.score(*cells), abs=1), texts
        shares.append(scorer.organisation_share(*cells))
    assert kind != "auto" or any(0 < share < 1 for share in shares)


@pytest.mark.parametrize("kind", ["auto", "person"])
def test_the_score_of_wrapped_and_glued_names_with_listed_kinds(kind, data, reference_model):
    rng = Random(2)
    pairs = [
        (invented.disguised(left, rng), right) for left, right in invented.troubled_pairs(150, rng)
    ]
    pairs += [
        (invented.disguised(name, rng), name) for name, _ in invented.troubled_pairs(150, rng)
    ]
    kinds = bytes(rng.choices([0, 1, 2, 4], k=len(pairs)))
    model, scorer = NameModel(data), PairScorer(reference_model)
    left, right = (
        model.cells(model.encode_cells(tokenize_all(Strings(side)), kind))
        for side in zip(*pairs, strict=True)
    )
    rows = np.arange(len(pairs) + 1, dtype=np.uint32)
    found = model.classifier.score(left, right, rows, rows[:-1], 0, kinds)[2]
    for texts, listed_as, score in zip(pairs, kinds, found, strict=True):
        cells = [names_in(reference_model, text, kind) for text in texts]
        for name in cells[1]:
            name.listed_as = listed_as
        assert score == pytest.approx(scorer.score(*cells), abs=1), (texts, listed_as)
    aligned = Alignments(model, (left, right), (rows[:-1], rows[:-1]), 0, kinds)
    assert sum(bool(aligned.window(row, 0)) for row in range(len(pairs))) > 20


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


def test_the_log_odds_of_a_token_pair_are_the_sum_of_its_features(data, words):
    distinct = {each for ours, theirs in words for each in zip(ours, theirs, strict=False)}
    left, right = zip(*sorted(distinct), strict=True)
    model = WordModel(data)
    features = lists_in(*model.token_pairs.feature_rows(*model.paired(left, right)))
    expected = [sums.log_odds(data["judge"], each) for each in features]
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
            [most_pieces.get(k, 1) for k in key_table.LANGUAGES] + [1] * 5, "B"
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
    plain = rows.RowLearner(table, lists_in(starts, chosen))
    for _ in range(10):
        batch = rng.integers(0, 30, 8).astype(np.uint32)
        expected = plain.sums(batch, dropout)
        np.testing.assert_allclose(compiled.sums(batch, dropout), expected.ravel(), atol=1e-4)
        gradients = rng.normal(size=expected.shape).astype(np.float32)
        compiled.descend(gradients.ravel(), 0.1, is_adaptive)
        plain.descend(gradients, 0.1, is_adaptive)
    np.testing.assert_allclose(compiled.table(), plain.table.ravel(), atol=1e-4)
