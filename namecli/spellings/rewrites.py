"""Letter rewrites in context, such as `ph` to `f` after `te`, with their chances.

A rule's window is written `before[old]after`, with `#` beyond the ends of the word. A rewrite's
chance at some place is the sum of what its windows of several widths contribute.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from heapq import nlargest
from itertools import combinations
from math import log
from typing import TypeAlias

from rapidfuzz.distance import Levenshtein

Change: TypeAlias = tuple[int, int, str]
"""`word[start:stop]` becomes some text."""

Rules: TypeAlias = Mapping[str, Mapping[str, float]]
"""For each window, what its middle may become, and the window's share of that chance."""

LONGEST_CHANGE = 3
CONTEXTS = {(0, 0): 0.1, (1, 0): 0.15, (0, 1): 0.15, (1, 1): 0.3, (2, 1): 0.15, (1, 2): 0.15}
"""The letters that a window sees before and after, and its weight."""

_UNSEEN = 1e-4
"""The chance of a change that no rule makes, which falls tenfold with each further letter."""


def changes(word: str, other: str) -> list[Change]:
    """The stretches between the letters that a shortest alignment keeps."""
    found = []
    start = other_start = 0
    for tag, at, stop, other_at, other_stop in Levenshtein.opcodes(word, other).as_list():
        if tag == "equal":
            if at > start or other_at > other_start:
                found.append((start, at, other[other_start:other_at]))
            start, other_start = stop, other_stop
    if start < len(word) or other_start < len(other):
        found.append((start, len(word), other[other_start:]))
    return found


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


class Rewriter:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._chances_at = lru_cache(1 << 15)(self._add_up)

    def _add_up(self, place: str) -> dict[str, float]:
        chances: dict[str, float] = {}
        for window in windows(place):
            if rule := self._rules.get(window):
                for new, share in rule.items():
                    chances[new] = chances.get(new, 0) + share
        return chances

    def of(self, word: str) -> "Rewrites":
        return Rewrites(word, {(i, j): self._chances_at(place) for i, j, place in places(word)})


class Rewrites:
    """What the rules can do to one word."""

    def __init__(self, word: str, chances: dict[tuple[int, int], dict[str, float]]) -> None:
        self._word = word
        self._chances = chances

    def likeliest(self, count: int) -> list[str]:
        """The results of the `count` likeliest changes, and of half as many pairs of them."""
        word = self._word
        singles = sorted(
            [
                (chance, start, stop, new)
                for (start, stop), options in self._chances.items()
                for new, chance in options.items()
            ],
            reverse=True,
        )[:count]
        leading = sorted(singles[: 2 + int(2 * count**0.5)], key=lambda single: single[1:])
        doubles = [
            (p * q, word[:a] + first + word[b:c] + second + word[d:])
            for (p, a, b, first), (q, c, d, second) in combinations(leading, 2)
            if b < c
        ]
        return [
            *(word[:start] + new + word[stop:] for _, start, stop, new in singles),
            *(text for _, text in nlargest(count // 2, doubles)),
        ]

    def log_chance(self, made: list[Change]) -> float:
        total = 0.0
        for start, stop, new in made:
            options = self._chances.get((start, stop))
            chance = options.get(new) if options else None
            total += log(chance or _UNSEEN / 10 ** (max(stop - start, len(new)) - 1))
        return total
