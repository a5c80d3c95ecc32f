"""Measures of one query's order of results, as trec_eval 10 defines them."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from math import log2
from typing import NamedTuple

RECALL_LEVELS = tuple(tenth / 10 for tenth in range(11))


class Ranking(NamedTuple):
    """The ranks of one query's relevant results. Other results show only as gaps between them."""

    ranks: list[int]
    """Ascending, from 1."""
    gains: list[int]
    """The relevance of the result at each of those ranks."""
    ideal: list[int]
    """The relevance of every right answer, found or not, highest first."""

    @classmethod
    def of(cls, judged: Mapping[str, int], results: Sequence[tuple[str, float]]) -> "Ranking":
        ranks, gains = [], []
        for rank, (match, _) in enumerate(results, 1):
            if (gain := judged.get(match, 0)) > 0:
                ranks.append(rank)
                gains.append(gain)
        return cls(ranks, gains, sorted([g for g in judged.values() if g > 0], reverse=True))


def _precisions(ranking: Ranking) -> list[float]:
    """The precision at each right result."""
    return [found / rank for found, rank in enumerate(ranking.ranks, 1)]


def average_precision(ranking: Ranking) -> float:
    return sum(_precisions(ranking)) / (len(ranking.ideal) or 1)


def reciprocal_rank(ranking: Ranking) -> float:
    return 1 / ranking.ranks[0] if ranking.ranks else 0.0


def precision_at(k: int, ranking: Ranking) -> float:
    return bisect_right(ranking.ranks, k) / k


def recall_at(k: int, ranking: Ranking) -> float:
    return bisect_right(ranking.ranks, k) / (len(ranking.ideal) or 1)


def f1_at(k: int, ranking: Ranking) -> float:
    return 2 * bisect_right(ranking.ranks, k) / (k + len(ranking.ideal))


def r_precision(ranking: Ranking) -> float:
    return recall_at(len(ranking.ideal), ranking)


def _discounted(k: int, gains_by_rank: Iterable[tuple[int, int]]) -> float:
    return sum(gain / log2(rank + 1) for rank, gain in gains_by_rank if rank <= k)


def ndcg_at(k: int, ranking: Ranking) -> float:
    earned = _discounted(k, zip(ranking.ranks, ranking.gains, strict=True))
    return earned / (_discounted(k, enumerate(ranking.ideal, 1)) or 1)


def iprec_at(recall: float, ranking: Ranking) -> float:
    """The best precision at this recall or beyond."""
    # Round to the nearest count, halves up. trec_eval 9 rounded up from a tenth.
    needed = int(recall * len(ranking.ideal) + 0.5)
    return max(_precisions(ranking)[max(needed - 1, 0) :], default=0.0)


def eleven_point(ranking: Ranking) -> float:
    return sum(iprec_at(recall, ranking) for recall in RECALL_LEVELS) / len(RECALL_LEVELS)
