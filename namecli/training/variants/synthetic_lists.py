"""Generates synthetic reference lists, from which the ranker learns how far to trust a list.

A list imitates the name counts of a large set of records. Real names follow Zipf's law, and each
misspelling gets a small share of its name's count. Some misspellings are labelled spellings and
others are invented by the rewrite rules; without those, the ranker would learn that every listed
candidate is right. Only the most frequent words are kept.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from heapq import nlargest
from typing import NamedTuple

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.ragged import Numbers, owners_of, starts_of
from namecli.name_variants.hybrid.rewrites import COMPARER, surprisals
from namecli.name_variants.word_list import WordList
from namecli.training.variants.corpus import NameSet, Variants, merged


class ListSettings(NamedTuple):
    size: int
    share: float
    """Roughly the share of a name's records that have any one misspelling."""
    spread: float
    """The standard deviation of the logarithm of that share."""
    invented: float
    """An invented misspelling is listed with this multiple of its probability under the rules."""
    invented_if_labelled: float
    """The same, for a name that has labelled spellings."""


GIVEN = ListSettings(60_000, 0.02, 1.75, 24, 10)
SURNAMES = ListSettings(130_000, 0.008, 2, 32, 32)

_OTHER_TYPE = 0.05
_ATTESTED, _PER_LABELLED_VARIANT = 5e-6, 1 / 16_000
_MISSPELT, _MOST_MISSPELT = 10_000, 0.002


def _probabilities(
    rules: core.SpellingRules, words: Iterable[str], starts: memoryview | Numbers, texts: Strings
) -> Numbers:
    compared = COMPARER.compare(Strings(words), starts, texts)
    return np.asarray(2 ** (surprisals(rules, compared) / -8))


class _Records:
    """Simulated counts of words, with log-normal noise."""

    def __init__(self, seed: int) -> None:
        self.rng = np.random.default_rng(seed)
        self.counts: defaultdict[str, float] = defaultdict(float)

    def add(self, words: Iterable[str], counts: Numbers, spread: float) -> None:
        scattered = counts * self.rng.lognormal(0, spread, len(counts))
        for word, count in zip(words, scattered.tolist(), strict=True):
            self.counts[word] += count

    def add_census(self, frequencies: Mapping[str, float], share: float) -> None:
        self.add(frequencies, share / (50 + np.arange(len(frequencies))), 1)

    def commonest(self, count: int) -> list[str]:
        return nlargest(count, self.counts, self.counts.__getitem__)


def _misspellings(
    records: _Records, labelled: Variants, rules: core.SpellingRules, settings: ListSettings
) -> Iterator[tuple[list[str], Strings, Numbers]]:
    """Yields (names, their misspellings, probabilities): first invented ones, then labelled."""
    names = records.commonest(_MISSPELT)
    starts, texts = rules.likeliest(Strings(names), 120, 60)
    owner, probabilities = owners_of(starts), _probabilities(rules, names, starts, texts)
    rates = np.where(
        [n in labelled for n in names], settings.invented_if_labelled, settings.invented
    )
    is_drawn = records.rng.random(len(texts)) < probabilities * rates[owner]
    drawn = np.flatnonzero(is_drawn & (np.diff(texts.offsets) > 1)).astype(np.uint32)
    yield [names[i] for i in owner[drawn].tolist()], texts.take(drawn), probabilities[drawn]
    texts = Strings(text for others in labelled.values() for text in others)
    probabilities = _probabilities(
        rules, labelled, starts_of([*map(len, labelled.values())]), texts
    )
    yield (
        [name for name, others in labelled.items() for _ in others],
        texts,
        probabilities.clip(1e-4),
    )


def synthetic_list(
    name_set: NameSet,
    other: NameSet,
    attested: Iterable[str],
    rules: core.SpellingRules,
    settings: ListSettings,
) -> WordList:
    """A list of one type of name, with a small admixture of the `other` type."""
    labelled, attested = merged(name_set.accepted, name_set.rejected), list(attested)
    records = _Records(seed=0)
    records.add_census(name_set.frequencies, 1)
    records.add_census(other.frequencies, _OTHER_TYPE)
    records.add(attested, np.full(len(attested), _ATTESTED), 1.5)
    records.add(
        labelled, _PER_LABELLED_VARIANT * (1 + np.array([*map(len, labelled.values())])), 0.5
    )
    of_names = dict(records.counts)
    for names, texts, probabilities in _misspellings(records, labelled, rules, settings):
        counts = np.minimum([of_names[name] for name in names], _MOST_MISSPELT)
        records.add(texts, counts * settings.share * (100 * probabilities) ** 0.15, settings.spread)
    return WordList({word: records.counts[word] for word in records.commonest(settings.size)})
