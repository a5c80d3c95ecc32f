"""Trains the token-pair classifier, whose network `token_pair_classifier.hpp` describes."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli.name_model.embeddings import WordModel

_BATCH = 64
_SIGNS = np.array([1, *[1, -1] * core.TOKEN_PAIR_WIDTH][: core.TOKEN_PAIR_WIDTH], np.float32)


class Example(NamedTuple):
    left: str
    right: str
    label: float
    weight: float = 1.0


class Schedule(NamedTuple):
    epochs: int
    rate: float
    dropout: float


def fresh_weights(rows: int) -> NDArray[np.float32]:
    """Random weights that break the symmetry between units, and are negligible if never trained."""
    return (
        np.random.default_rng(0).normal(0, 0.004, rows * core.TOKEN_PAIR_WIDTH).astype(np.float32)
    )


def stored_weights(stored: dict[str, Any]) -> NDArray[np.float32]:
    return np.asarray(np.asarray(stored["weights"]).view(np.int8) * stored["unit"], np.float32)


def quantized(weights: NDArray[Any], unit: float | None = None) -> dict[str, Any]:
    """Rounds weights to bytes. With a model's own `unit`, untrained weights stay as they were."""
    unit = unit or float(np.abs(weights).max()) / 127 or 1.0
    steps = np.clip(np.rint(weights / unit), -127, 127)
    return {"weights": steps.astype(np.int8).view(np.uint8), "unit": unit}


def train(
    model: WordModel, start: NDArray[np.float32], examples: Sequence[Example], schedule: Schedule
) -> NDArray[np.float32]:
    """Stochastic gradient descent on the logistic loss, with the later epochs' weights averaged.

    Adaptive steps do worse, because they let rare features fit the noise in the labels. `model`
    only supplies the features: its own weights are not read.
    """
    left, right, *columns = zip(*examples, strict=True)
    labels, weights = np.array(columns, np.float32)
    features = model.token_pairs.feature_rows(*model.paired(left, right))
    learner = core.RowLearner(start, core.TOKEN_PAIR_WIDTH, *features)
    rng = np.random.default_rng(0)
    later = np.zeros_like(start)
    for epoch in range(schedule.epochs):
        order = rng.permutation(len(examples)).astype(np.uint32)
        for first in range(0, len(order), _BATCH):
            batch = order[first : first + _BATCH]
            sums = np.asarray(learner.sums(batch, schedule.dropout)).reshape(
                -1, core.TOKEN_PAIR_WIDTH
            )
            slopes = (sums > 0) * _SIGNS
            slopes[:, 0] = 1
            log_odds = (sums * slopes).sum(axis=1) / (1 - schedule.dropout)
            slopes *= (weights[batch] * ((1 + np.tanh(log_odds / 2)) / 2 - labels[batch]))[:, None]
            learner.descend(slopes.ravel(), schedule.rate, False)
        if epoch >= schedule.epochs // 2:
            later += np.asarray(learner.table())
    return later / np.float32(schedule.epochs - schedule.epochs // 2)
