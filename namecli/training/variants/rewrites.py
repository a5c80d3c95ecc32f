"""Learns the rewrite rules, by counting the changes between aligned pairs of spellings."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from namecli._native.core import LONGEST_CHANGE, Strings
from namecli.name_variants.hybrid.rewrites import COMPARER

CONTEXTS = {(0, 0): 0.1, (1, 0): 0.15, (0, 1): 0.15, (1, 1): 0.3, (2, 1): 0.15, (1, 2): 0.15}
"""Maps a window's context, as (letters before, letters after), to its interpolation weight."""

_SMOOTHING = 15
"""A pseudo-count added to each window, so that a rare window cannot give a confident rule."""
_LEAST_SHARE, _LEAST_EXAMPLES, _MOST_CHANGES = 2e-5, 3, 3


def changes(word: str, others: Sequence[str]) -> list[list[tuple[int, int, str]]]:
    """For each of `others`, the changes that make it from the word, as (start, stop, new text)."""
    starts = np.array([0, len(others)], np.uint32)
    _, firsts, bounds = COMPARER.compare(Strings([word]), starts, Strings(others)).arrays()
    made = np.reshape(bounds, (-1, 4)).tolist()
    return [
        [(start, stop, other[a:b]) for start, stop, a, b in made[first:last]]
        for other, (first, last) in zip(others, pairwise(firsts), strict=True)
    ]


def places(word: str) -> Iterator[tuple[int, int, str]]:
    """Each span that a rule may rewrite: (start, stop, its text with two letters each side)."""
    padded = f"##{word}##"
    for start in range(len(word) + 1):
        for stop in range(start, min(start + LONGEST_CHANGE, len(word)) + 1):
            yield start, stop, padded[start : stop + 4]


def windows(place: str) -> list[str]:
    """A place's window for each of `CONTEXTS`."""
    middle = f"[{place[2:-2]}]"
    return [place[2 - before : 2] + middle + place[-2:][:after] for before, after in CONTEXTS]


class RewriteCounts(NamedTuple):
    """The counts from one fold.

    A name's total weight is the square root of its number of variants, so that a few names with
    many variants do not dominate.
    """

    occurrences: Mapping[str, float]
    """The weighted count of each window."""
    rewritten: Mapping[tuple[str, str], float]
    """The weighted count of each (window, new text), times the window's interpolation weight."""
    examples: Counter[tuple[str, str]]
    """The plain count of each (window, new text)."""

    @classmethod
    def of(cls, variants: Mapping[str, Sequence[str]]) -> "RewriteCounts":
        at_places: defaultdict[str, float] = defaultdict(float)
        occurrences: defaultdict[str, float] = defaultdict(float)
        rewritten: defaultdict[tuple[str, str], float] = defaultdict(float)
        examples: Counter[tuple[str, str]] = Counter()
        for word, others in variants.items():
            weight = len(others) ** -0.5
            around = {(start, stop): place for start, stop, place in places(word)}
            for place in around.values():
                at_places[place] += weight * len(others)
            for made in changes(word, others):
                for start, stop, new in made if len(made) <= _MOST_CHANGES else ():
                    if max(stop - start, len(new)) <= LONGEST_CHANGE:
                        each = windows(around[start, stop])
                        for window, share in zip(each, CONTEXTS.values(), strict=True):
                            rewritten[window, new] += weight * share
                            examples[window, new] += 1
        for place, weight in at_places.items():
            for window in windows(place):
                occurrences[window] += weight
        return cls(occurrences, rewritten, examples)


def learn_rules(fold_counts: Iterable[RewriteCounts]) -> dict[str, dict[str, float]]:
    """Estimates each rewrite's probability as its smoothed relative frequency in its window."""
    fold_counts = list(fold_counts)
    examples: Counter[tuple[str, str]] = Counter()
    for counts in fold_counts:
        examples.update(counts.examples)
    rules: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for window, new in sorted(rule for rule, n in examples.items() if n >= _LEAST_EXAMPLES):
        occurrences = sum(counts.occurrences.get(window, 0) for counts in fold_counts)
        rewritten = sum(counts.rewritten.get((window, new), 0) for counts in fold_counts)
        if (probability := rewritten / (occurrences + _SMOOTHING)) >= _LEAST_SHARE:
            rules[window][new] = probability
    return dict(rules)
