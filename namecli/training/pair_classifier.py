"""Fits the monotonic network that turns features into log-odds. `network.hpp` runs it.

Each feature has a monotonic constraint of +1, -1 or 0 for none, and the hidden units are given +1
and -1 in turn. After every step, a weight whose sign differs from the product of its two ends is
set to zero. Whatever the data, the output can then only rise with an increasing feature, and only
fall with a decreasing one.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli.training.adam import Adam

Floats = NDArray[np.float32]

_CAP_QUANTILE = 0.999
_STEPS_PER_DRAW, _LEAST_ERROR = 1000, 1e-4


class Examples(NamedTuple):
    features: Floats
    labels: Floats
    weights: Floats

    @classmethod
    def joined(cls, parts: Sequence["Examples"]) -> "Examples":
        return cls(
            *(np.concatenate(column).astype(np.float32) for column in zip(*parts, strict=True))
        )

    def take(self, rows: NDArray[Any]) -> "Examples":
        return Examples(*(column[rows] for column in self))


class Schedule(NamedTuple):
    steps: int
    rate: float
    decay: float = 0.0
    batch: int = 512


def logistic(log_odds: NDArray[Any]) -> Floats:
    return np.asarray((1 + np.tanh(log_odds / 2)) / 2, np.float32)


class Network:
    """Each layer is a matrix: a row of biases, and then a row of weights for each input.

    An input is clipped to its cap and divided by it, so that it lies between 0 and 1.
    """

    def __init__(self, constraints: Sequence[int], caps: Floats, layers: list[Floats]) -> None:
        self._constraints, self._caps, self._layers = constraints, caps, layers
        hidden = (np.resize([1, -1], layer.shape[1]) for layer in layers[:-1])
        ends = [np.array(constraints), *hidden, np.ones(1)]
        self._signs = [np.outer(np.r_[0, a], b).astype(np.float32) for a, b in pairwise(ends)]

    @staticmethod
    def _shapes(inputs: int, hidden: Sequence[int] = core.NETWORK_LAYERS) -> list[tuple[int, int]]:
        return [(a + 1, b) for a, b in pairwise([inputs, *hidden, 1])]

    @classmethod
    def fresh(
        cls,
        constraints: Sequence[int],
        features: Floats,
        seed: int = 0,
        hidden: Sequence[int] = core.NETWORK_LAYERS,
    ) -> "Network":
        """Random weights. Each cap is a high quantile, above which there is too little data."""
        rng = np.random.default_rng(seed)
        caps = [np.quantile(t[t > 0], _CAP_QUANTILE) if t.any() else 1 for t in features.T]
        shapes = cls._shapes(len(constraints), hidden)
        layers = [
            rng.normal(0, (2 / shape[0]) ** 0.5, shape).astype(np.float32) for shape in shapes
        ]
        network = cls(constraints, np.array(caps, np.float32), layers)
        activations = network._scaled(features[rng.choice(len(features), 2000)])
        for layer, signs in zip(layers, network._signs, strict=True):
            layer[:] = np.where(signs == 0, layer, np.abs(layer) * signs)
            sums = activations @ layer[1:]
            layer[0] = -np.median(sums, axis=0)  # so that each unit starts active half the time
            activations = np.maximum(sums + layer[0], 0)
        return network

    @classmethod
    def of(cls, constraints: Sequence[int], stored: dict[str, Any]) -> "Network":
        caps, shapes = np.array(stored["caps"]), cls._shapes(len(constraints))
        pieces = np.split(np.array(stored["weights"]), np.cumsum([a * b for a, b in shapes])[:-1])
        layers = [piece.reshape(shape) for piece, shape in zip(pieces, shapes, strict=True)]
        layers[0][1:] *= caps[:, None]
        return cls(constraints, caps, layers)

    def stored(self) -> dict[str, Any]:
        layers = [layer.copy() for layer in self._layers]
        layers[0][1:] /= self._caps[:, None]
        return {"caps": self._caps, "weights": np.concatenate([layer.ravel() for layer in layers])}

    def _scaled(self, features: Floats) -> Floats:
        return np.asarray(np.minimum(features, self._caps) / self._caps, np.float32)

    def _activations(self, inputs: Floats) -> list[Floats]:
        """The forward pass: the input of each layer, and last the log-odds."""
        activations = [inputs]
        for layer in self._layers:
            sums = activations[-1] @ layer[1:] + layer[0]
            activations.append(sums if layer is self._layers[-1] else np.maximum(sums, 0))
        return activations

    def log_odds(self, features: Floats) -> Floats:
        return self._activations(self._scaled(features))[-1][:, 0]

    def _gradients(self, batch: Examples) -> list[Floats]:
        inputs, labels, weights = batch
        *activations, log_odds = self._activations(inputs)
        slopes = (logistic(log_odds) - labels[:, None]) * weights[:, None] / np.float32(len(labels))
        gradients = []
        for layer, entering in zip(self._layers[::-1], activations[::-1], strict=True):
            gradients.append(np.vstack([slopes.sum(axis=0), entering.T @ slopes]))
            if entering is not inputs:
                slopes = (slopes @ layer[1:].T) * (entering > 0)
        return gradients[::-1]

    def _batches(
        self, inputs: Floats, examples: Examples, schedule: Schedule, seed: int
    ) -> Iterator[Examples]:
        """Importance sampling: most pairs are easy negatives, so draws favour the errors."""
        rng = np.random.default_rng(seed)
        for first in range(0, schedule.steps, _STEPS_PER_DRAW):
            steps = min(_STEPS_PER_DRAW, schedule.steps - first)
            errors = np.abs(logistic(self._activations(inputs)[-1][:, 0]) - examples.labels)
            priority = np.sqrt(errors + _LEAST_ERROR)
            bounds = np.cumsum(examples.weights * priority, dtype=np.float64)
            spots = (np.arange(steps * schedule.batch) + rng.random()) / (steps * schedule.batch)
            draws = rng.permutation(np.searchsorted(bounds[:-1], spots * bounds[-1], "right"))
            scale = np.float32(bounds[-1] / (examples.weights @ (errors + _LEAST_ERROR)))
            for rows in draws.reshape(steps, -1):
                yield Examples(inputs[rows], examples.labels[rows], scale / priority[rows])

    def fitted(self, examples: Examples, schedule: Schedule, seed: int = 0) -> "Network":
        """Returns a copy that is trained by Adam on the logistic loss, with a decaying rate."""
        result = Network(self._constraints, self._caps, [layer.copy() for layer in self._layers])
        batches = result._batches(self._scaled(examples.features), examples, schedule, seed)
        adam = Adam(self._layers, flush_below=1e-15)
        for step, batch in enumerate(batches, 1):
            rate = schedule.rate * (1 - step / (schedule.steps + 1))
            updates = adam.updates(result._gradients(batch), adam.bias_corrected(rate, step))
            for layer, signs, update in zip(result._layers, self._signs, updates, strict=True):
                layer[1:] *= 1 - rate * schedule.decay
                layer -= update
                layer[(layer * signs < 0) | (np.abs(layer) < 1e-6)] = 0
        return result
