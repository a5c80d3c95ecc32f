"""The score of two cells: the twin of `comparing.hpp`.

Each grammar gives the odds of its best pair of readings. Where the kind of the names is in doubt,
the two odds count in proportion.
"""

from itertools import product
from math import copysign, exp, inf, log1p
from statistics import fmean

import numpy as np

from namecli.arrays.pairs import FULL_SCORE
from namecli.name_model.alignment import FEATURES, MODEL_KEYS, Reason
from namecli.name_model.parsing import ORGANISATION, PERSON
from namecli.training.pair_classifier import Network
from reference.organisation_traits import organisation_traits
from reference.pairing import pair
from reference.person_traits import person_traits
from reference.words import Script

DESCRIBERS = {PERSON: person_traits, ORGANISATION: organisation_traits}


def are_identical(a, b):
    """The same words in the same order. Tone marks may be left off, but may not differ."""
    return len(a.tokens) == len(b.tokens) and all(
        x.word.letters == y.word.letters and len({x.word.marks, y.word.marks} - {0}) < 2
        for x, y in zip(a.tokens, b.tokens, strict=True)
    )


def only_link(pairing):
    """The link between two names of one word each, which needs no network."""
    if any(len(n.majors) != 1 or any(t.is_code for t in n.tokens) for n in pairing.names):
        return None
    for link in pairing.links:
        if pairing.names[0].majors[0] in link.runs[0] and link.reason is not Reason.INITIAL:
            return link if link.is_join or not link.heads[1].is_minor else None
    return None


class Comparison:
    """A cell is the list of its names."""

    def __init__(self, knowledge):
        self.knowledge, self.rules = knowledge, knowledge.rules
        self.networks = {
            grammar: Network.of([*FEATURES[grammar].values()], knowledge.data[key])
            for grammar, key in MODEL_KEYS.items()
        }

    def score(self, left, right):
        if 0 < len(left) == len(right) and all(
            a.flags == b.flags and are_identical(a, b) for a, b in zip(left, right, strict=True)
        ):
            return FULL_SCORE
        share, odds = self.organisation_share(left, right), 0
        for grammar, weight in [(PERSON, 1 - share), (ORGANISATION, share)]:
            if weight == 0:
                continue
            pairs = [(a, b) for a, b in product(left, right) if a.flags & b.flags & grammar]
            if not any(are_identical(a, b) for a, b in pairs if not (a.is_partial or b.is_partial)):
                odds += weight * max((self.odds(a, b, grammar) for a, b in pairs), default=-inf)
            elif weight < 0.5:
                odds += weight * self.rules.certain_odds
            else:
                return FULL_SCORE
        return self.as_score(float(odds))

    def organisation_share(self, left, right):
        def allow(grammar):
            return all(any(name.flags & grammar for name in cell) for cell in (left, right))

        if not allow(PERSON) or not allow(ORGANISATION):
            return 0 if allow(PERSON) else 1
        leaning = sum(fmean(name.leaning for name in cell) for cell in (left, right))
        if len(left[0].majors) <= 1 and len(right[0].majors) <= 1:
            leaning -= self.rules.single_leaning
        return min(max((leaning / self.rules.sure_leaning + 1) / 2, 0), 1)

    def odds(self, a, b, grammar):
        pairing = pair(self.knowledge, a, b, grammar)
        if grammar == PERSON and (link := only_link(pairing)):
            return link.odds - self._shift({token.word.script for token in link.heads})
        traits = DESCRIBERS[grammar](self.knowledge, pairing)
        row = [traits[name] for name in FEATURES[grammar]]
        return self.networks[grammar].odds(np.array([row], np.float32))[0]

    def _shift(self, scripts):
        if len(scripts) > 1:
            return self.rules.foreign_shift
        if scripts & {Script.HAN, Script.HANGUL}:  # one word may be a full name
            return self.rules.syllabic_shift
        return self.rules.single_shift

    def as_score(self, odds):
        """Far from even, the odds grow slowly, so that four decimals still tell pairs apart."""
        tail = float(self.rules.tail_odds)
        if abs(odds) > tail:
            odds = copysign(tail + log1p(abs(odds) - tail), odds)
        return min(round(FULL_SCORE / (1 + exp(-odds))), FULL_SCORE - 1)
