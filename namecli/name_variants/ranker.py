"""The network that turns a candidate's evidence into log-odds.

Its inputs and weights are whole numbers, whose sums are exact in any order. So every processor
gives the same result, whichever way it multiplies matrices.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]

FIRST_UNIT, SECOND_UNIT = 1 << 16, 1 << 12
"""What a weight of 1 is stored as, in each layer."""


class Ranker(NamedTuple):
    first: NDArray[np.int32]
    """The biases of the rectified units, then a row for each input."""
    second: NDArray[np.int32]
    """The bias of the output, then a weight for each unit."""
    verdict: NDArray[np.int32]
    """A weight for each column of `with_judge`, in the second layer's unit."""

    def network_odds(self, evidence: NDArray[np.float32]) -> Floats:
        hidden = evidence @ self.first[1:].astype(np.float64)
        hidden += self.first[0]
        sums = np.maximum(hidden, 0, out=hidden) @ self.second[1:].astype(np.float64)
        return np.asarray((sums / FIRST_UNIT + self.second[0]) / SECOND_UNIT)

    def odds(self, evidence: NDArray[np.float32], judged: Floats) -> Floats:
        columns = with_judge(self.network_odds(evidence), judged)
        terms = (weight * column for weight, column in zip(self.verdict, columns, strict=True))
        return np.asarray(sum(terms) / SECOND_UNIT)


def with_judge(network_odds: Floats, judged: Floats) -> list[Floats]:
    """The scorer's judge is added last, since few names are new to it and can be fitted on."""
    judged = np.clip(judged, -8, 8)
    return [np.ones(len(judged)), network_odds, judged, np.minimum(judged, 0)]
