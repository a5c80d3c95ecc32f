"""Fits one network of the pair classifier, and samples the examples that fine-tuning replays."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from namecli._native import core
from namecli.name_model.features import FeatureSet
from namecli.training import replay
from namecli.training.pair_classifier import Examples, Network, Schedule, logistic

_SCHEDULE = Schedule(steps=3500, rate=0.01)
_DISTILLING = Schedule(steps=8000, rate=0.01)
_MEMBERS = 6
_ROUNDS = 2
_REPLAYED = 5600
_UNTRAINED_LOG_ODDS = -9

Sources = Mapping[str, Examples]


def untrained(
    feature_set: FeatureSet, hidden: Sequence[int] = core.NETWORK_LAYERS
) -> dict[str, Any]:
    """A network that gives every pair the same low score."""
    names, (first, second) = [*feature_set.available], hidden
    weights = np.zeros((len(names) + 1) * first + (first + 2) * second + 1, np.float32)
    weights[-second - 1] = _UNTRAINED_LOG_ODDS
    return {"features": names, "caps": np.ones(len(names), np.float32), "weights": weights}


def _weighted(sources: Sources, weights: Mapping[str, float]) -> Examples:
    return Examples.joined([e._replace(weights=e.weights * weights[k]) for k, e in sources.items()])


def _distilled_ensemble(constraints: Sequence[int], examples: Examples) -> Network:
    """Small networks vary with their seed, so an ensemble is fitted and distilled into one."""
    members = [
        Network.fresh(constraints, examples.features, seed).fitted(examples, _SCHEDULE, seed)
        for seed in range(_MEMBERS)
    ]
    soft_labels = logistic(
        np.mean([member.log_odds(examples.features) for member in members], axis=0)
    )
    return members[0].fitted(examples._replace(labels=soft_labels), _DISTILLING)


def _replayed(network: Network, sources: Sources, weights: Mapping[str, float]) -> dict[str, Any]:
    """An importance sample, which favours true matches and pairs near the threshold."""
    examples = _weighted(sources, weights)
    numbers = np.concatenate(
        [
            np.full(len(some.labels), number if some.labels.all() else 0)
            for number, some in enumerate(sources.values(), 1)
        ]
    )
    chances = logistic(network.log_odds(examples.features))
    priority = examples.weights * (np.sqrt(chances * (1 - chances)) ** 1.5 + 0.1 * (numbers > 0))
    drawn = np.minimum(priority * _REPLAYED / priority.sum(), 1)
    kept = np.random.default_rng(0).random(len(drawn)) < drawn
    sample = examples.take(kept)._replace(weights=examples.weights[kept] / drawn[kept])
    return replay.packed(sample, numbers[kept], network.stored()["caps"])


def fit(
    feature_set: FeatureSet,
    gather: Callable[[dict[str, Any]], Sources],
    weights: Mapping[str, float],
) -> dict[str, Any]:
    """Fits a network on all the engine's features, with hard-negative mining.

    `gather` returns the examples that a search with a given network finds. Which negatives are hard
    depends on the network, so they are gathered again after a first fit.
    """
    stored, constraints = untrained(feature_set), [*feature_set.available.values()]
    for _ in range(_ROUNDS - 1):
        examples = _weighted(gather(stored), weights)
        stored |= Network.fresh(constraints, examples.features).fitted(examples, _SCHEDULE).stored()
    sources = gather(stored)
    network = _distilled_ensemble(constraints, _weighted(sources, weights))
    return stored | network.stored() | {"replay": _replayed(network, sources, weights)}
