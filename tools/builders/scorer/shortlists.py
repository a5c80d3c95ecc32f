"""Searches a list with a model in the making, for pairs that its decisions learn from."""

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

_BATCH = 2048
_THRESHOLD, _WIDE_THRESHOLD = 5000, 1000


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
    reach: candidates.SearchParameters,
) -> Iterator[tuple[NDArray[np.uint32], NDArray[np.float32]]]:
    """For each batch: each pair's query, name and score, and what the sieve saw of it."""
    encoded = model.encode_cells(tokenize_all(Strings(names), kind), kind)
    listed = model.cells(encoded)
    finder = candidates.generator(
        model, encoded, candidates.search_structure(model, encoded, 1), reach
    )

    def search(first: int) -> list[tuple[NDArray[np.uint32], NDArray[np.float32]]]:
        texts = tokenize_all(Strings(queries[first : first + _BATCH]), kind)
        cells = model.cells(model.encode_cells(texts, kind))
        *candidates, _, glances = finder.find(cells, 0, core.NONE, keeps_glances=True)
        starts, found, scores, _ = model.classifier.score(cells, listed, *candidates, 0)
        owners = first + np.repeat(np.arange(len(texts)), np.diff(starts))
        seen = np.asarray(glances).reshape(-1, len(features.GLANCE))
        return [(np.array([owners, found, scores], np.uint32), seen)]

    return in_order(search, range(0, len(queries), _BATCH), available_cores())


def shortlist(
    model: NameModel, queries: Sequence[str], names: Sequence[str], kind: str
) -> Shortlist:
    """The candidates of a search that is wider than the default, and has no sieve."""
    reach = candidates.SearchParameters.of(len(names), _WIDE_THRESHOLD)._replace(least_cover=0)
    return Shortlist(
        *np.hstack([found for found, _ in _searched(model, queries, names, kind, reach)])
    )


def glances(
    model: NameModel, queries: Sequence[str], names: Sequence[str], kind: str
) -> tuple[NDArray[np.float32], NDArray[np.uint32]]:
    """What the sieve sees of the candidates of a default search, and their scores."""
    reach = candidates.SearchParameters.of(len(names), _THRESHOLD)
    found, seen = zip(*_searched(model, queries, names, kind, reach), strict=True)
    return np.vstack(seen), np.hstack(found)[2]


def examples_of(model: NameModel, pairs: Sequence[Pair], kind: str, grammar: int) -> Examples:
    """Less the pairs that no network decides."""
    left, right, labels, weights = zip(*pairs, strict=True)
    alignments = Alignments.of(model, Strings(left), Strings(right), kind, grammar)
    every = Examples(alignments.features, *np.array([labels, weights], np.float32))
    return every.take(alignments.are_classified)
