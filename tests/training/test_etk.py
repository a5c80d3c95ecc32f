import random
from collections import Counter, defaultdict
from functools import cache

import numpy as np
import pytest
from helpers import EXAMPLES, mutate

from namecli._native.core import Strings
from namecli.phonetics.keys.encoder import Encoder
from namecli.phonetics.keys.etk import Spellings, subset_of
from namecli.runtime.errors import DataError
from namecli.store.models import Model
from namecli.training.etk import Goal, assign_folds, cross_validate, train
from namecli.training.etk.alignment import WEIGHTS, align, unpack
from namecli.training.etk.groups import Groups
from namecli.training.etk.rules import Hyperparameters, centroid

GROUPS = EXAMPLES / "surname-groups.csv"
HYPERPARAMETERS = [
    Hyperparameters(1, 1, 7, 0),
    Hyperparameters(3, 2, 5, 0.2),
    Hyperparameters(16, 3, 3, 0),
    Hyperparameters(256, 2, 1, 0.05),
]


def random_groups(seed):
    rng = random.Random(seed)
    stems = ["".join(rng.choices("AELNST", k=rng.randint(2, 6))) for _ in range(40)]
    return Groups.of_classes(
        [stem, *(mutate(stem, 1, "AELNST", rng) for _ in range(3))] for stem in stems
    )


def aligned(word, target):
    [(_, _, rewrites)] = align(Spellings([word, target]), np.array([0]), np.array([1]))
    return [unpack(rewrite) for rewrite in rewrites[:, 0].tolist()]


def windows(word, i, widest):
    padded = f"[[[{word}[[["  # the character after Z
    return [padded[i + 3 - reach : i + 4 + reach] for reach in range(widest // 2 + 1)]


def packed(text):
    return sum((ord(c) - 64) << 5 * i for i, c in enumerate(reversed(text)))


def naive_key(groups, parameters):
    seen = defaultdict(Counter)
    for members in groups.members:
        words = [groups.words[i] for i in members]
        for word in words:
            for i, rewrite in enumerate(aligned(word, words[centroid(words)])):
                for window in windows(word, i, parameters.window):
                    seen[window][rewrite] += 1
    functions = defaultdict(dict)
    for window, counts in seen.items():
        own = window[len(window) // 2]
        changes = [
            c for c in counts if c != own and counts[c] / counts.total() >= parameters.min_share
        ]
        changes.sort(key=lambda change: (-counts[change], packed(change)))
        changes += [own] * parameters.ranks * bool(parameters.min_share)
        [subset] = subset_of(np.array([packed(window)]), parameters.subsets)
        for rank, change in enumerate(changes[: parameters.ranks]):
            functions[subset, rank][window] = change

    def apply(rules, word):
        return "".join(
            next((rules[w] for w in reversed(windows(word, i, 7)) if w in rules), letter)
            for i, letter in enumerate(word)
        )

    return lambda word: {word, *(apply(rules, word) for rules in functions.values())} - {""}


def keys_of(model, words):
    return [set(codes.split()) for codes in Encoder("etk", [model]).encode(Strings(words))]


def test_the_papers_centroid_and_alignment():
    assert centroid(["LAYTON", "LEIGHTON", "SLEIGHTON"]) == 1
    assert centroid(["CLARKE", "CLARK"]) == 1
    assert aligned("LAYTON", "LEIGHTON") == ["L", "E", "IGH", "T", "O", "N"]
    assert aligned("LEIGHTON", "LAYTON") == ["L", "A", "Y", "", "", "T", "O", "N"]


def test_alignments_are_the_heaviest():
    def weight(a, b):
        return int(WEIGHTS[ord(a) - 64, ord(b) - 64])

    @cache
    def best(a, b):
        if not a or not b:
            return 0
        return max(best(a[1:], b), best(a, b[1:]), weight(a[0], b[0]) + best(a[1:], b[1:]))

    rng = random.Random(1)
    for _ in range(300):
        word, target = ("".join(rng.choices("AELNT", k=rng.randint(1, 5))) for _ in range(2))
        rewrites = aligned(word, target)
        assert "".join(rewrites) == target
        pairs = zip(word, rewrites, strict=True)
        total = sum(max((weight(a, b) for b in rewrite), default=0) for a, rewrite in pairs)
        assert total == best(word, target)


@pytest.mark.parametrize("parameters", HYPERPARAMETERS)
def test_keys_agree_with_the_naive_algorithm(parameters):
    groups = random_groups(1)
    words = [*groups.words, *random_groups(2).words, "A", "XYZ"]
    assert keys_of(train(groups, Goal(*parameters)), words) == list(
        map(naive_key(groups, parameters), words)
    )


@pytest.mark.parametrize("goal", [*(Goal(*parameters) for parameters in HYPERPARAMETERS), Goal()])
def test_cross_validation_measures_models_that_never_saw_the_query(goal, monkeypatch):
    monkeypatch.setattr("namecli.training.etk.hold_out._BATCH_CELLS", 1000)
    groups = random_groups(3)
    folds = assign_folds(groups.words, 3)
    found = set()
    for fold in range(3):
        training = groups.without(folds == fold)
        queries = np.flatnonzero(folds == fold).tolist()
        assert {groups.words[q] for q in queries}.isdisjoint(training.words)
        keys = keys_of(train(training, goal), groups.words)
        found |= {(q, i) for q in queries for i in range(len(keys)) if i != q and keys[q] & keys[i]}
    true = set(zip(*groups.pairs.tolist(), strict=True))
    assert cross_validate(groups, [goal], 3) == [(len(found & true), len(found), len(true))]


def test_beta_trades_precision_for_recall():
    strict, loose = cross_validate(random_groups(4), [Goal(beta=0.2), Goal(beta=5)], 3)
    assert loose.recall > strict.recall
    assert loose.precision < strict.precision


def test_neighbours_need_not_match_each_other():
    groups = Groups.of_links([("A", "B"), ("B", "C"), ("D", "")])
    assert groups.words == ["A", "B", "C", "D"]
    assert [each.tolist() for each in groups.members] == [[0, 1], [0, 1, 2], [1, 2]]
    assert groups.pairs.T.tolist() == [[0, 1], [1, 0], [1, 2], [2, 1]]


@pytest.mark.parametrize("damage", [{"subsets": 0}, {"rewrites": "A"}, {"windows": b"1"}])
def test_a_damaged_model_is_refused(damage):
    data = train(random_groups(1), Goal(*HYPERPARAMETERS[0])).data
    with pytest.raises(DataError):
        Encoder("etk", [Model.of("etk", data | damage)])


def test_the_model_depends_on_neither_hash_seed_nor_row_order(namecli, write, tmp_path):
    header, *rows = GROUPS.read_text().splitlines()
    write("reversed.csv", "\n".join([header, *reversed(rows)]))
    namecli("train", "etk", GROUPS, "-o", "a", env={"PYTHONHASHSEED": "1"})
    namecli("train", "etk", "reversed.csv", "-o", "b", env={"PYTHONHASHSEED": "2"})
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    unseen, variant, other = keys_of(Model.load(tmp_path / "a"), ["Larson", "Larsen", "Brown"])
    assert unseen & variant
    assert not unseen & other


def test_learns_from_the_output_of_match(namecli):
    pairs = namecli("match", GROUPS, "--self", "-k", 1, "--unmatched").out
    result = namecli("train", "etk", "-", "--folds", 3, stdin=pairs)
    assert result.columns("measure") == ["recall", "precision", "f1"]
    assert all(float(value) > 0.3 for value in result.columns("value"))
    assert not result.err


def test_names_without_letters_are_reported(namecli):
    result = namecli("train", "etk", "-", "-o", "m", stdin="group,name\n1,Ann\n1,42\n1,Anne\n")
    assert "line 3" in result.err


@pytest.mark.parametrize(
    ("data", "arguments", "code", "message"),
    [
        ("", [], 2, "give -o"),
        ("", ["-o", "m", "--beta", "nan"], 2, "--beta"),
        ("", ["-o", "m"], 1, "empty"),
        ("id,name\n1,Ann\n", ["-o", "m"], 1, "columns group and name"),
        ("group,name\n1,Ann\n2,Bo\n", ["-o", "m"], 1, "nothing to learn"),
        ("group,name\n1,Ann\n,Anne\n", ["-o", "m"], 1, "line 3"),
        ("group,name\n1,Ann\n1,Anne\n", ["--folds", "3"], 1, "too few"),
    ],
)
def test_refusals(namecli, data, arguments, code, message):
    assert message in namecli("train", "etk", "-", *arguments, stdin=data, code=code).err
