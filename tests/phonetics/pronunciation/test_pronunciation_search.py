"""The aligner, the n-gram estimates and the decoder, each against brute force."""

import math
import random
from collections import Counter
from itertools import pairwise, product

import numpy as np
import pytest

from namecli._native.core import Aligner, Damaged, Decoder, Strings
from namecli.phonetics.pronunciation.model import COSTS_PER_NAT
from namecli.training.kneser_ney import estimate

READS = ["", "a", "a", "b", "ab", "b", ""]
WRITES = ["", "x", "y", "x", "xx", "", "z"]


def alignments(word, sounds):
    if not word and not sounds:
        yield []
    for i, j in [(2, 1), (1, 0), (1, 1), (1, 2)]:
        if i <= len(word) and j <= len(sounds):
            for rest in alignments(word[i:], sounds[j:]):
                yield [(word[:i], sounds[:j]), *rest]


def test_alignments_are_those_of_naive_em():
    rng = random.Random(1)
    pairs = [
        tuple("".join(rng.choices(symbols, k=rng.randint(1, 5))) for symbols in ("abя", "xyʃ"))
        for _ in range(80)
    ]
    choices = [list(alignments(*pair)) for pair in pairs]
    aligner = Aligner(*map(Strings, zip(*pairs, strict=True)), 2)
    weights = {graphone: 1 for paths in choices for path in paths for graphone in path}

    def weight(path):
        return math.prod(weights[graphone] for graphone in path)

    for _ in range(3):
        aligner.improve()
        counts = Counter()
        for paths in choices:
            total = sum(map(weight, paths))
            for path in paths:
                for graphone in path:
                    counts[graphone] += weight(path) / total
        weights = {
            g: max(count / counts.total(), 1e-12) ** max(map(len, g)) for g, count in counts.items()
        }
    letters, sounds, starts, items = aligner.best()
    assert [] in choices
    for paths, (start, end) in zip(choices, pairwise(starts), strict=True):
        found = [(letters[i], sounds[i]) for i in items[start:end]]
        assert found in (paths or [[]])
        assert math.isclose(weight(found), max(map(weight, paths), default=1))


def ngrams(size):
    rng = random.Random(2)
    words = [rng.choices(range(1, 6), [9, 5, 3, 2, 1], k=rng.randint(1, 6)) for _ in range(300)]
    words += [[6, 1], [1, 6, 6]]
    starts = np.cumsum([0, *map(len, words)])
    return estimate(starts, np.concatenate(words), len(READS), 4, size)


def naive_costs(arrays):
    grams = [()]
    for node, fanout in enumerate(arrays["fanouts"].tolist()):
        grams += [(*grams[node], t) for t in arrays["tokens"][len(grams) :][:fanout].tolist()]
    costs = dict(zip(grams, arrays["costs"].tolist(), strict=True))
    backoffs = dict(zip(grams, arrays["backoffs"].tolist(), strict=False))

    def cost(history, token):
        if (*history, token) in costs:
            return costs[*history, token]
        return backoffs.get(history, 0) + cost(history[1:], token)

    return cost


@pytest.mark.parametrize("size", [40, 10_000])
def test_probabilities_sum_to_one_and_follow_the_counts(size):
    arrays = ngrams(size)
    assert 20 < len(arrays["tokens"]) <= size + 1
    cost = naive_costs(arrays)
    for history in product(range(len(READS)), repeat=3):
        total = sum(math.exp(-cost(history, t) / COSTS_PER_NAT) for t in range(len(READS)))
        assert total == pytest.approx(1, abs=0.1)
    assert math.exp(-cost((0,), 1) / COSTS_PER_NAT) == pytest.approx(9 / 20, abs=0.07)


def readings(text, silent=0):
    if not text:
        yield ()
    for token, read in enumerate(READS):
        if token and text.startswith(read) and (read or silent < 3):
            for rest in readings(text[len(read) :], 0 if read else silent + 1):
                yield (token, *rest)


@pytest.mark.parametrize("size", [40, 10_000])
@pytest.mark.parametrize("n", [1, 7])
def test_a_wide_beam_finds_the_cheapest_outputs(size, n):
    arrays = ngrams(size)
    cost = naive_costs(arrays)
    texts = ["a", "b", "bb", "ab", "aab", "bab", "c"]
    decoder = Decoder(*arrays.values(), Strings(READS), Strings(WRITES))
    starts, outputs, costs = decoder.decode(Strings(texts), n, 10_000, 10_000)
    for text, (start, end) in zip(texts, pairwise(starts), strict=True):
        best = {}
        for tokens in readings(text):
            word = (0, *tokens, 0)
            total = sum(cost(word[:i][-3:], word[i]) for i in range(1, len(word)))
            if output := "".join(WRITES[token] for token in tokens):
                best[output] = min(total, best.get(output, total))
        assert costs[start:end].tolist() == sorted(best.values())[:n]
        assert costs[start:end].tolist() == [best[outputs[i]] for i in range(start, end)]


def test_scrambled_arrays_are_refused_or_harmless():
    rng, sound, outcomes = np.random.default_rng(3), ngrams(100), set()
    for name in [*sound] * 50:
        array = rng.permutation(sound[name])
        array[rng.integers(len(array))] += rng.choice([0, 200]).astype(array.dtype)
        try:
            decoder = Decoder(*(sound | {name: array}).values(), Strings(READS), Strings(WRITES))
            decoder.decode(Strings(["abba", ""]), 3, 20, 100)
            outcomes.add("decoded")
        except Damaged:
            outcomes.add("refused")
    assert outcomes == {"decoded", "refused"}
