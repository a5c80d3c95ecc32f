"""Fits the network that turns traits into log-odds; `_native/name_model/network.hpp` runs it.

Every unit has a direction, as the traits have, and each weight is held to the sign that its two
ends imply. So the output can only rise with a trait that counts for a match, and only fall with one
that counts against, whatever the data.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core

Floats = NDArray[np.float32]

_CAP_QUANTILE = 0.999
_STEPS_PER_DRAW, _LEAST_ERROR = 1000, 1e-4
_MOMENTUM, _MEMORY = 0.9, 0.999


class Examples(NamedTuple):
    traits: Floats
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


def logistic(odds: NDArray[Any]) -> Floats:
    return np.asarray((1 + np.tanh(odds / 2)) / 2, np.float32)


class Network:
    """A layer is its biases, then a row for each input. Inputs are capped, and scaled by that."""

    def __init__(self, directions: Sequence[int], caps: Floats, layers: list[Floats]) -> None:
        self._directions, self._caps, self._layers = directions, caps, layers
        hidden = (np.resize([1, -1], layer.shape[1]) for layer in layers[:-1])
        ends = [np.array(directions), *hidden, np.ones(1)]
        self._signs = [np.outer(np.r_[0, a], b).astype(np.float32) for a, b in pairwise(ends)]

    @staticmethod
    def _shapes(inputs: int, hidden: Sequence[int] = core.NETWORK_LAYERS) -> list[tuple[int, int]]:
        return [(a + 1, b) for a, b in pairwise([inputs, *hidden, 1])]

    @classmethod
    def fresh(
        cls,
        directions: Sequence[int],
        traits: Floats,
        seed: int = 0,
        hidden: Sequence[int] = core.NETWORK_LAYERS,
    ) -> "Network":
        """A trait is capped at what hardly any example exceeds, where nothing could be learned."""
        rng = np.random.default_rng(seed)
        caps = [np.quantile(t[t > 0], _CAP_QUANTILE) if t.any() else 1 for t in traits.T]
        shapes = cls._shapes(len(directions), hidden)
        layers = [
            rng.normal(0, (2 / shape[0]) ** 0.5, shape).astype(np.float32) for shape in shapes
        ]
        network = cls(directions, np.array(caps, np.float32), layers)
        signals = network._scaled(traits[rng.choice(len(traits), 2000)])
        for layer, signs in zip(layers, network._signs, strict=True):
            layer[:] = np.where(signs == 0, layer, np.abs(layer) * signs)
            sums = signals @ layer[1:]
            layer[0] = -np.median(sums, axis=0)  # so that each unit starts active half the time
            signals = np.maximum(sums + layer[0], 0)
        return network

    @classmethod
    def of(cls, directions: Sequence[int], stored: dict[str, Any]) -> "Network":
        caps, shapes = np.array(stored["caps"]), cls._shapes(len(directions))
        pieces = np.split(np.array(stored["weights"]), np.cumsum([a * b for a, b in shapes])[:-1])
        layers = [piece.reshape(shape) for piece, shape in zip(pieces, shapes, strict=True)]
        layers[0][1:] *= caps[:, None]
        return cls(directions, caps, layers)

    def stored(self) -> dict[str, Any]:
        layers = [layer.copy() for layer in self._layers]
        layers[0][1:] /= self._caps[:, None]
        return {"caps": self._caps, "weights": np.concatenate([layer.ravel() for layer in layers])}

    def _scaled(self, traits: Floats) -> Floats:
        return np.asarray(np.minimum(traits, self._caps) / self._caps, np.float32)

    def _signals(self, inputs: Floats) -> list[Floats]:
        """What enters each layer, and last the log-odds."""
        signals = [inputs]
        for layer in self._layers:
            sums = signals[-1] @ layer[1:] + layer[0]
            signals.append(sums if layer is self._layers[-1] else np.maximum(sums, 0))
        return signals

    def odds(self, traits: Floats) -> Floats:
        return self._signals(self._scaled(traits))[-1][:, 0]

    def _gradients(self, batch: Examples) -> list[Floats]:
        inputs, labels, weights = batch
        *signals, odds = self._signals(inputs)
        slopes = (logistic(odds) - labels[:, None]) * weights[:, None] / np.float32(len(labels))
        gradients = []
        for layer, entering in zip(self._layers[::-1], signals[::-1], strict=True):
            gradients.append(np.vstack([slopes.sum(axis=0), entering.T @ slopes]))
            if entering is not inputs:
                slopes = (slopes @ layer[1:].T) * (entering > 0)
        return gradients[::-1]

    def _batches(
        self, inputs: Floats, examples: Examples, schedule: Schedule, seed: int
    ) -> Iterator[Examples]:
        """Most pairs are plainly no match, so draws favour what the network now gets wrong."""
        rng = np.random.default_rng(seed)
        for first in range(0, schedule.steps, _STEPS_PER_DRAW):
            steps = min(_STEPS_PER_DRAW, schedule.steps - first)
            errors = np.abs(logistic(self._signals(inputs)[-1][:, 0]) - examples.labels)
            favour = np.sqrt(errors + _LEAST_ERROR)
            bounds = np.cumsum(examples.weights * favour, dtype=np.float64)
            spots = (np.arange(steps * schedule.batch) + rng.random()) / (steps * schedule.batch)
            draws = rng.permutation(np.searchsorted(bounds[:-1], spots * bounds[-1], "right"))
            scale = np.float32(bounds[-1] / (examples.weights @ (errors + _LEAST_ERROR)))
            for rows in draws.reshape(steps, -1):
                yield Examples(inputs[rows], examples.labels[rows], scale / favour[rows])

    def fitted(self, examples: Examples, schedule: Schedule, seed: int = 0) -> "Network":
        """Adam on the logistic loss, at a falling rate."""
        result = Network(self._directions, self._caps, [layer.copy() for layer in self._layers])
        batches = result._batches(self._scaled(examples.traits), examples, schedule, seed)
        means, squares = ([np.zeros_like(layer) for layer in self._layers] for _ in range(2))
        for step, batch in enumerate(batches, 1):
            rate = schedule.rate * (1 - step / (schedule.steps + 1))
            corrected = rate * (1 - _MEMORY**step) ** 0.5 / (1 - _MOMENTUM**step)
            for layer, signs, gradient, mean, square in zip(
                result._layers, self._signs, result._gradients(batch), means, squares, strict=True
            ):
                mean += (1 - _MOMENTUM) * (gradient - mean)
                square += (1 - _MEMORY) * (gradient * gradient - square)
                layer[1:] *= 1 - rate * schedule.decay
                layer -= corrected * mean / (np.sqrt(square) + 1e-7)
                layer[(layer * signs < 0) | (np.abs(layer) < 1e-6)] = 0
                mean[np.abs(mean) < 1e-15] = 0  # or they would sink to slow, subnormal numbers
        return result
