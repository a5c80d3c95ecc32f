"""The score of two cells. It follows `pair_classifier.hpp`.

Each grammar gives the log-odds of its best pair of parses. Where the kind of the names is
uncertain, the two are mixed in proportion.
"""

from itertools import product
from math import copysign, exp, inf, log1p
from statistics import fmean

import numpy as np

from namecli.arrays.pairs import FULL_SCORE
from namecli.name_model.alignment import Reason
from namecli.name_model.features import BY_GRAMMAR
from namecli.name_model.parsing import ORGANISATION, PERSON
from namecli.training.pair_classifier import Network
from reference.alignment import align
from reference.organisation_features import organisation_features
from reference.person_features import person_features
from reference.vocabulary import Script

EXTRACTORS = {PERSON: person_features, ORGANISATION: organisation_features}


def are_identical(a, b):
    """The same words in the same order. Tone marks may be left off, but may not differ."""
    return len(a.tokens) == len(b.tokens) and all(
        x.word.letters == y.word.letters and len({x.word.marks, y.word.marks} - {0}) < 2
        for x, y in zip(a.tokens, b.tokens, strict=True)
    )


def only_pair(alignment):
    """The aligned pair of two names of one word each, which needs no network."""
    if any(len(n.majors) != 1 or any(t.is_exact_only for t in n.tokens) for n in alignment.names):
        return None
    for pair in alignment.pairs:
        if alignment.names[0].majors[0] in pair.runs[0] and pair.reason is not Reason.INITIAL:
            return pair if pair.is_join or not pair.heads[1].is_minor else None
    return None


class PairScorer:
    """A cell is the list of its names."""

    def __init__(self, model):
        self.model, self.rules = model, model.rules
        self.networks = {
            grammar: Network.of(each.constraints(stored), stored)
            for grammar, each in BY_GRAMMAR.items()
            for stored in [model.data[each.key]]
        }

    def score(self, left, right):
        if 0 < len(left) == len(right) and all(
            a.flags == b.flags and are_identical(a, b) for a, b in zip(left, right, strict=True)
        ):
            return FULL_SCORE
        share, log_odds = self.organisation_share(left, right), 0
        for grammar, weight in [(PERSON, 1 - share), (ORGANISATION, share)]:
            if weight == 0:
                continue
            pairs = [(a, b) for a, b in product(left, right) if a.flags & b.flags & grammar]
            if not any(are_identical(a, b) for a, b in pairs if not (a.is_partial or b.is_partial)):
                log_odds += weight * max(
                    (self.log_odds(a, b, grammar) for a, b in pairs), default=-inf
                )
            elif weight < 0.5:
                log_odds += weight * self.rules.certain_log_odds
            else:
                return FULL_SCORE
        return self.as_score(float(log_odds))

    def organisation_share(self, left, right):
        def allow(grammar):
            return all(any(name.flags & grammar for name in cell) for cell in (left, right))

        if not allow(PERSON) or not allow(ORGANISATION):
            return 0 if allow(PERSON) else 1
        kind_log_odds = sum(fmean(name.kind_log_odds for name in cell) for cell in (left, right))
        if len(left[0].majors) <= 1 and len(right[0].majors) <= 1:
            kind_log_odds -= self.rules.single_kind_log_odds
        return min(max((kind_log_odds / self.rules.sure_kind_log_odds + 1) / 2, 0), 1)

    def log_odds(self, a, b, grammar):
        alignment = align(self.model, a, b, grammar)
        if grammar == PERSON and (pair := only_pair(alignment)):
            return pair.log_odds - self._shift({token.word.script for token in pair.heads})
        features = EXTRACTORS[grammar](self.model, alignment)
        used = BY_GRAMMAR[grammar]
        row = [features[name] for name in used.names(self.model.data[used.key])]
        return self.networks[grammar].log_odds(np.array([row], np.float32))[0]

    def _shift(self, scripts):
        if len(scripts) > 1:
            return self.rules.foreign_shift
        if scripts & {Script.HAN, Script.HANGUL}:  # one word may be a full name
            return self.rules.syllabic_shift
        return self.rules.single_shift

    def as_score(self, log_odds):
        """Large log-odds are compressed, so that four decimals still tell pairs apart."""
        tail = float(self.rules.tail_log_odds)
        if abs(log_odds) > tail:
            log_odds = copysign(tail + log1p(abs(log_odds) - tail), log_odds)
        return min(round(FULL_SCORE / (1 + exp(-log_odds))), FULL_SCORE - 1)
