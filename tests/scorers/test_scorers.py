"""Each scorer against a plain version of its definition, through `auto` and `none`."""

import random

import oracles
import pytest
from helpers import match, mutate, reference_of, through_index

from namecli._native.core import Strings
from namecli.matching.scoring import score_pairs
from namecli.phonetics.keys.fusion import fusion_codes
from namecli.phonetics.keys.mra import mra
from namecli.runtime.settings import Settings
from namecli.store.models import Model

LETTERS = "abcdehklmnpstwz"
rng = random.Random(3)
STEMS = ["".join(rng.choices(LETTERS, k=size)) for size in (1, 3, 5, 6, 8, 11)]
NAMES, QUERIES = (
    [mutate(rng.choice(STEMS), rng.randint(0, 3), LETTERS, rng) for _ in range(count)]
    for count in (80, 25)
)
SOUNDS = {
    name: [
        sound
        for letter in name
        if (sound := {"c": "K", "h": "", "z": "S"}.get(letter, letter.upper() * 2))
    ]
    or ["HH"]
    for name in NAMES + QUERIES
}
LEXICON = Model.of(
    "lexicon", {"words": Strings(SOUNDS), "phonemes": Strings(map(" ".join, SOUNDS.values()))}
)


def digrams(name):
    return set(zip(f" {name}", f"{name} ", strict=True))


def digram(a, b):
    return round(10_000 * len(digrams(a) & digrams(b)) / len(digrams(a) | digrams(b))), 0


def fusion(a, b):
    a, b = (digrams(n) | {code.rstrip("0") for code in fusion_codes(n.upper())} for n in (a, b))
    return round(20_000 * len(a & b) / (len(a) + len(b))), 0


def editex(a, b):
    groups = ["aeiouy", "bp", "ckq", "dt", "lr", "mn", "gj", "fpv", "sxz", "csz"]

    def r(x, y):
        return 0 if x == y else 1 if any(x in g and y in g for g in groups) else 2

    def d(x, y):
        return 1 if x != y and x in "hw" else r(x, y)

    s, t, table = f" {a}", f" {b}", {}
    for i in range(len(s)):
        for j in range(len(t)):
            steps = [table[i - 1, j] + d(s[i - 1], s[i])] if i else []
            steps += [table[i, j - 1] + d(t[j - 1], t[j])] if j else []
            steps += [table[i - 1, j - 1] + r(s[i], t[j])] if i and j else []
            table[i, j] = min(steps, default=0)
    most, distance = 2 * max(len(a), len(b)), table[len(a), len(b)]
    return round(10_000 * (most - distance) / most), distance


def match_rating(a, b):
    a, b = mra(a.upper()), mra(b.upper())
    total, gap = len(a) + len(b), abs(len(a) - len(b))
    for _direction in range(2):
        a, b = (
            [x for i, x in enumerate(one) if list(other[i : i + 1]) != [x]][::-1]
            for one, other in [(a, b), (b, a)]
        )
    rating = 6 - max(len(a), len(b))
    minimum = 5 if total <= 4 else 4 if total <= 7 else 3 if total <= 11 else 2
    return round(10_000 * rating / 6) if gap < 3 and rating >= minimum else 0, 0


def jaro_winkler(a, b):
    import jellyfish

    return round(10_000 * jellyfish.jaro_winkler_similarity(a, b)), 0


def pronunciation(a, b):
    return oracles.edit_score(tuple(SOUNDS[a]), tuple(SOUNDS[b]))


ORACLES = {
    "digram": digram,
    "fusion": fusion,
    "editex": editex,
    "mra": match_rating,
    "jaro-winkler": jaro_winkler,
    "pronunciation": pronunciation,
}


@pytest.mark.parametrize("scorer", ORACLES)
def test_matches_equal_the_definition(scorer, notices):
    scored = oracles.select(NAMES, QUERIES, ORACLES[scorer])
    limits = [(None, 0), (None, 0.2), (None, 0.5), (None, 0.8)]
    limits += [(0, None), (2, None), (3, 0.6)] if scorer in ("editex", "pronunciation") else []
    for k, min_score in limits:
        right = [
            m for m in scored if m[2] / 10_000 >= (min_score or 0) and (k is None or m[3] <= k)
        ]
        assert right
        for name in ["auto", "none", *(["bktree"] if scorer == "pronunciation" else [])]:
            settings = Settings(
                scorer=scorer,
                max_distance=k,
                min_score=min_score,
                filters=(name,),
                models=(LEXICON,) * (scorer == "pronunciation"),
            )
            assert match(NAMES, QUERIES, settings) == right
            assert match(through_index(reference_of(NAMES), settings), QUERIES) == right
    assert not notices


@pytest.mark.parametrize("scorer", ORACLES)
def test_pairs_score_as_they_match(scorer):
    pairs = list(zip(QUERIES * 3, NAMES, strict=False))
    left, right = map(Strings, zip(*pairs, strict=True))
    scores = score_pairs(left, right, Settings(scorer=scorer, models=(LEXICON,))).tolist()
    assert scores == [ORACLES[scorer](a, b)[0] if a and b else 0 for a, b in pairs]
