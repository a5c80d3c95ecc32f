"""`train scorer` for a format 1 model: fine-tunes it on labelled pairs of names."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from namecli._native import core
from namecli._native.core import Strings
from namecli.legacy.explaining import Alignment, Alignments, Reason
from namecli.legacy.model import TYPE, PartModel
from namecli.legacy.weights import FREE, PRIOR
from namecli.store.models import Model
from namecli.text.normalize import normalize_all
from namecli.training.labelled import Labelled
from namecli.training.token_pairs import Example, Schedule, quantized, stored_weights

FINE_TUNING = Schedule(epochs=10, rate=0.002, dropout=0.5)

# The strength of the L2 penalty on moving a weight. A few dozen pairs move the weights only a
# little.
_PULL = 4.0


def fit_weights(
    features: NDArray[Any],
    labels: NDArray[Any],
    start: Sequence[float],
    pull: float | NDArray[Any],
    counts: NDArray[Any] | float = 1.0,
) -> NDArray[np.float32]:
    """Logistic regression by damped Newton steps, with an L2 penalty on the distance from `start`.

    A weight keeps the sign of its prior, so that no data can make a conflict count for a match.
    """
    features, origin = features.astype(np.float64), np.array(start, np.float64)
    signs = np.array([0 if name in FREE else np.sign(value) for name, value in PRIOR.items()])
    weights = origin.copy()

    def loss(candidate: NDArray[Any]) -> float:
        log_odds = features @ candidate
        misfit = np.sum(counts * (np.logaddexp(0, log_odds) - labels * log_odds))
        return float(misfit + np.sum(pull * (candidate - origin) ** 2) / 2)

    for _ in range(50):
        probabilities = (1 + np.tanh(features @ weights / 2)) / 2
        gradient = features.T @ (counts * (probabilities - labels)) + pull * (weights - origin)
        hessian = (
            features.T * (counts * probabilities * (1 - probabilities))
        ) @ features + pull * np.eye(len(origin))
        free = (weights != 0) | (gradient * signs <= 0)
        step = np.zeros(len(origin))
        step[free] = np.linalg.solve(hessian[np.ix_(free, free)], gradient[free])
        trials = [weights - step / 2**halvings for halvings in range(8)]
        best = min([weights, *(np.where(t * signs < 0, 0, t) for t in trials)], key=loss)
        if best is weights:
            break
        weights = best
    return np.asarray(weights.round(3), np.float32)


def _fine_tuning_examples(alignment: Alignment, label: bool) -> Iterator[Example]:
    """Derives labelled pairs of words from a labelled pair of names.

    In a match, every pair of differently spelled words is a positive example. The words of a
    non-match, or conflicting words in a match, are used only if the names differ in nothing else.
    Otherwise it is unknown which difference explains the label.
    """
    respelled = [
        link[:2] for link in alignment.links if link.reason in (Reason.SPELLING, Reason.TYPO)
    ]
    differences = respelled + alignment.conflicts
    if len(differences) == 1 and not alignment.omitted:
        yield Example(*differences[0], float(label))
    elif label:
        yield from (Example(*words, 1.0) for words in respelled)


def _with_aliases(data: dict[str, Any], examples: list[Example]) -> dict[str, Strings]:
    """Adds confirmed pairs of dissimilar words to the nicknames, since the network never sees them.

    A single such pair may be a married name or a labelling error, so it must be confirmed twice and
    never rejected.
    """
    label_counts = Counter((min(a, b), max(a, b), label) for a, b, label, _ in examples)
    aliases = [
        (a, b)
        for (a, b, label), count in label_counts.items()
        if label and count > 1 and (a, b, 0) not in label_counts
        if Levenshtein.normalized_distance(a, b) > 0.5
    ]
    return {
        key: Strings([*data[key], *(pair[side] for pair in aliases)])
        for side, key in enumerate(["names", "nicknames"])
    }


def _train_network(
    model: PartModel,
    start: NDArray[np.float32],
    examples: Sequence[Example],
    schedule: Schedule,
) -> NDArray[np.float32]:
    """Trains the token-pair network by SGD, and averages its weights over the later epochs.

    `model` is used only to encode the words.
    """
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


def train(data: Labelled, start: Model) -> Model:
    """Fine-tunes the token-pair network, and then refits the feature weights on top of it."""
    with start.checking():
        model = PartModel(start.data)
    left, right = (normalize_all(side, "latin") for side in (data.left, data.right))
    alignments = Alignments(left, right, model)
    examples = [
        e
        for both in zip(alignments, data.labels, strict=True)
        for e in _fine_tuning_examples(*both)
    ]
    tuned = dict(start.data)
    if examples:
        network = _train_network(model, stored_weights(tuned), examples, FINE_TUNING)
        tuned |= quantized(network) | _with_aliases(tuned, examples)
    features = Alignments(left, right, PartModel(tuned)).features
    # Reviewed alerts are mostly false positives, so the negatives are down-weighted to balance the
    # classes.
    counts = np.where(data.labels, 1, min(1, data.labels.sum() / (~data.labels).sum()))
    tuned["traits"] = fit_weights(features, data.labels, tuned["traits"].tolist(), _PULL, counts)
    return Model.of(TYPE, tuned)
