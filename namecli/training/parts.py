"""Trains the similarity of name parts on labelled pairs."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.parts.model import PartModel


class Example(NamedTuple):
    left: str
    right: str
    label: float
    weight: float = 1.0


class Schedule(NamedTuple):
    epochs: int
    rate: float
    dropout: float = 0.5


def fresh_weights(rows: int) -> NDArray[np.float32]:
    """Too small to matter in a row that is never trained, but enough to set the units apart."""
    noise = np.random.default_rng(0).normal(0, 0.004, rows * core.NETWORK_WIDTH)
    return noise.astype(np.float32)


def stored_weights(data: dict[str, Any]) -> NDArray[np.float32]:
    return np.asarray(np.asarray(data["weights"]).view(np.int8) * data["unit"], np.float32)


def quantized(weights: NDArray[Any]) -> dict[str, Any]:
    unit = float(np.abs(weights).max()) / 127 or 1.0
    return {"weights": np.rint(weights / unit).astype(np.int8).view(np.uint8), "unit": unit}


def train(
    model: PartModel,
    start: NDArray[np.float32],
    examples: Sequence[Example],
    schedule: Schedule,
    advance: Callable[[int], object] = lambda _: None,
) -> NDArray[np.float32]:
    """The weights, averaged over the later epochs. `model` only describes the words."""
    left, right, labels, weights = zip(*examples, strict=True)
    words, numbers = core.distinct(Strings(left + right))
    parts = model.parts(words)
    columns = [*np.split(np.asarray(numbers), 2), *np.array([labels, weights], np.float32)]
    trainer = core.PartTrainer(start, schedule.rate, schedule.dropout)
    rng = np.random.default_rng(0)
    later = []
    for epoch in range(schedule.epochs):
        order = rng.permutation(len(examples))
        trainer.learn(parts, *(column[order] for column in columns))
        if epoch >= schedule.epochs // 2:
            later.append(np.asarray(trainer.weights()))
        advance(1)
    return np.asarray(np.mean(later, axis=0), np.float32)
