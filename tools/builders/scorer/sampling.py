"""Draws labelled pairs from searches of lists whose right answers are known."""

from collections.abc import Iterator, Sequence

import numpy as np

from namecli.name_model.model import NameModel
from tools.builders.scorer.shortlists import Pair, shortlist
from tools.data import AliasSet, Query

_SURELY_KEPT = 500
_LEAST_CHANCE = 0.005


def searched(model: NameModel, task: AliasSet, kind: str, match_weight: float) -> Iterator[Pair]:
    """Every candidate that is right, and a sample of the rest that favours the high scores.

    Each sampled pair weighs as much as those that it stands for. An answer that is no candidate
    has nothing in common with its query, and could only teach the model to guess.
    """
    queries = [query.name for query in task.queries]
    found = shortlist(model, queries, task.names, kind)
    chances = np.clip(found.scores / _SURELY_KEPT, _LEAST_CHANCE, 1)
    numbers = {name: number for number, name in enumerate(task.names)}
    first_of = np.array([numbers[name] for name in task.names], np.int64)
    right = [
        i << 32 | numbers[a] for i, q in enumerate(task.queries) for a in q.answers if a in numbers
    ]
    is_right = np.isin(found.queries.astype(np.int64) << 32 | first_of[found.names], right)
    is_drawn = np.random.default_rng(0).random(len(chances)) < chances
    for i in np.flatnonzero(is_right | is_drawn).tolist():
        weight = match_weight if is_right[i] else 1 / chances[i]
        if weight:
            yield Pair(queries[found.queries[i]], task.names[found.names[i]], is_right[i], weight)


def strangers(queries: Sequence[str], names: list[str]) -> AliasSet:
    """A search in which nobody is on the list, except under that very name."""
    return AliasSet(names, [Query(name, (name,), "") for name in queries])
