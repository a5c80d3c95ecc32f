"""Builds the hybrid model's vocabulary: the attested words, their links and their romanisations.

From the labelled pairs, the model keeps only single words with counts. It stores no pair.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from itertools import chain, islice, permutations

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from namecli._native.core import Strings
from namecli.name_variants.hybrid.model import TOP_LEVEL, Attested, Links
from namecli.name_variants.tokens import sound_key
from namecli.name_variants.word_list import WordList
from namecli.training.variants.corpus import Corpus, Group, merged, within

_WELL_KNOWN = 8
"""A Wikidata name joins the vocabulary if it has at least this many spellings in all scripts."""
_SURNAMES = 40_000
_MOST_COUNTED = 6


def well_known(corpus: Corpus) -> list[Group]:
    """The groups that join the vocabulary, with the most widely known last."""
    return sorted((g for g in corpus.groups if g.size >= _WELL_KNOWN), key=lambda g: g.size)


def _levels(frequencies: Mapping[str, float]) -> dict[str, int]:
    """Maps each word's frequency rank, on a log scale, to a level from 1 to `TOP_LEVEL`."""
    word_list = WordList(frequencies)
    values = 1 - np.log(word_list.ranks()) / np.log(len(frequencies) + 2)
    return dict(zip(word_list.words, np.ceil(values * TOP_LEVEL).astype(int).tolist(), strict=True))


def learn_levels(corpus: Corpus) -> Counter[str]:
    """Each word's highest level among the census's given names, its surnames and Wikidata."""
    levels = Counter(_levels(corpus.given.frequencies))
    levels |= Counter(_levels(dict(islice(corpus.surnames.frequencies.items(), _SURNAMES))))
    return levels | Counter(_levels({w: g.size for g in well_known(corpus) for w in g.latin}))


def learn_attested(corpus: Corpus, levels: Counter[str], folds: Collection[int]) -> Attested:
    given, surnames = (
        within(name_set.accepted, folds) for name_set in (corpus.given, corpus.surnames)
    )
    rejected = within(merged(corpus.given.rejected, corpus.surnames.rejected), folds)
    counts = [Counter(chain(*variants.values())) for variants in (given, surnames, rejected)]
    counts.append(Counter({*given, *surnames}))
    words = sorted({*levels, *chain(*counts)})

    def column(values: Counter[str], most: int) -> NDArray[np.uint8]:
        return np.minimum([values.get(word, 0) for word in words], most).astype(np.uint8)

    return Attested(
        Strings(words), column(levels, TOP_LEVEL), *(column(c, _MOST_COUNTED) for c in counts)
    )


def linked_words(corpus: Corpus) -> dict[str, set[str]]:
    """Links the spellings of one Wikidata name that are similar or have the same sound key."""
    links = defaultdict(set)
    for group in well_known(corpus):
        alike = ((a, b) for a, b in permutations(group.latin, 2) if sound_key(a) == sound_key(b))
        for word, other in [*group.pairs(), *alike]:
            links[word].add(other)
    return links


def links_among(attested: Attested, links: Mapping[str, set[str]]) -> Links:
    positions = {word: position for position, word in enumerate(attested.words)}
    offsets = [positions[o] - positions[w] for w in sorted(links) for o in sorted(links[w])]
    counts = [len(links.get(word, ())) for word in positions]
    return Links(np.array(counts, np.uint8), np.array(offsets, np.int32))


def learn_romanized(corpus: Corpus) -> dict[str, str]:
    """Maps each Arabic or Hebrew spelling to the usual Latin spelling of its name.

    That is the most frequent one in the census, or else the one nearest to the others. If several
    names share a spelling, the most widely known name wins.
    """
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
