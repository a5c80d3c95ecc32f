"""The spellings that the hybrid method learns from, and their division into folds."""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import permutations
from typing import NamedTuple, TypeAlias

from rapidfuzz.distance import Levenshtein

Variants: TypeAlias = dict[str, list[str]]
"""Maps a name to other spellings of it."""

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
    """Wikidata's spellings of one name."""

    latin: list[str]
    unvowelled: list[str]
    """Those in the Arabic and Hebrew scripts, which leave most vowels unwritten."""
    size: int
    """The number of spellings in all scripts, which is a proxy for how widely the name is known."""

    def pairs(self) -> list[tuple[str, str]]:
        """The pairs of Latin spellings that are similar. The others are probably translations."""
        return [
            (left, right)
            for left, right in permutations(self.latin, 2)
            if Levenshtein.normalized_distance(left, right) <= 0.4
        ]


class NameSet(NamedTuple):
    """The training data for one type of name: given names or surnames."""

    frequencies: Mapping[str, float]
    """The census frequencies, most frequent first."""
    accepted: Variants
    """For each name, the spellings that are labelled as the same name."""
    rejected: Variants
    """For each name, the spellings that are labelled as a different name."""


class Corpus(NamedTuple):
    given: NameSet
    surnames: NameSet
    groups: Sequence[Group]
