"""The Adam optimiser (Kingma and Ba, 2015), which trains every neural network in the project.

It keeps the moving averages and computes the updates. The caller subtracts them, because each
trainer has its own learning-rate schedule, weight decay and constraints.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_BETA1, _EPSILON = 0.9, 1e-7


class Adam:
    def __init__(
        self, parameters: Sequence[NDArray[Any]], beta2: float = 0.999, flush_below: float = 0.0
    ) -> None:
        """A mean gradient smaller than `flush_below` is set to zero. The means of an inactive
        unit otherwise decay into subnormal numbers, on which arithmetic is slow."""
        self._beta2, self._flush_below = beta2, flush_below
        self._means = [np.zeros_like(array) for array in parameters]
        self._squares = [np.zeros_like(array) for array in parameters]

    def bias_corrected(self, rate: float, step: int) -> float:
        """The learning rate, corrected for averages that started at zero. Steps count from 1."""
        return float(rate * (1 - self._beta2**step) ** 0.5 / (1 - _BETA1**step))

    def updates(self, gradients: Sequence[NDArray[Any]], rate: float = 1.0) -> list[NDArray[Any]]:
        """Takes one step, and returns what to subtract from each array of parameters."""
        updates = []
        for gradient, mean, square in zip(gradients, self._means, self._squares, strict=True):
            mean += (1 - _BETA1) * (gradient - mean)
            square += (1 - self._beta2) * (gradient * gradient - square)
            updates.append(rate * mean / (np.sqrt(square) + _EPSILON))
            mean[np.abs(mean) < self._flush_below] = 0
        return updates
