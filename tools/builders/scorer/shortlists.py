"""Searches a list with a model in the making, for pairs that its decisions learn from."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.likeness import finding
from namecli.likeness.model import NameModel
from namecli.likeness.pairings import Pairings
from namecli.likeness.reading import read_all
from namecli.parallel import available_cores, in_order
from namecli.training.network import Examples

_BATCH = 2048
_THRESHOLD = 5000


class Pair(NamedTuple):
    left: str
    right: str
    label: float
    weight: float = 1.0


class Shortlist(NamedTuple):
    queries: NDArray[np.uint32]
    names: NDArray[np.uint32]
    scores: NDArray[np.uint32]
    ranks: NDArray[np.intp]


def shortlist(
    model: NameModel, queries: Sequence[str], names: Sequence[str], kind: str, least: int
) -> Shortlist:
    """The candidates that score at least `least`, each query's best first."""
    described = model.describe_cells(read_all(Strings(names), kind), kind)
    listed = model.cells(described)
    reach = finding.Reach.of(len(names), _THRESHOLD)
    finder = finding.finder(model, listed, finding.search_structure(model, described, 1), reach)

    def search(first: int) -> list[NDArray[np.uint32]]:
        texts = read_all(Strings(queries[first : first + _BATCH]), kind)
        cells = model.cells(model.describe_cells(texts, kind))
        starts, found, scores, _ = model.decider.score(
            cells, listed, *finder.find(cells, 0, core.NONE), least
        )
        owners = first + np.repeat(np.arange(len(texts)), np.diff(starts))
        return [np.array([owners, found, scores], np.uint32)]

    found = np.hstack(list(in_order(search, range(0, len(queries), _BATCH), available_cores())))
    found = found[:, np.lexsort((found[1], ~found[2], found[0]))]
    return Shortlist(*found, np.arange(found.shape[1]) - np.searchsorted(found[0], found[0]))


def examples_of(model: NameModel, pairs: Sequence[Pair], kind: str, grammar: int) -> Examples:
    """Less the pairs that no network decides."""
    left, right, labels, weights = zip(*pairs, strict=True)
    pairings = Pairings.of(model, Strings(left), Strings(right), kind, grammar)
    every = Examples(pairings.traits, *np.array([labels, weights], np.float32))
    return every.take(pairings.are_weighed)
