"""Array helpers for the scorers that compute one value per candidate pair."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.arrays.pairs import FULL_SCORE, Array, Candidates, Hits


def query_of_each(candidates: Candidates) -> NDArray[np.intp]:
    sizes = np.diff(np.asarray(candidates.starts))
    return np.repeat(np.arange(len(sizes)), sizes)


def lengths(texts: Strings) -> NDArray[np.int64]:
    return np.fromiter(map(len, texts), np.int64, len(texts))


def ratio(numerators: NDArray[Any], denominators: NDArray[Any] | int) -> NDArray[np.uint32]:
    """Ratios of integers as scores, rounded as the compiled code rounds them."""
    quotients = FULL_SCORE * numerators.astype(np.int64) / np.maximum(denominators, 1)
    return np.asarray(np.rint(quotients), np.uint32)


def keep(candidates: Candidates, passed: NDArray[np.bool_]) -> tuple[Candidates, NDArray[np.intp]]:
    """The candidates that passed, and their positions among the given ones."""
    positions = np.flatnonzero(passed)
    starts = np.searchsorted(positions, np.asarray(candidates.starts)).astype(np.uint32)
    return Candidates(starts, np.asarray(candidates.names)[positions]), positions


def passing(candidates: Candidates, scores: Array, min_score: int) -> Hits:
    values = np.asarray(scores)
    kept, positions = keep(candidates, values >= min_score)
    return Hits(kept.starts, kept.names, values[positions])
