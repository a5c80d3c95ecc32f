"""Learns the hybrid method's rewrites, vocabulary and links. `variants_ranker` fits its weights."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from namecli.spellings.knowledge import TOP_LEVEL, Knowledge
from namecli.spellings.pool import commonness
from namecli.spellings.rewrites import CONTEXTS, LONGEST_CHANGE, Rules, changes, places, windows

_SMOOTHING = 15
"""Occurrences added to each window, so that a rare one makes no confident rule."""
_LEAST_SHARE = 2e-5
_WELL_KNOWN = 8
"""The spellings, in all scripts, from which a group's names join the vocabulary."""
_SURNAMES = 40_000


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


class Corpus(NamedTuple):
    pairs: Sequence[tuple[str, str]]
    """A name, and a spelling that was judged to be the same name."""
    groups: Sequence[Group]
    given: Mapping[str, float]
    """Frequencies, commonest first."""
    surnames: Mapping[str, float]


def learn_rules(pairs: Iterable[tuple[str, str]]) -> Rules:
    """A rewrite's chance in a window is the share of the window's occurrences that it rewrote.

    A name weighs the root of its number of variants, so that a few long lists do not decide all.
    """
    variants: defaultdict[str, list[str]] = defaultdict(list)
    for word, other in dict.fromkeys(pairs):
        variants[word].append(other)
    occurrences: defaultdict[str, float] = defaultdict(float)
    rewritten: defaultdict[tuple[str, str, float], list[float]] = defaultdict(list)
    for word, others in variants.items():
        weight = len(others) ** -0.5
        around = {(start, stop): windows(place) for start, stop, place in places(word)}
        for each in around.values():
            for window in each:
                occurrences[window] += weight * len(others)
        for other in others:
            made = changes(word, other)
            for start, stop, new in made if len(made) <= 3 else ():
                if max(stop - start, len(new)) <= LONGEST_CHANGE:
                    for window, share in zip(around[start, stop], CONTEXTS.values(), strict=True):
                        rewritten[window, new, share].append(weight)
    rules: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for (window, new, share), weights in sorted(rewritten.items()):
        chance = share * sum(weights) / (occurrences[window] + _SMOOTHING)
        if len(weights) >= 3 and chance >= _LEAST_SHARE:
            rules[window][new] = chance
    return dict(rules)


def _levels(frequencies: Mapping[str, float]) -> dict[str, int]:
    values = commonness(np.fromiter(frequencies.values(), np.float64))
    return dict(zip(frequencies, np.ceil(values * TOP_LEVEL).astype(int).tolist(), strict=True))


def learn_romanized(corpus: Corpus) -> dict[str, str]:
    """Where several names share a spelling, the most widely known has it."""
    romanized = {}
    for group in sorted(corpus.groups, key=lambda group: group.size):
        if group.unvowelled and group.size >= _WELL_KNOWN:
            _, _, usual = min(
                (
                    -corpus.given.get(word, corpus.surnames.get(word, -1)),
                    sum(Levenshtein.distance(word, other) for other in group.latin),
                    word,
                )
                for word in group.latin
            )
            romanized.update(dict.fromkeys(group.unvowelled, usual))
    return dict(sorted(romanized.items()))


def learn(corpus: Corpus) -> Knowledge:
    """Everything but the ranker's weights."""
    known = sorted((g for g in corpus.groups if g.size >= _WELL_KNOWN), key=lambda g: g.size)
    sources = [
        _levels(corpus.given),
        _levels(dict(list(corpus.surnames.items())[:_SURNAMES])),
        _levels({word: group.size for group in known for word in group.latin}),
    ]
    words = sorted({word for source in [*sources, *corpus.pairs] for word in source})
    both_ways = [*corpus.pairs, *((right, left) for left, right in corpus.pairs)]
    links: defaultdict[str, set[str]] = defaultdict(set)
    for word, other in [*both_ways, *(pair for group in known for pair in group.pairs())]:
        if all(any(each in source for source in sources) for each in (word, other)):
            links[word].add(other)
    return Knowledge(
        misspellings=learn_rules(corpus.pairs),
        transliterations=learn_rules(pair for group in corpus.groups for pair in group.pairs()),
        levels={word: max(source.get(word, 0) for source in sources) for word in words},
        links={word: " ".join(sorted(others)) for word, others in sorted(links.items())},
        romanized=learn_romanized(corpus),
        weights=[],
    )
