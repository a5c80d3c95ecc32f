"""Makes up lists such as a user might bring, from which the ranker learns what a list is worth.

They imitate a count of records: names by their frequency, and misspellings of each as a share of
that. Judged spellings are among those, and so are invented ones, or all that is listed would be
right. Only the commonest are kept.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from heapq import nlargest
from typing import NamedTuple

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.ragged import Numbers, owners_of, starts_of
from namecli.name_variants.pool import Pool
from namecli.name_variants.rewrites import COMPARER, UNSEEN, UNSEEN_LETTER
from namecli.training.variants_corpus import Kind, Variants, merged


class Recipe(NamedTuple):
    size: int
    share: float
    """Of a name's records, about so many have each misspelling."""
    spread: float
    """The deviation of the logarithm of that."""
    invented: float
    """A rewrite is listed at so many times its chance."""
    invented_if_judged: float


GIVEN = Recipe(60_000, 0.02, 1.75, 24, 10)
SURNAMES = Recipe(130_000, 0.008, 2, 32, 32)

_OTHER_KIND = 0.05
_ATTESTED, _PER_JUDGED = 5e-6, 1 / 16_000
_MISSPELT, _MOST_MISSPELT = 10_000, 0.002


def _chances(
    rules: core.SpellingRules, words: Iterable[str], starts: memoryview | Numbers, texts: Strings
) -> Numbers:
    compared = COMPARER.compare(Strings(words), starts, texts)
    return np.asarray(2 ** (np.asarray(rules.surprises(compared, UNSEEN, UNSEEN_LETTER)) / -8))


class _Records:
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
    records: _Records, judged: Variants, rules: core.SpellingRules, recipe: Recipe
) -> Iterator[tuple[list[str], Strings, Numbers]]:
    """The invented and then the judged: each one's name, its text and its chance."""
    names = records.commonest(_MISSPELT)
    starts, texts = rules.likeliest(Strings(names), 120, 60)
    owner, chances = owners_of(starts), _chances(rules, names, starts, texts)
    rates = np.where([n in judged for n in names], recipe.invented_if_judged, recipe.invented)
    is_drawn = records.rng.random(len(texts)) < chances * rates[owner]
    drawn = np.flatnonzero(is_drawn & (np.diff(texts.offsets) > 1)).astype(np.uint32)
    yield [names[i] for i in owner[drawn].tolist()], texts.take(drawn), chances[drawn]
    texts = Strings(text for others in judged.values() for text in others)
    chances = _chances(rules, judged, starts_of([*map(len, judged.values())]), texts)
    yield [name for name, others in judged.items() for _ in others], texts, chances.clip(1e-4)


def stand_in_list(
    kind: Kind, other: Kind, attested: Iterable[str], rules: core.SpellingRules, recipe: Recipe
) -> Pool:
    judged, attested = merged(kind.accepted, kind.refused), list(attested)
    records = _Records(seed=0)
    records.add_census(kind.frequencies, 1)
    records.add_census(other.frequencies, _OTHER_KIND)
    records.add(attested, np.full(len(attested), _ATTESTED), 1.5)
    records.add(judged, _PER_JUDGED * (1 + np.array([*map(len, judged.values())])), 0.5)
    of_names = dict(records.counts)
    for names, texts, chances in _misspellings(records, judged, rules, recipe):
        counts = np.minimum([of_names[name] for name in names], _MOST_MISSPELT)
        records.add(texts, counts * recipe.share * (100 * chances) ** 0.15, recipe.spread)
    return Pool({word: records.counts[word] for word in records.commonest(recipe.size)})
