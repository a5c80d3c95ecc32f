"""Letter rewrites in context, such as `ph` to `f` after `te`, with their chances.

A rule's window is written `before[old]after`, with `#` beyond the ends of the word. A rewrite's
chance at some place is the sum of what its windows of several widths contribute.
`_native/spellings/rules.cpp` applies the rules.
"""

from collections.abc import Mapping
from math import log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings

_CLASSES = ("aeiouy", "bfpvw", "cgjkqx", "sz", "dt", "lr", "mn", "h")
CLASS_OF = bytes(
    next((number for number, letters in enumerate(_CLASSES, 1) if chr(byte) in letters), 0)
    for byte in range(256)
)
COMPARER = core.Comparer(CLASS_OF)

UNSEEN, UNSEEN_LETTER = 90, 26
"""The surprise of a change that no rule makes, and of each of its letters, in eighths of a bit."""

_STEPS_PER_HALVING = 4
_FIRST_HALVING = np.array([16_777_216, 14_107_901, 11_863_283, 9_975_792], np.uint32)


class Rules(NamedTuple):
    windows: Strings
    counts: NDArray[np.uint16]
    """How many rules each window has."""
    news: Strings
    """For each rule, what the window's middle becomes. A dot comes first, so none is empty."""
    steps: NDArray[np.uint8]
    """For each rule, the window's share of the chance, in quarters of a halving."""

    @classmethod
    def of(cls, shares: Mapping[str, Mapping[str, float]]) -> "Rules":
        rules = [rule for options in shares.values() for rule in options.items()]
        return cls(
            Strings(shares),
            np.array([*map(len, shares.values())], np.uint16),
            Strings(f".{new}" for new, _ in rules),
            np.array([round(-_STEPS_PER_HALVING * log2(share)) for _, share in rules], np.uint8),
        )

    def rewriter(self) -> core.SpellingRules:
        texts, numbers = core.distinct(self.news)
        halvings, rest = np.divmod(self.steps, _STEPS_PER_HALVING)
        return core.SpellingRules(
            self.windows,
            np.cumsum(np.r_[0, self.counts]).astype(np.uint32),
            numbers,
            _FIRST_HALVING[rest] >> halvings,
            Strings(text[1:] for text in texts),
        )
