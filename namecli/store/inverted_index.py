"""An inverted index from features, such as phonetic codes or n-grams, to the names with them."""

from array import array
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import MAX_PAIRS, Array, Candidates
from namecli.store import shapes
from namecli.store.names import Names, Structure

Extractor: TypeAlias = Callable[[Strings], Iterable[Iterable[str]]]
"""Gives each text's features. Repeats count once."""

_NAMES_AT_ONCE = 1 << 16


class FeatureSets(NamedTuple):
    starts: Array
    features: Array
    """Positions in the vocabulary, or `NONE` for a feature that no name has."""


def _number(sets: Iterable[Iterable[str]], number: Callable[[str], int]) -> FeatureSets:
    starts, features = array("I", [0]), array("I")
    for found in sets:
        features.extend(map(number, dict.fromkeys(found)))
        starts.append(len(features))
    return FeatureSets(memoryview(starts), memoryview(features))


class InvertedIndex:
    def __init__(self, names: Names, key: str, extract: Extractor, fingerprint: str = "") -> None:
        self._names = names
        self._extract = extract
        self._numbers, self._sets, self._postings = names.structure(
            key, self._build, self._unpack, fingerprint=fingerprint
        )
        self.sizes = np.diff(self._sets.starts)
        """How many features each name has."""
        self.frequencies = np.diff(self._postings[0])
        """How many names have each feature."""

    def _unpack(
        self, stored: Structure
    ) -> tuple[dict[str, int], FeatureSets, tuple[memoryview, memoryview]]:
        vocabulary = shapes.texts(stored["vocabulary"])
        features, postings = shapes.numbers(stored["features"]), shapes.numbers(stored["postings"])
        return (
            {feature: i for i, feature in enumerate(vocabulary)},
            FeatureSets(shapes.starts(stored["starts"], len(self._names), len(features)), features),
            (shapes.starts(stored["posting_starts"], len(vocabulary), len(postings)), postings),
        )

    def _all_sets(self) -> Iterator[Iterable[str]]:
        for start in range(0, len(self._names), _NAMES_AT_ONCE):
            yield from self._extract(self._names.texts.slice(start, start + _NAMES_AT_ONCE))

    def _build(self) -> Structure:
        numbers: dict[str, int] = {}
        sets = _number(self._all_sets(), lambda feature: numbers.setdefault(feature, len(numbers)))
        posting_starts, positions = core.invert(sets.features, len(numbers))
        name_of = np.repeat(np.arange(len(self._names), dtype=np.uint32), np.diff(sets.starts))
        return {
            "vocabulary": Strings(numbers),
            "starts": sets.starts,
            "features": sets.features,
            "posting_starts": posting_starts,
            "postings": name_of[np.asarray(positions)],
        }

    def sets_of(self, queries: Strings) -> FeatureSets:
        return _number(self._extract(queries), lambda f: self._numbers.get(f, core.NONE))

    def candidates(self, sets: FeatureSets) -> Candidates:
        """For each set, the names that have any of its features."""
        return Candidates(
            *core.gather_postings(*sets, *self._postings, len(self._names), MAX_PAIRS)
        )

    def shared(self, sets: FeatureSets, candidates: Candidates) -> memoryview:
        """For each candidate pair, the number of features that both have."""
        return core.count_shared(
            *sets, *self._sets, len(self._numbers), candidates.starts, candidates.names
        )
