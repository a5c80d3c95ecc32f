"""Fits the two stages of the hybrid method's ranker: the network, and then the combiner."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.ragged import Numbers
from namecli.name_variants.hybrid.ranker import (
    FIRST_UNIT,
    SECOND_UNIT,
    Floats,
    Ranker,
    combiner_inputs,
)
from namecli.training.adam import Adam
from namecli.training.pair_classifier import logistic

_UNITS = 32
_STEPS, _BATCH, _RATE, _WEIGHT_DECAY = 10_000, 512, 0.01, 0.03
_BETA2 = 0.99
_NEGATIVE_RATE = 0.25
"""Negatives are sampled at this rate relative to positives. The output bias corrects for it."""
_RIDGE = 1.0


@dataclass(frozen=True)
class Examples:
    rows: NDArray[np.float32]
    pair_log_odds: Floats
    labels: NDArray[np.bool_]
    weights: Floats

    @classmethod
    def joined(cls, parts: list["Examples"]) -> "Examples":
        return cls(*map(np.concatenate, zip(*(vars(p).values() for p in parts), strict=True)))


def _batches(examples: Examples, rng: np.random.Generator) -> Numbers:
    bounds = np.cumsum(examples.weights * np.where(examples.labels, 1, _NEGATIVE_RATE))
    spots = (np.arange(_STEPS * _BATCH) + 0.5) / (_STEPS * _BATCH)
    return rng.permutation(np.searchsorted(bounds, spots * bounds[-1])).reshape(_STEPS, _BATCH)


def _gradients(first: Numbers, second: Numbers, inputs: Numbers, labels: Numbers) -> list[Numbers]:
    hidden = np.maximum(inputs @ first[1:] + first[0], 0)
    errors = (logistic(hidden @ second[1:] + second[0]) - labels) / len(labels)
    slopes = np.outer(errors, second[1:]) * (hidden > 0)
    return [
        np.vstack([slopes.sum(axis=0), inputs.T @ slopes]),
        np.append(errors.sum(), errors @ hidden),
    ]


def _layers(examples: Examples) -> tuple[Floats, Floats]:
    """Trains the network by Adam on the logistic loss, with a linearly decaying learning rate.

    The inputs are standardised for training, and the standardisation is then folded into the first
    layer.
    """
    rng, sample = np.random.default_rng(0), examples.rows[::7].astype(np.float64)
    centre, scale = np.array([sample.mean(axis=0), sample.std(axis=0) + 1e-3], np.float32)
    first = rng.normal(0, 0.2, (len(centre) + 1, _UNITS)).astype(np.float32)
    second = rng.normal(0, 0.1, _UNITS + 1).astype(np.float32)
    adam = Adam([first, second], _BETA2)
    for step, batch in enumerate(_batches(examples, rng)):
        inputs = (examples.rows[batch] - centre) / scale
        gradients = _gradients(first, second, inputs, examples.labels[batch])
        rate = _RATE * (1 - step / _STEPS)
        for layer, update in zip((first, second), adam.updates(gradients), strict=True):
            layer -= rate * (_WEIGHT_DECAY * layer + update)
    weights = first[1:].astype(np.float64) / scale[:, None]
    second[0] += np.log(_NEGATIVE_RATE)
    return np.vstack([first[0] - centre @ weights, weights]), second.astype(np.float64)


def _logistic_fit(rows: Floats, labels: Numbers, weights: Floats) -> Floats:
    """Ridge logistic regression by Newton's method."""
    fitted = np.zeros(rows.shape[1])
    for _ in range(12):
        probabilities = np.exp(-np.logaddexp(0, -rows @ fitted))
        gradient = rows.T @ (weights * (probabilities - labels)) + _RIDGE * fitted
        curvature = (rows.T * (weights * probabilities * (1 - probabilities))) @ rows
        fitted -= np.linalg.solve(curvature + _RIDGE * np.eye(len(fitted)), gradient)
    return fitted


def _fixed_point(weights: Floats, unit: int) -> NDArray[np.int32]:
    return np.asarray(np.rint(weights * unit), np.int32)


def fit_ranker(every: Examples, held_out: Examples) -> Ranker:
    """The combiner is fitted only on `held_out`, which the token-pair classifier has not seen."""
    first, second = _layers(every)
    ranker = Ranker(
        _fixed_point(first, FIRST_UNIT), _fixed_point(second, SECOND_UNIT), np.zeros(0, np.int32)
    )
    columns = combiner_inputs(ranker.network_log_odds(held_out.rows), held_out.pair_log_odds)
    combiner = _logistic_fit(np.column_stack(columns), held_out.labels, held_out.weights)
    return ranker._replace(combiner=_fixed_point(combiner, SECOND_UNIT))
