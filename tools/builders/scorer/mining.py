"""Mines training pairs: searches lists whose right answers are known with a partly built model."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_model import candidates, features
from namecli.name_model.alignment import Alignments
from namecli.name_model.model import NameModel
from namecli.name_model.parsing import tokenize_all
from namecli.runtime.parallel import available_cores, in_order
from namecli.training.pair_classifier import Examples
from tools.data import AliasSet, Query

_BATCH = 2048
_THRESHOLD, _WIDE_THRESHOLD = 5000, 1000
_SURELY_KEPT = 500
_LEAST_CHANCE = 0.005


class Pair(NamedTuple):
    left: str
    right: str
    label: float
    weight: float = 1.0


class Shortlist(NamedTuple):
    queries: NDArray[np.uint32]
    names: NDArray[np.uint32]
    scores: NDArray[np.uint32]


def _searched(
    model: NameModel,
    queries: Sequence[str],
    names: Sequence[str],
    kind: str,
    parameters: candidates.SearchParameters,
) -> Iterator[tuple[NDArray[np.uint32], NDArray[np.float32]]]:
    """For each batch: each candidate's query, name and score, and its pre-ranker features."""
    encoded = model.encode_cells(tokenize_all(Strings(names), kind), kind)
    listed = model.cells(encoded)
    generator = candidates.generator(
        model, encoded, candidates.search_structure(model, encoded, 1), parameters
    )

    def search(first: int) -> list[tuple[NDArray[np.uint32], NDArray[np.float32]]]:
        texts = tokenize_all(Strings(queries[first : first + _BATCH]), kind)
        cells = model.cells(model.encode_cells(texts, kind))
        *pairs, _, measured = generator.find(cells, 0, core.NONE, keeps_features=True)
        starts, found, scores, _ = model.classifier.score(cells, listed, *pairs, 0)
        owners = first + np.repeat(np.arange(len(texts)), np.diff(starts))
        seen = np.asarray(measured).reshape(-1, len(features.PRERANKER.available))
        return [(np.array([owners, found, scores], np.uint32), seen)]

    return in_order(search, range(0, len(queries), _BATCH), available_cores())


def shortlist(
    model: NameModel, queries: Sequence[str], names: Sequence[str], kind: str
) -> Shortlist:
    """The candidates of a search that is wider than the default, with no pre-ranking."""
    parameters = candidates.SearchParameters.of(len(names), _WIDE_THRESHOLD)._replace(least_cover=0)
    return Shortlist(
        *np.hstack([found for found, _ in _searched(model, queries, names, kind, parameters)])
    )


def preranker_examples(
    model: NameModel, queries: Sequence[str], names: Sequence[str], kind: str
) -> tuple[NDArray[np.float32], NDArray[np.uint32]]:
    """The pre-ranker features of the names that a default search retrieves, and their scores."""
    parameters = candidates.SearchParameters.of(len(names), _THRESHOLD)
    found, seen = zip(*_searched(model, queries, names, kind, parameters), strict=True)
    return np.vstack(seen), np.hstack(found)[2]


def examples_of(model: NameModel, pairs: Sequence[Pair], kind: str, grammar: int) -> Examples:
    """The pairs' features. Pairs that no network would score are left out."""
    left, right, labels, weights = zip(*pairs, strict=True)
    alignments = Alignments.of(model, Strings(left), Strings(right), kind, grammar)
    every = Examples(alignments.features, *np.array([labels, weights], np.float32))
    return every.take(alignments.are_classified)


def searched(model: NameModel, task: AliasSet, kind: str, match_weight: float) -> Iterator[Pair]:
    """Every true match among the candidates, and a sample of the rest that favours hard negatives.

    A sampled pair is weighted by the inverse of its chance. A true match that the search misses is
    left out: it has nothing in common with its query, and could only teach the model to guess.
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


def negatives(queries: Sequence[str], names: list[str]) -> AliasSet:
    """A search for negatives: a query matches no name of the list but an identical one."""
    return AliasSet(names, [Query(name, (name,), "") for name in queries])
