"""Refits a decision to a user's pairs, beside examples that the model carries.

The examples are the traits of pairs that it was fitted to, and no names. They hold the network to
what it said before. Those that are real matches also guard it: the user's pairs count for less and
less, until every source of matches keeps nearly all of its recall.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from namecli.store.container import require
from namecli.training.pair_classifier import Examples, Network, Schedule, logistic

LEAST_KEPT = 0.965
"""Of the recall in each source."""
_MOST_ADDED = 0.25
"""New alerts among the examples, over those that they raised before."""
_USER_WEIGHTS = (60, 40, 27, 18, 12, 8, 5, 3, 2, 1)
_SCHEDULE = Schedule(steps=400, rate=0.002, batch=256)
_STEPS = 255


def packed(examples: Examples, sources: NDArray[Any], caps: NDArray[Any]) -> dict[str, Any]:
    """`sources` numbers the source of each real match from 1, and is 0 for all else."""
    steps = np.ceil(np.minimum(examples.traits / caps, 1) * _STEPS - 0.49)
    return {
        "traits": steps.astype(np.uint8).ravel(),
        "weights": examples.weights.astype(np.float32),
        "sources": sources.astype(np.uint8),
    }


class Replay:
    def __init__(self, directions: Sequence[int], stored: dict[str, Any]) -> None:
        self._start = Network.of(directions, stored)
        steps = np.asarray(stored["replay"]["traits"]).reshape(-1, len(directions))
        traits = steps * np.asarray(stored["caps"]) / np.float32(_STEPS)
        weights = np.asarray(stored["replay"]["weights"])
        self._sources = np.asarray(stored["replay"]["sources"])
        require(
            steps.dtype == self._sources.dtype == np.uint8
            and 0 < len(steps) == len(weights) == len(self._sources)
            and np.all((weights > 0) & (weights < 1e9))
            and np.all(np.asarray(stored["caps"]) > 1e-3),
            "its examples are out of range",
        )
        self._examples = Examples(traits, logistic(self._start.odds(traits)), weights)

    def _matched(self, network: Network) -> NDArray[np.float32]:
        return np.asarray(self._examples.weights * (network.odds(self._examples.traits) >= 0))

    def recall_kept(self, network: Network) -> float:
        """In the source that loses most."""
        before, after = (
            np.bincount(self._sources, self._matched(each))[1:] for each in (self._start, network)
        )
        return float(np.min(after[before > 0] / before[before > 0], initial=1))

    def refitted(self, traits: NDArray[np.float32], labels: NDArray[np.bool_]) -> Network:
        alerts = self._matched(self._start).sum()
        for weight in _USER_WEIGHTS if len(labels) else ():
            own = Examples(traits, labels.astype(np.float32), np.full(len(labels), weight, "f"))
            network = self._start.fitted(Examples.joined([self._examples, own]), _SCHEDULE)
            is_calm = self._matched(network).sum() <= (1 + _MOST_ADDED) * alerts
            if is_calm and self.recall_kept(network) >= LEAST_KEPT:
                return network
        return self._start
