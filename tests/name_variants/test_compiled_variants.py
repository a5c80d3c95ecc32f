"""Tests each loop of `_native/name_variants` against a reference implementation."""

import random
from functools import cache
from itertools import pairwise, permutations

import numpy as np
import pytest

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.ragged import starts_of
from namecli.name_model.embeddings import WordModel
from namecli.name_variants.hybrid.embeddings import Embedder
from namecli.name_variants.hybrid.rewrites import CLASS_OF, COMPARER, Rules
from namecli.store.models import shipped_model
from namecli.training.variants.rewrites import RewriteCounts, changes, learn_rules, places, windows

MASK = (1 << 64) - 1


def random_words(count, seed):
    rng = random.Random(seed)
    return ["".join(rng.choices("aedtnn", k=rng.randint(2, 8))) for _ in range(count)]


def compared(word, others):
    return COMPARER.compare(Strings([word]), starts_of([len(others)]), Strings(others))


def applied(word, made):
    for start, stop, new in reversed(made):
        word = word[:start] + new + word[stop:]
    return word


def plain_cost(a, b):
    shared = next((i for i in range(len(a)) if a[i] != b[i : i + 1]), len(a))
    while min(len(a), len(b)) > shared and a[-1] == b[-1]:
        a, b = a[:-1], b[:-1]

    def skip(text, i):
        return 2 if i > 1 and text[i - 1] == text[i - 2] else 4

    @cache
    def cost(i, j):
        paths = [cost(i - 1, j) + skip(a, i)] if i > shared else []
        paths += [cost(i, j - 1) + skip(b, j)] if j > shared else []
        if min(i, j) > shared:
            x, y = a[i - 1], b[j - 1]
            differing = 3 if CLASS_OF[ord(x)] == CLASS_OF[ord(y)] else 5
            paths.append(cost(i - 1, j - 1) + differing * (x != y))
        if min(i, j) > shared + 1 and a[i - 2 : i] == b[j - 2 : j][::-1]:
            paths.append(cost(i - 2, j - 2) + 4)
        return min(paths, default=0)

    return cost(len(a), len(b))


def test_changes_turn_a_word_into_its_variant_at_the_least_cost():
    others = random_words(40, 1)
    for word in random_words(40, 2):
        assert compared(word, others).arrays()[0].tolist() == [plain_cost(word, o) for o in others]
        assert [applied(word, made) for made in changes(word, others)] == others


def test_a_swap_and_a_doubling_are_one_change_each():
    assert changes("keith", ["kieth", "keitth"]) == [[(1, 3, "ie")], [(4, 4, "t")]]


def test_an_overlong_word_is_refused():
    with pytest.raises(core.Damaged, match="too long"):
        compared("a" * 65, ["a"])


@pytest.fixture(scope="module")
def rules():
    rng = random.Random(3)
    news = sorted({"", *(word[:size] for word in random_words(9, 4) for size in (1, 2, 3))})
    every = sorted(
        {w for word in random_words(30, 5) for *_, p in places(word) for w in windows(p)}
    )
    return {w: {new: 2.0 ** -rng.randint(3, 14) for new in rng.sample(news, 3)} for w in every}


def plain_probabilities(rules, word):
    probabilities = {}
    for start, stop, place in places(word):
        for window in windows(place):
            for new, share in rules.get(window, {}).items():
                key = start, stop, new
                probabilities[key] = probabilities.get(key, 0) + int(share * core.CERTAIN_REWRITE)
    return probabilities


def test_the_likeliest_rewrites(rules):
    order = [*dict.fromkeys(new for options in rules.values() for new in options)]
    words = random_words(50, 6)
    starts, found = Rules.of(rules).rewriter().likeliest(Strings(words), 12, 5)
    for word, (start, stop) in zip(words, pairwise(starts), strict=True):
        probabilities = plain_probabilities(rules, word)
        best = sorted(
            probabilities, key=lambda c: (-probabilities[c], c[0], c[1], order.index(c[2]))
        )[:12]
        doubles = sorted(
            (-probabilities[a] * probabilities[b], i, j, applied(word, [a, b]))
            for (i, a), (j, b) in permutations(enumerate(best, 1), 2)
            if a[1] < b[0] and i * j <= 4 * 5
        )
        expected = [applied(word, [c]) for c in best] + [text for *_, text in doubles[:5]]
        assert found.tolist()[start:stop] == expected


def test_surprisals(rules):
    def surprisal(probabilities, start, stop, new):
        if probability := probabilities.get((start, stop, new)):
            bits = probability.bit_length() - 1
            return 8 * (25 - bits) - (8 * probability >> bits)
        return 90 + 7 * max(stop - start, len(new))

    rewriter, others = Rules.of(rules).rewriter(), random_words(60, 7)
    for word in random_words(40, 8):
        probabilities = plain_probabilities(rules, word)
        expected = [
            sum(surprisal(probabilities, *c) for c in made) for made in changes(word, others)
        ]
        assert rewriter.surprises(compared(word, others), 90, 7).tolist() == expected


def test_a_rewrite_is_likelier_in_the_context_that_taught_it():
    counts = RewriteCounts.of({f"{start}tephen": [f"{start}tefen"] for start in "sabc"})
    rewriter = Rules.of(learn_rules([counts])).rewriter()
    assert rewriter.likeliest(Strings(["stephan"]), 4, 4)[1].tolist() == ["stefan"]
    near, far = (
        rewriter.surprises(compared(word, [word.replace("ph", "f")]), 90, 26)[0]
        for word in ("stephan", "ralph")
    )
    assert near < far


def mix(value):
    value = value * 0x9E3779B97F4A7C15 & MASK
    return value ^ value >> 32


def code(value):
    if isinstance(value, int):
        return value
    data = value.encode() if isinstance(value, str) else value
    return sum(byte * 131**i for i, byte in enumerate(reversed(data))) & MASK


def plain_features(word, other, kind):
    """Each feature as its number in `EditFeature`, followed by its values."""

    def cut(text, start, stop):
        return f"####{text}####"[start + 4 : stop + 4]

    def classes(text):
        return text.encode().translate(CLASS_OF)

    made, size, shift, previous = changes(word, [other])[0], len(word), 0, None
    for start, stop, new in made:
        old, ends = word[start:stop], (start == 0) + 2 * (stop == size)
        letters = mix(code(old)) + code(new)
        rough = mix(code(classes(old))) + code(classes(new))
        before, after = cut(word, start - 1, start), cut(word, stop, stop + 1)
        yield from [(0, letters), (1, letters, ends), (2, letters, ends, kind)]
        yield from [(3, letters, before), (4, letters, after), (5, letters, before, after)]
        yield 6, letters, cut(word, start - 2, start), ends
        yield 7, letters, cut(word, stop, stop + 2), ends
        yield 8, letters, classes(before), classes(after)
        yield from [(9, rough, ends), (10, rough, classes(before), classes(after))]
        yield 11, len(old), len(new), ends, kind
        yield 12, min(start, 5), min(size - stop, 5), kind
        yield from ((13, letter, ends, min(len(new), 1)) for letter in old)
        yield from ((14, letter, ends, min(len(old), 1)) for letter in new)
        for feature, text, first, part in [(15, word, start, old), (16, other, start + shift, new)]:
            for n in (2, 3):
                yield from (
                    (feature, cut(text, i, i + n)) for i in range(first + 1 - n, first + len(part))
                )
        if previous is not None:
            yield 17, previous, letters
        shift, previous = shift + len(new) - len(old), letters
    yield 18, len(made), min(size, 10)
    if made and made[-1][1] + 1 >= size:
        yield 19, word[-2:], other[-2:], kind
    if made and made[0][0] <= 1:
        yield 20, word[:2], other[:2]


def plain_row(count, feature, *values):
    state = feature + 1
    for value in values:
        state = mix(state) + code(value) & MASK
    return (mix(mix(state)) & 0xFFFFFFFF) * count >> 32


def test_edit_features():
    weights = np.random.default_rng(9).integers(-127, 128, 5000, np.int8)
    others = random_words(12, 10)
    for number, word in enumerate(random_words(20, 11)):
        kind, pairs = number % 3, compared(word, others)
        expected = [[plain_row(5000, *h) for h in plain_features(word, o, kind)] for o in others]
        starts, rows = core.edit_feature_rows(COMPARER, pairs, bytes([kind]), 5000)
        assert [rows[a:b].tolist() for a, b in pairwise(starts)] == expected
        sums = core.edit_feature_sums(COMPARER, pairs, bytes([kind]), weights.view(np.uint8))
        assert sums.tolist() == [weights[each].sum() for each in expected]


def test_words_without_keys_have_the_name_models_embeddings_and_log_odds():
    texts = ["bill", "william", "zhang", "chang", "kim", "gim", *random_words(60, 12)]
    model, embedder = WordModel(shipped_model("scorer").data), Embedder(())
    encoded = embedder.encode(Strings(texts))
    assert encoded.packed_embeddings == model.encode(Strings(texts))["vectors"]
    left = np.arange(0, len(texts), 2, dtype=np.uint32)
    expected = model.log_odds(texts[::2], texts[1::2])
    assert embedder.log_odds(encoded, left, left + 1).tolist() == expected.tolist()


@pytest.mark.parametrize("size", [0, 5, 333])
def test_the_nearest_vectors(size):
    rng = np.random.default_rng(13)
    listed, wanted = (rng.integers(-3, 4, (n, core.VECTOR_SIZE), np.int8) for n in (size, 21))
    index = core.VectorIndex(listed.view(np.uint8).ravel())
    starts, found = index.nearest(wanted.view(np.uint8).ravel(), 10, 5)
    for dots, (start, stop) in zip(wanted.astype(int) @ listed.T, pairwise(starts), strict=True):
        best = np.argsort(-dots, kind="stable")[:10]
        assert found[start:stop].tolist() == best[dots[best] >= 5].tolist()


@pytest.mark.parametrize("size", [0, 1, 700])
def test_positions(size):
    listed, wanted = random_words(size, 14), ["", *random_words(900, 14)]
    positions = {text: i for i, text in enumerate(listed)}
    found = core.TextIndex(Strings(listed)).positions(Strings(wanted))
    assert found.tolist() == [positions.get(text, core.NONE) for text in wanted]
