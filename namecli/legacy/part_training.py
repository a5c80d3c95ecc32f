"""Trains the similarity of name parts on labelled pairs."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.legacy.model import PartModel
from namecli.training.token_pairs import Example, Schedule


def train(
    model: PartModel,
    start: NDArray[np.float32],
    examples: Sequence[Example],
    schedule: Schedule,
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
    return np.asarray(np.mean(later, axis=0), np.float32)
