"""Fits one decision network, and picks the examples that `train scorer` will replay."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from namecli._native import core
from namecli.training import replay
from namecli.training.pair_classifier import Examples, Network, Schedule, logistic

_SCHEDULE = Schedule(steps=3500, rate=0.01)
_IMITATING = Schedule(steps=8000, rate=0.01)
_MEMBERS = 6
_ROUNDS = 2
_REPLAYED = 5600
_UNTRAINED_ODDS = -9

Sources = Mapping[str, Examples]


def untrained(
    directions: Sequence[int], hidden: Sequence[int] = core.NETWORK_LAYERS
) -> dict[str, Any]:
    """It gives every pair the same low score."""
    first, second = hidden
    weights = np.zeros((len(directions) + 1) * first + (first + 2) * second + 1, np.float32)
    weights[-second - 1] = _UNTRAINED_ODDS
    return {"caps": np.ones(len(directions), np.float32), "weights": weights}


def _weighted(sources: Sources, weights: Mapping[str, float]) -> Examples:
    return Examples.joined([e._replace(weights=e.weights * weights[k]) for k, e in sources.items()])


def _committee(directions: Sequence[int], examples: Examples) -> Network:
    """Small networks vary with their seed, so several are fitted, and one imitates their mean."""
    members = [
        Network.fresh(directions, examples.traits, seed).fitted(examples, _SCHEDULE, seed)
        for seed in range(_MEMBERS)
    ]
    verdicts = logistic(np.mean([member.odds(examples.traits) for member in members], axis=0))
    return members[0].fitted(examples._replace(labels=verdicts), _IMITATING)


def _replayed(network: Network, sources: Sources, weights: Mapping[str, float]) -> dict[str, Any]:
    """Real matches and pairs near the threshold are the likeliest to be drawn."""
    examples = _weighted(sources, weights)
    numbers = np.concatenate(
        [
            np.full(len(some.labels), number if some.labels.all() else 0)
            for number, some in enumerate(sources.values(), 1)
        ]
    )
    chances = logistic(network.odds(examples.traits))
    favour = examples.weights * (np.sqrt(chances * (1 - chances)) ** 1.5 + 0.1 * (numbers > 0))
    drawn = np.minimum(favour * _REPLAYED / favour.sum(), 1)
    kept = np.random.default_rng(0).random(len(drawn)) < drawn
    sample = examples.take(kept)._replace(weights=examples.weights[kept] / drawn[kept])
    return replay.packed(sample, numbers[kept], network.stored()["caps"])


def finished(
    directions: Sequence[int], sources: Sources, weights: Mapping[str, float]
) -> dict[str, Any]:
    network = _committee(directions, _weighted(sources, weights))
    return network.stored() | {"replay": _replayed(network, sources, weights)}


def fit(
    directions: Sequence[int],
    gather: Callable[[dict[str, Any]], Sources],
    weights: Mapping[str, float],
) -> dict[str, Any]:
    """`gather` searches with a given network, since the rivals that matter depend on it."""
    stored = untrained(directions)
    for _ in range(_ROUNDS - 1):
        examples = _weighted(gather(stored), weights)
        stored = Network.fresh(directions, examples.traits).fitted(examples, _SCHEDULE).stored()
    return finished(directions, gather(stored), weights)
