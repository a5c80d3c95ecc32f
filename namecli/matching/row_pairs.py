"""Pairs of a query and an entry of the reference, while they are being revised."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli.matching.ranking import Matches


class RowPairs(NamedTuple):
    queries: NDArray[np.int64]
    rows: NDArray[np.int64]
    scores: NDArray[np.int64]
    name_scores: NDArray[np.int64]
    distances: NDArray[np.int64]
    merits: NDArray[np.int64]
    """Finer than the scores, which strong evidence pushes all to the same last digit."""

    @classmethod
    def by_name(cls, queries: Any, rows: Any, scores: Any, distances: Any) -> "RowPairs":
        columns = queries, rows, scores, scores, distances, scores
        return cls(*(np.asarray(column, np.int64) for column in columns))

    @classmethod
    def of(cls, matches: Matches) -> "RowPairs":
        return cls.by_name(matches.queries, matches.rows, matches.scores, matches.distances)

    def take(self, positions: NDArray[Any]) -> "RowPairs":
        return RowPairs(*(column[positions] for column in self))

    def joined(self, other: "RowPairs") -> "RowPairs":
        return RowPairs(*map(np.concatenate, zip(self, other, strict=True)))


def pair_keys(left: NDArray[Any], right: NDArray[Any]) -> NDArray[np.int64]:
    """One number for each pair of 32-bit numbers."""
    return np.asarray(left.astype(np.int64) << 32 | right)
