"""Fits the two stages of `namecli.name_variants.ranker`."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.ragged import Numbers
from namecli.name_variants.ranker import FIRST_UNIT, SECOND_UNIT, Floats, Ranker, with_judge
from namecli.training.adam import Adam
from namecli.training.pair_classifier import logistic

_UNITS = 32
_STEPS, _BATCH, _RATE, _DECAY = 10_000, 512, 0.01, 0.03
_BETA2 = 0.99
_WRONG_SHARE = 0.25
"""A candidate that is no variant is drawn so much less often."""
_RIDGE = 1.0


@dataclass(frozen=True)
class Examples:
    rows: NDArray[np.float32]
    judged: Floats
    labels: NDArray[np.bool_]
    weights: Floats

    @classmethod
    def joined(cls, parts: list["Examples"]) -> "Examples":
        return cls(*map(np.concatenate, zip(*(vars(p).values() for p in parts), strict=True)))


def _batches(examples: Examples, rng: np.random.Generator) -> Numbers:
    bounds = np.cumsum(examples.weights * np.where(examples.labels, 1, _WRONG_SHARE))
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
    """Adam on the logistic loss, at a falling rate, with the inputs standardised meanwhile."""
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
            layer -= rate * (_DECAY * layer + update)
    weights = first[1:].astype(np.float64) / scale[:, None]
    second[0] += np.log(_WRONG_SHARE)
    return np.vstack([first[0] - centre @ weights, weights]), second.astype(np.float64)


def _logistic_fit(rows: Floats, labels: Numbers, weights: Floats) -> Floats:
    """Ridge logistic regression by Newton's method."""
    fitted = np.zeros(rows.shape[1])
    for _ in range(12):
        chances = np.exp(-np.logaddexp(0, -rows @ fitted))
        gradient = rows.T @ (weights * (chances - labels)) + _RIDGE * fitted
        curvature = (rows.T * (weights * chances * (1 - chances))) @ rows
        fitted -= np.linalg.solve(curvature + _RIDGE * np.eye(len(fitted)), gradient)
    return fitted


def _whole(weights: Floats, unit: int) -> NDArray[np.int32]:
    return np.asarray(np.rint(weights * unit), np.int32)


def fit_ranker(every: Examples, new_to_the_judge: Examples) -> Ranker:
    first, second = _layers(every)
    ranker = Ranker(_whole(first, FIRST_UNIT), _whole(second, SECOND_UNIT), np.zeros(0, np.int32))
    new = new_to_the_judge
    columns = with_judge(ranker.network_odds(new.rows), new.judged)
    verdict = _logistic_fit(np.column_stack(columns), new.labels, new.weights)
    return ranker._replace(verdict=_whole(verdict, SECOND_UNIT))
