"""Learns letter rewrites by counting them in pairs of spellings."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from namecli._native.core import LONGEST_CHANGE, Strings
from namecli.name_variants.rewrites import COMPARER

CONTEXTS = {(0, 0): 0.1, (1, 0): 0.15, (0, 1): 0.15, (1, 1): 0.3, (2, 1): 0.15, (1, 2): 0.15}
"""The letters that a window sees before and after, and its weight."""

_SMOOTHING = 15
"""Occurrences added to each window, so that a rare one makes no confident rule."""
_LEAST_SHARE, _LEAST_EXAMPLES, _MOST_CHANGES = 2e-5, 3, 3


def changes(word: str, others: Sequence[str]) -> list[list[tuple[int, int, str]]]:
    """For each of the others, the stretches of the word that change, and what they become."""
    starts = np.array([0, len(others)], np.uint32)
    _, firsts, bounds = COMPARER.compare(Strings([word]), starts, Strings(others)).arrays()
    made = np.reshape(bounds, (-1, 4)).tolist()
    return [
        [(start, stop, other[a:b]) for start, stop, a, b in made[first:last]]
        for other, (first, last) in zip(others, pairwise(firsts), strict=True)
    ]


def places(word: str) -> Iterator[tuple[int, int, str]]:
    """Each stretch that a rule may rewrite, with two letters on each side of it."""
    padded = f"##{word}##"
    for start in range(len(word) + 1):
        for stop in range(start, min(start + LONGEST_CHANGE, len(word)) + 1):
            yield start, stop, padded[start : stop + 4]


def windows(place: str) -> list[str]:
    """A place's window for each of `CONTEXTS`."""
    middle = f"[{place[2:-2]}]"
    return [place[2 - before : 2] + middle + place[-2:][:after] for before, after in CONTEXTS]


class Tally(NamedTuple):
    """A name weighs the root of its number of variants, so that a few long lists do not decide."""

    occurrences: Mapping[str, float]
    rewritten: Mapping[tuple[str, str], float]
    """By window and new text, times the window's weight."""
    examples: Counter[tuple[str, str]]

    @classmethod
    def of(cls, variants: Mapping[str, Sequence[str]]) -> "Tally":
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


def learn_rules(tallies: Iterable[Tally]) -> dict[str, dict[str, float]]:
    """A rewrite's chance in a window is the share of the window's occurrences that it rewrote."""
    tallies = list(tallies)
    examples: Counter[tuple[str, str]] = Counter()
    for tally in tallies:
        examples.update(tally.examples)
    rules: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for window, new in sorted(rule for rule, n in examples.items() if n >= _LEAST_EXAMPLES):
        occurrences = sum(tally.occurrences.get(window, 0) for tally in tallies)
        rewritten = sum(tally.rewritten.get((window, new), 0) for tally in tallies)
        if (chance := rewritten / (occurrences + _SMOOTHING)) >= _LEAST_SHARE:
            rules[window][new] = chance
    return dict(rules)
