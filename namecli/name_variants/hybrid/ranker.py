"""The ranker: a network with one hidden ReLU layer that turns features into log-odds.

Its inputs are integers and its weights are fixed-point, so the sums are exact in any order. Every
processor therefore gives the same result, however it multiplies matrices.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]

FIRST_UNIT, SECOND_UNIT = 1 << 16, 1 << 12
"""The fixed-point scales: the integer that stands for a weight of 1 in each layer."""


class Ranker(NamedTuple):
    first: NDArray[np.int32]
    """The biases of the hidden units, then a row of weights for each feature."""
    second: NDArray[np.int32]
    """The bias of the output, then a weight for each unit."""
    combiner: NDArray[np.int32]
    """A logistic regression on `combiner_inputs`, at the scale of the second layer."""

    def network_log_odds(self, features: NDArray[np.float32]) -> Floats:
        hidden = features @ self.first[1:].astype(np.float64)
        hidden += self.first[0]
        sums = np.maximum(hidden, 0, out=hidden) @ self.second[1:].astype(np.float64)
        return np.asarray((sums / FIRST_UNIT + self.second[0]) / SECOND_UNIT)

    def log_odds(self, features: NDArray[np.float32], pair_log_odds: Floats) -> Floats:
        columns = combiner_inputs(self.network_log_odds(features), pair_log_odds)
        terms = (weight * column for weight, column in zip(self.combiner, columns, strict=True))
        return np.asarray(sum(terms) / SECOND_UNIT)


def combiner_inputs(network_log_odds: Floats, pair_log_odds: Floats) -> list[Floats]:
    """The inputs of the last stage, which combines the network with the token-pair classifier.

    The classifier was trained on the same labelled pairs, so its output can be learned from only on
    the names that were held out from it. Those are too few to train the network on, but enough for
    these four weights.
    """
    pair_log_odds = np.clip(pair_log_odds, -8, 8)
    return [
        np.ones(len(pair_log_odds)),
        network_log_odds,
        pair_log_odds,
        np.minimum(pair_log_odds, 0),
    ]
