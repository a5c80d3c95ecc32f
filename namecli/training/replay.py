"""Fine-tunes a network of the pair classifier with replay, which keeps it from forgetting.

A model stores a sample of its training examples, as feature values without the names. They are
labelled with the network's own output and mixed with the user's pairs. The true matches among them
also serve as a check: training lowers the weight of the user's pairs until the recall on every
source of matches is nearly restored.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from namecli.name_model.features import FeatureSet
from namecli.store.container import require
from namecli.training.pair_classifier import Examples, Network, Schedule, logistic

LEAST_KEPT = 0.975
"""The share of its recall that each source must keep."""
_MOST_ADDED = 0.25
"""By this share, at most, may the number of matches among the examples grow."""
_USER_WEIGHTS = (60, 40, 27, 18, 12, 8, 5, 3, 2, 1)
_SCHEDULE = Schedule(steps=400, rate=0.002, batch=256)
_STEPS = 255


def packed(examples: Examples, sources: NDArray[Any], caps: NDArray[Any]) -> dict[str, Any]:
    """Quantises examples to bytes. The stored key "traits" holds their feature values.

    `sources` numbers the source of each true match from 1, and is 0 for all other examples.
    """
    steps = np.ceil(np.minimum(examples.features / caps, 1) * _STEPS - 0.49)
    return {
        "traits": steps.astype(np.uint8).ravel(),
        "weights": examples.weights.astype(np.float32),
        "sources": sources.astype(np.uint8),
    }


class Replay:
    def __init__(self, feature_set: FeatureSet, stored: dict[str, Any]) -> None:
        constraints, self._columns = feature_set.constraints(stored), feature_set.columns(stored)
        self._start = Network.of(constraints, stored)
        steps = np.asarray(stored["replay"]["traits"]).reshape(-1, len(constraints))
        features = steps * np.asarray(stored["caps"]) / np.float32(_STEPS)
        weights = np.asarray(stored["replay"]["weights"])
        self._sources = np.asarray(stored["replay"]["sources"])
        require(
            steps.dtype == self._sources.dtype == np.uint8
            and 0 < len(steps) == len(weights) == len(self._sources)
            and np.all((weights > 0) & (weights < 1e9))
            and np.all(np.asarray(stored["caps"]) > 1e-3),
            "its examples are out of range",
        )
        self._examples = Examples(features, logistic(self._start.log_odds(features)), weights)

    def _matched(self, network: Network) -> NDArray[np.float32]:
        return np.asarray(self._examples.weights * (network.log_odds(self._examples.features) >= 0))

    def recall_kept(self, network: Network) -> float:
        """The share of its recall that is kept by the source that loses most."""
        before, after = (
            np.bincount(self._sources, self._matched(each))[1:] for each in (self._start, network)
        )
        return float(np.min(after[before > 0] / before[before > 0], initial=1))

    def refitted(self, measured: NDArray[np.float32], labels: NDArray[np.bool_]) -> Network:
        """`measured` has all the engine's features, of which the network uses its own."""
        features = measured.take(self._columns, axis=1)
        alerts = self._matched(self._start).sum()
        for weight in _USER_WEIGHTS if len(labels) else ():
            own = Examples(features, labels.astype(np.float32), np.full(len(labels), weight, "f"))
            network = self._start.fitted(Examples.joined([self._examples, own]), _SCHEDULE)
            adds_few = self._matched(network).sum() <= (1 + _MOST_ADDED) * alerts
            if adds_few and self.recall_kept(network) >= LEAST_KEPT:
                return network
        return self._start
