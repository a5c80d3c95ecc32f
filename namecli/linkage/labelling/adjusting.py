"""Corrects the fitted weights by the labelled pairs.

EM counts a labelled pair as one among thousands, which changes little. But labels are given where
the model doubts, and show which way it errs there. So a ridge logistic regression is fitted to
them, with the model's log-odds as its offset. It has an intercept and a term for each field's
level. A few labels thus move all scores a little, and many can reweigh a column.
"""

import numpy as np

from namecli.comparisons.values import LEVEL_COUNT, Flags, Floats, Level
from namecli.linkage.model import Adjustments, probabilities
from namecli.linkage.records import Levels

_SPREAD_OF_INTERCEPT, _SPREAD_OF_LEVEL = 0.6, 0.5
_FIRMEST = 5.0
"""The model's log-odds count for no more than this, so that one surprising label cannot pull
far."""
_ROUNDS = 25


def adjustments(levels: Levels, log_odds: Floats, are_matches: Flags) -> Adjustments:
    fields, count = levels.shape
    features = np.zeros((count, fields, LEVEL_COUNT))
    features[np.arange(count), np.arange(fields)[:, None], levels] = 1
    features[:, :, [Level.BLANK, Level.UNREADABLE]] = 0
    design = np.c_[np.ones(count), features.reshape(count, fields * LEVEL_COUNT)]
    precisions = np.full(design.shape[1], _SPREAD_OF_LEVEL**-2)
    precisions[0] = _SPREAD_OF_INTERCEPT**-2

    # The step uses Böhning's bound on the curvature, and so cannot overshoot.
    step = np.linalg.inv(design.T @ design / 4 + np.diag(precisions))
    offsets, terms = np.clip(log_odds, -_FIRMEST, _FIRMEST), np.zeros(design.shape[1])
    for _ in range(_ROUNDS):
        errors = are_matches - probabilities(offsets + design @ terms)
        terms += step @ (design.T @ errors - precisions * terms)
    terms = terms.round(2)
    return Adjustments(float(terms[0]), terms[1:].reshape(fields, LEVEL_COUNT))
