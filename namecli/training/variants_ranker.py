"""Fits the hybrid method's weights on names that nothing else was learned from."""

import zlib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from namecli.spellings.evidence import Floats
from namecli.spellings.hybrid import SHORTLIST, Hybrid
from namecli.spellings.knowledge import Knowledge
from namecli.spellings.pool import Pool
from namecli.store.models import Model
from namecli.training.variants import Corpus, learn

_GROUPS = 300
_RIDGE = 1.0


def is_held_out(word: str) -> bool:
    return zlib.crc32(word.encode()) % 5 == 0


def hold_out(corpus: Corpus) -> tuple[Corpus, dict[str, set[str]]]:
    """The corpus without a fifth of its names, and the variants of those."""
    answers: defaultdict[str, set[str]] = defaultdict(set)
    for word, other in corpus.pairs:
        if is_held_out(word):
            answers[word].add(other)
    held = [g for g in corpus.groups if is_held_out(g.latin[0]) and len(g.pairs()) > 2]
    for group in held[:: len(held) // _GROUPS + 1]:
        for word, other in group.pairs():
            if word == group.latin[0]:
                answers[word].add(other)
    rest = corpus._replace(
        pairs=[pair for pair in corpus.pairs if not is_held_out(pair[0])],
        groups=[group for group in corpus.groups if not is_held_out(group.latin[0])],
    )
    return rest, {word: others for word, others in answers.items() if len(others) >= 2}


def stand_in_list(corpus: Corpus) -> Pool:
    """A list such as a user might bring: the census, and six in ten of the judged spellings."""
    judged = (word for pair in corpus.pairs for word in pair)
    chosen = dict.fromkeys((w for w in judged if zlib.crc32(w[::-1].encode()) % 10 < 6), -1.0)
    return Pool({**chosen, **corpus.surnames, **corpus.given})


def logistic_fit(rows: Floats, labels: Floats, weights: Floats) -> Floats:
    """Ridge logistic regression by Newton's method."""
    fitted = np.zeros(rows.shape[1])
    for _ in range(12):
        chances = np.exp(-np.logaddexp(0, -rows @ fitted))
        gradient = rows.T @ (weights * (chances - labels)) + _RIDGE * fitted
        curvature = (rows.T * (weights * chances * (1 - chances))) @ rows
        fitted -= np.linalg.solve(curvature + _RIDGE * np.eye(len(fitted)), gradient)
    return fitted


def fit_weights(
    knowledge: Knowledge, listed: Pool, answers: Mapping[str, set[str]], scorer: Model
) -> list[float]:
    hybrid, words = Hybrid(listed, (scorer,), knowledge), list(answers)
    shortlists = list(hybrid.gatherer.shortlists(words, SHORTLIST))
    judged = [(answers[w], c.text) for w, cs in zip(words, shortlists, strict=True) for c in cs]
    labels = np.array([text in right for right, text in judged], np.float64)
    # A name with a hundred judged variants must not outvote twenty names with five.
    weights = np.array([min(1, 8 / len(right)) for right, _ in judged], np.float64)
    rows = hybrid.evidence.of(words, shortlists, [text in listed.commonness for _, text in judged])
    fitted = logistic_fit(rows, labels, weights)
    return [round(weight, 4) for weight in fitted.tolist()]


def train(corpus: Corpus, scorer: Model) -> Knowledge:
    """The judge of `scorer` has not seen the held-out names."""
    rest, answers = hold_out(corpus)
    return replace(
        learn(corpus), weights=fit_weights(learn(rest), stand_in_list(corpus), answers, scorer)
    )
