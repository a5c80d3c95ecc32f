"""Fits the name scorer to labelled pairs, starting from a model that exists."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from namecli._native.core import Strings
from namecli.legacy import part_training
from namecli.legacy.explaining import Pairing, Pairings, Reason
from namecli.legacy.model import TYPE, PartModel
from namecli.legacy.weights import FREE, PRIOR
from namecli.store.models import Model
from namecli.text.normalize import normalize_all
from namecli.training.labelled import Labelled
from namecli.training.token_pairs import Example, Schedule, quantized, stored_weights

FINE_TUNING = Schedule(epochs=10, rate=0.002, dropout=0.5)

# How firmly the weights hold to where they were: a few dozen pairs move them only a little.
_PULL = 4.0


def fit_weights(
    traits: NDArray[Any],
    labels: NDArray[Any],
    start: Sequence[float],
    pull: float | NDArray[Any],
    counts: NDArray[Any] | float = 1.0,
) -> NDArray[np.float32]:
    """Logistic regression by damped Newton steps, pulled towards `start`.

    A weight keeps the sign of its prior, so that no data can make a conflict count for a match.
    """
    traits, origin = traits.astype(np.float64), np.array(start, np.float64)
    signs = np.array([0 if name in FREE else np.sign(value) for name, value in PRIOR.items()])
    weights = origin.copy()

    def loss(candidate: NDArray[Any]) -> float:
        log_odds = traits @ candidate
        misfit = np.sum(counts * (np.logaddexp(0, log_odds) - labels * log_odds))
        return float(misfit + np.sum(pull * (candidate - origin) ** 2) / 2)

    for _ in range(50):
        chances = (1 + np.tanh(traits @ weights / 2)) / 2
        slope = traits.T @ (counts * (chances - labels)) + pull * (weights - origin)
        curvature = (traits.T * (counts * chances * (1 - chances))) @ traits + pull * np.eye(
            len(origin)
        )
        free = (weights != 0) | (slope * signs <= 0)
        step = np.zeros(len(origin))
        step[free] = np.linalg.solve(curvature[np.ix_(free, free)], slope[free])
        trials = [weights - step / 2**halvings for halvings in range(8)]
        best = min([weights, *(np.where(t * signs < 0, 0, t) for t in trials)], key=loss)
        if best is weights:
            break
        weights = best
    return np.asarray(weights.round(3), np.float32)


def _lessons(pairing: Pairing, label: bool) -> Iterator[Example]:
    """What a pair of names says about its words.

    Every respelled word of a match is a variant. Blame for a non-match, or credit for a conflict
    in a match, can be placed only if the names differ in nothing else.
    """
    respelled = [
        link[:2] for link in pairing.links if link.reason in (Reason.SPELLING, Reason.TYPO)
    ]
    differences = respelled + pairing.conflicts
    if len(differences) == 1 and not pairing.omitted:
        yield Example(*differences[0], float(label))
    elif label:
        yield from (Example(*words, 1.0) for words in respelled)


def _with_aliases(data: dict[str, Any], examples: list[Example]) -> dict[str, Strings]:
    """Words that look nothing alike never reach the network, so they join the nicknames.

    One such pair may be a marriage or a slip of the reviewer. It takes two, and none against.
    """
    verdicts = Counter((min(a, b), max(a, b), label) for a, b, label, _ in examples)
    aliases = [
        (a, b)
        for (a, b, label), count in verdicts.items()
        if label and count > 1 and (a, b, 0) not in verdicts
        if Levenshtein.normalized_distance(a, b) > 0.5
    ]
    return {
        key: Strings([*data[key], *(pair[side] for pair in aliases)])
        for side, key in enumerate(["names", "nicknames"])
    }


def train(data: Labelled, start: Model) -> Model:
    """First the similarity of words, then the weights on top of it."""
    with start.checking():
        model = PartModel(start.data)
    left, right = (normalize_all(side, "latin") for side in (data.left, data.right))
    pairings = Pairings(left, right, model)
    examples = [e for both in zip(pairings, data.labels, strict=True) for e in _lessons(*both)]
    tuned = dict(start.data)
    if examples:
        network = part_training.train(model, stored_weights(tuned), examples, FINE_TUNING)
        tuned |= quantized(network) | _with_aliases(tuned, examples)
    traits = Pairings(left, right, PartModel(tuned)).traits
    # A review holds mostly false alerts, which must not outvote its matches.
    counts = np.where(data.labels, 1, min(1, data.labels.sum() / (~data.labels).sum()))
    tuned["traits"] = fit_weights(traits, data.labels, tuned["traits"].tolist(), _PULL, counts)
    return Model.of(TYPE, tuned)
