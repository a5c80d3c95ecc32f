"""Gathers the hybrid method's attested words, their links and their romanisations.

Of the judged pairs, only the single words are kept, with counts. No pair is.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from itertools import chain, islice, permutations

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from namecli._native.core import Strings
from namecli.name_variants.knowledge import TOP_LEVEL, Attested, Links
from namecli.name_variants.pool import Pool
from namecli.name_variants.words import sound
from namecli.training.variants_corpus import Corpus, Group, merged, within

_WELL_KNOWN = 8
"""The spellings, in all scripts, from which a group's names join the vocabulary."""
_SURNAMES = 40_000
_MOST_COUNTED = 6


def well_known(corpus: Corpus) -> list[Group]:
    """The most widely known last."""
    return sorted((g for g in corpus.groups if g.size >= _WELL_KNOWN), key=lambda g: g.size)


def _levels(frequencies: Mapping[str, float]) -> dict[str, int]:
    pool = Pool(frequencies)
    values = 1 - np.log(pool.ranks()) / np.log(len(frequencies) + 2)
    return dict(zip(pool.words, np.ceil(values * TOP_LEVEL).astype(int).tolist(), strict=True))


def learn_levels(corpus: Corpus) -> Counter[str]:
    levels = Counter(_levels(corpus.given.frequencies))
    levels |= Counter(_levels(dict(islice(corpus.surnames.frequencies.items(), _SURNAMES))))
    return levels | Counter(_levels({w: g.size for g in well_known(corpus) for w in g.latin}))


def learn_attested(corpus: Corpus, levels: Counter[str], folds: Collection[int]) -> Attested:
    given, surnames = (within(kind.accepted, folds) for kind in (corpus.given, corpus.surnames))
    refused = within(merged(corpus.given.refused, corpus.surnames.refused), folds)
    counts = [Counter(chain(*variants.values())) for variants in (given, surnames, refused)]
    counts.append(Counter({*given, *surnames}))
    words = sorted({*levels, *chain(*counts)})

    def column(values: Counter[str], most: int) -> NDArray[np.uint8]:
        return np.minimum([values.get(word, 0) for word in words], most).astype(np.uint8)

    return Attested(
        Strings(words), column(levels, TOP_LEVEL), *(column(c, _MOST_COUNTED) for c in counts)
    )


def linked_words(corpus: Corpus) -> dict[str, set[str]]:
    links = defaultdict(set)
    for group in well_known(corpus):
        alike = ((a, b) for a, b in permutations(group.latin, 2) if sound(a) == sound(b))
        for word, other in [*group.pairs(), *alike]:
            links[word].add(other)
    return links


def links_among(attested: Attested, links: Mapping[str, set[str]]) -> Links:
    positions = {word: position for position, word in enumerate(attested.words)}
    offsets = [positions[o] - positions[w] for w in sorted(links) for o in sorted(links[w])]
    counts = [len(links.get(word, ())) for word in positions]
    return Links(np.array(counts, np.uint8), np.array(offsets, np.int32))


def learn_romanized(corpus: Corpus) -> dict[str, str]:
    """Where several names share a spelling, the most widely known has it."""
    given, surnames = corpus.given.frequencies, corpus.surnames.frequencies
    romanized = {}
    for group in well_known(corpus):
        if group.unvowelled:
            _, _, usual = min(
                (
                    -given.get(word, surnames.get(word, -1)),
                    sum(Levenshtein.distance(word, other) for other in group.latin),
                    word,
                )
                for word in group.latin
            )
            romanized.update(dict.fromkeys(group.unvowelled, usual))
    return dict(sorted(romanized.items()))
