"""The pairs that `match` holds between scoring the names and selecting the output."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli.matching.ranking import Matches


class RowPairs(NamedTuple):
    """Pairs of a query and a reference entry, while they are being rescored."""

    queries: NDArray[np.int64]
    rows: NDArray[np.int64]
    scores: NDArray[np.int64]
    name_scores: NDArray[np.int64]
    distances: NDArray[np.int64]
    tie_breaks: NDArray[np.int64]
    """Orders pairs with equal scores, since strong evidence rounds many scores to the same."""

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
