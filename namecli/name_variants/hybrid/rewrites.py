"""Probabilistic spelling rules in context, such as "`ph` becomes `f` after `te`".

A rule applies to a window, written `before[old]after`, where `#` pads the ends of the word. The
probability of a rewrite is interpolated: it is the sum of the shares from windows with different
amounts of context. `_native/name_variants/rules.cpp` applies the rules.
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
"""Aligns words with their variants. Substitutions within one of the classes above cost less."""

_UNSEEN_SURPRISAL, _LETTER_SURPRISAL = 90, 26
"""The surprisal of a change that no rule makes: a constant, and an amount for each letter.

Surprisal is negative log probability, here in eighths of a bit.
"""

_STEPS_PER_HALVING = 4
_FIRST_HALVING = np.array([16_777_216, 14_107_901, 11_863_283, 9_975_792], np.uint32)
"""2 ** (24 - i / 4) for i from 0 to 3: probabilities in the fixed point of the compiled code."""


class Rules(NamedTuple):
    windows: Strings
    counts: NDArray[np.uint16]
    """How many rules each window has."""
    news: Strings
    """For each rule, the replacement text after a dot, which keeps an empty one storable."""
    steps: NDArray[np.uint8]
    """For each rule, its share of the probability, stored as -4 * log2(share)."""

    @classmethod
    def of(cls, shares: Mapping[str, Mapping[str, float]]) -> "Rules":
        """Packs a mapping from window to replacement text to share."""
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


def surprisals(rules: core.SpellingRules, changes: core.Compared) -> NDArray[np.intp]:
    """For each variant, the summed surprisal of its changes under these rules."""
    return np.array(rules.surprises(changes, _UNSEEN_SURPRISAL, _LETTER_SURPRISAL), np.intp)
