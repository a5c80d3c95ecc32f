"""The spellings that the hybrid method learns from, and their division into folds."""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import permutations
from typing import NamedTuple, TypeAlias

from rapidfuzz.distance import Levenshtein

Variants: TypeAlias = dict[str, list[str]]
"""Names, each with some other spellings."""

FOLDS = 5


def fold_of(word: str) -> int:
    return zlib.crc32(word.encode()) % FOLDS


def grouped(pairs: Iterable[tuple[str, str]]) -> Variants:
    variants = defaultdict(list)
    for word, other in dict.fromkeys(pairs):
        variants[word].append(other)
    return dict(variants)


def merged(*parts: Variants) -> Variants:
    return grouped((word, other) for part in parts for word in part for other in part[word])


def within(variants: Variants, folds: Iterable[int]) -> Variants:
    chosen = set(folds)
    return {word: others for word, others in variants.items() if fold_of(word) in chosen}


class Group(NamedTuple):
    """The spellings of one name."""

    latin: list[str]
    unvowelled: list[str]
    """In the Arabic and Hebrew scripts."""
    size: int
    """How many it has in all scripts, which stands in for how widely it is known."""

    def pairs(self) -> list[tuple[str, str]]:
        """Those close enough to be spellings, where the others are translations."""
        return [
            (left, right)
            for left, right in permutations(self.latin, 2)
            if Levenshtein.normalized_distance(left, right) <= 0.4
        ]


class Kind(NamedTuple):
    """Given names, or surnames."""

    frequencies: Mapping[str, float]
    """The census, commonest first."""
    accepted: Variants
    """The spellings that were judged to be the same name."""
    refused: Variants


class Corpus(NamedTuple):
    given: Kind
    surnames: Kind
    groups: Sequence[Group]
