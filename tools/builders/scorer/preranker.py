"""Fits the pre-ranker by distillation: it learns to predict the whole model's score."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

from namecli._native import core
from namecli.arrays.pairs import FULL_SCORE
from namecli.name_model import features
from namecli.name_model.candidates import SHARPNESS
from namecli.name_model.model import NameModel
from namecli.training.pair_classifier import Examples, Network, Schedule
from tools.builders.scorer import (
    altered,
    organisations,
    synthetic_east_asian,
    synthetic_families,
    synthetic_people,
    synthetic_translations,
)
from tools.builders.scorer.mining import preranker_examples
from tools.data import AliasSet

_SCHEDULE = Schedule(steps=25_000, rate=0.01)
_HOPELESS, _KEPT_OF_THE_HOPELESS = 100, 0.1
_AUTHORS = 10_000


def _with_initials(name: str) -> str:
    *given, family = name.replace("-", " ").split()
    return " ".join([*(f"{word[0]}." for word in given), family])


def _searches(data: Path) -> Iterator[tuple[Sequence[str], Sequence[str], str]]:
    """The searches that give the training examples: each has queries, a list and a kind."""
    sets = {
        name: AliasSet.read(data / name).part(fitted=True)
        for name in ("ofac", "dblp", "scripts", *organisations.SOURCES)
    }
    for task in sets.values():
        yield [query.name for query in task.queries], task.names, "auto"
    authors, rng = sets["dblp"].names, Random(0)
    yield authors[:_AUTHORS], authors[_AUTHORS:], "auto"
    yield [_with_initials(name) for name in authors[:_AUTHORS:10]], authors, "auto"
    yield authors, sets["ofac"].names, "auto"
    yield sets["scripts"].names, [query.name for query in sets["scripts"].queries], "auto"
    yield [query.name for query in sets["ofac"].queries], sets["ofac"].names, "person"
    yield [query.name for query in sets["org-ofac"].queries], sets["org-ofac"].names, "organisation"
    for name in ("ofac", "org-ofac"):
        damaged = altered.pairs(sets[name].names, set(), rng)
        yield [pair.left for pair in damaged], sets[name].names, "auto"
    synthetic = [
        *synthetic_people.pairs(rng),
        *synthetic_east_asian.pairs(data, rng),
        *synthetic_families.pairs(data, rng),
        *organisations.synthetic_pairs(rng),
        *synthetic_translations.pairs(rng),
    ]
    matches = [pair for pair in synthetic if pair.label][::2]
    yield sorted({pair.left for pair in matches}), sorted({pair.right for pair in matches}), "auto"


def fit(model: NameModel, data: Path) -> dict[str, Any]:
    rng, parts = np.random.default_rng(0), []
    for queries, names, kind in _searches(data):
        seen, scores = preranker_examples(model, queries, names, kind)
        chances = np.where(scores < _HOPELESS, _KEPT_OF_THE_HOPELESS, 1)
        every = Examples(seen, (scores / FULL_SCORE) ** SHARPNESS, 1 / chances)
        parts.append(every.take(rng.random(len(scores)) < chances))
    examples = Examples.joined(parts)
    available = features.PRERANKER.available
    fresh = Network.fresh([*available.values()], examples.features, hidden=core.PRERANKER_LAYERS)
    return {"features": [*available]} | fresh.fitted(examples, _SCHEDULE).stored()
