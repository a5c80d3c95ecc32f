"""Adds the weight of the evidence to the log-odds of the names.

In the middle of the scale, and for a list of a few thousand, that is all. Otherwise the names'
score is not the log-odds that two rows are one party, and the evidence works on a corrected figure:

- Identical names score 1, yet namesakes exist. So their log-odds have a ceiling.
- The scorer squeezes its lowest scores together, and a query would match every row that shares its
  birthday. So they are spread out again, down to the chance that one party has unrelated names.
- The longer the list, the more of its rows agree with a query by luck.

The correction applies only to the odds that the evidence adds or takes. So no weight leaves a score
as it is, agreement always raises it, and conflict always lowers it.
"""

import math

import numpy as np

from namecli.arrays.pairs import FULL_SCORE
from namecli.comparisons.values import Floats, Integers

_CEILING, LOWEST_CEILING = 5.0, 3.6
"""Even the lowest outweighs any one conflict, so that none alone clears identical names."""

_USUAL_LIST = 5000
"""The length that scores are odds for. A shorter list is no different: few queries are on it."""

_SQUEEZED_BELOW, _SPREAD = -4.5, 4.0
_UNRELATED = math.log(0.01 / _USUAL_LIST)  # one party in a hundred changes its whole name
_HEAVIEST = 200.0


def _log_odds(scores: Integers) -> Floats:
    shares = np.clip(scores, 0.5, FULL_SCORE - 0.5) / FULL_SCORE
    return np.asarray(np.log(shares / (1 - shares)))


class LogOdds:
    def __init__(self, parties: int) -> None:
        self._crowding = math.log(max(1, parties / _USUAL_LIST))

    def to_raise(self, name_scores: Integers) -> Floats:
        """The corrected log-odds of the names, which agreement starts from."""
        names = _log_odds(name_scores)
        spread = np.minimum(names, _SQUEEZED_BELOW + _SPREAD * (names - _SQUEEZED_BELOW))
        return np.maximum(spread, _UNRELATED) - self._crowding

    def combined(self, name_scores: Integers, weights: Floats) -> Floats:
        """The log-odds of each pair."""
        names, to_raise = _log_odds(name_scores), self.to_raise(name_scores)
        to_lower = np.minimum(names, _CEILING) - min(self._crowding, _CEILING - LOWEST_CEILING)
        change = np.expm1(np.minimum(np.abs(weights), _HEAVIEST))
        raised = np.log(np.exp(names) + np.exp(to_raise) * change)
        lowered = -np.log(np.exp(-names) + np.exp(-to_lower) * change)
        return np.asarray(np.where(weights > 0, raised, lowered).round(6))


def scores_of(log_odds: Floats, name_scores: Integers, weights: Floats) -> Integers:
    """In ten-thousandths. Only identical names reach 1."""
    scores = np.rint(FULL_SCORE / (1 + np.exp(-log_odds))).astype(np.int64)
    raised = np.maximum(name_scores, np.minimum(scores, FULL_SCORE - 1))
    lowered = np.minimum(name_scores, scores)
    return np.asarray(np.select([weights > 0, weights < 0], [raised, lowered], name_scores))
