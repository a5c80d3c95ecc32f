"""The examples that the shipped similarity of name parts is trained on."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import log2
from pathlib import Path

import numpy as np
from rapidfuzz.distance import Indel

from namecli._native.core import Strings
from namecli.keys.fuzzy_soundex import fuzzy_soundex
from namecli.parts.model import short_hashes
from namecli.text.normalize import normalize_all
from namecli.training.parts import Example
from tools.data import given_names, rows, surnames


def _latin(texts: Sequence[str]) -> list[str]:
    return [text.replace(" ", "") for text in normalize_all(Strings(texts), "latin")]


def judged_pairs(path: Path) -> list[Example]:
    left, right, labels = zip(*rows(path), strict=True)
    pairs = zip(_latin(left), _latin(right), labels, strict=True)
    return [Example(a, b, int(label)) for a, b, label in pairs if a and b and a != b]


def inferred_pairs(judged: list[Example], rng: random.Random) -> Iterator[Example]:
    """A name's variants are variants of each other, and its non-variants are none of theirs."""
    variants = defaultdict(list)
    for left, right, label, _ in judged:
        if label:
            variants[left].append(right)
    for left, right, label, _ in judged:
        if others := [variant for variant in variants[left] if variant != right]:
            drawn = rng.choices(others, k=3)
            nearest = min(drawn, key=lambda other: Indel.distance(other, right))
            yield Example(nearest, right, label, 0.1 if label else 0.2)


def spelling_groups(path: Path) -> list[list[str]]:
    """Each name's distinct spellings, transliterated."""
    labels, names = zip(*rows(path), strict=True)
    groups: dict[str, dict[str, None]] = defaultdict(dict)
    for label, name in zip(labels, _latin(names), strict=True):
        if name.isalpha() and len(name) > 1:
            groups[label][name] = None
    return [list(group) for group in groups.values()]


def commonness(groups: list[list[str]]) -> np.ndarray:
    """The table behind `PartModel.commonness`.

    The census knows the names of one country. Elsewhere, a name that has been written in many
    languages and scripts is a common one.
    """
    classes: Counter[str] = Counter()
    for name, percent in [*surnames().items(), *given_names().items()]:
        level = min(15, round(2 + log2(percent / 0.0002)))
        classes[name.lower()] = max(classes[name.lower()], level)
    spellings: Counter[str] = Counter()
    for group in groups:
        spellings.update(dict.fromkeys(group, len(group)))
    for name, count in spellings.items():
        if count >= 12:
            classes[name] = max(classes[name], min(11, round(2 * log2(count / 6))))
    return np.unique(short_hashes(Strings(classes)) | np.array([*classes.values()], np.uint32))


def transliterations(groups: list[list[str]], rng: random.Random) -> list[Example]:
    """A few pairs from each group, less those so far apart that no spelling rule links them."""
    pairs = {
        (a, b): None
        for group in groups
        if len(group) > 1
        for a, b in (sorted(rng.sample(group, 2)) for _ in range(2 * len(group) - 3))
        if Indel.normalized_similarity(a, b) >= 0.55
    }
    return [Example(a, b, 1) for a, b in pairs]


def strangers(
    anchors: Sequence[str], words: Sequence[str], related: dict[str, set[str]], rng: random.Random
) -> Iterator[Example]:
    """For each anchor, a word that looks or sounds somewhat like it and is no known variant."""

    def traits(word: str) -> list[str]:
        padded = f"^{word}$"
        code = fuzzy_soundex("".join(filter(str.isalpha, word)).upper() or "A")
        grams = [padded[i : i + size] for size in (3, 4) for i in range(len(padded) - size + 1)]
        return [code[:3], code[:4], code, padded[:2], *grams]

    holders = defaultdict(list)
    for word in words:
        for trait in traits(word):
            holders[trait].append(word)
    for anchor in anchors:
        pool = holders[rng.choice(traits(anchor))] or words
        drawn = rng.choices(pool, k=rng.choice([1, 3, 10, 30]))
        other = max(drawn, key=lambda word: Indel.normalized_similarity(anchor, word) % 1)
        if other != anchor and related.get(anchor, set()).isdisjoint(related.get(other, ())):
            yield Example(anchor, other, 0)
