"""Set-based measures, which ignore order and scores. 0 / 0 counts as 0, as in trec_eval."""

from collections.abc import Collection
from typing import NamedTuple


class Counts(NamedTuple):
    relevant: int
    retrieved: int
    relevant_retrieved: int

    @classmethod
    def total(cls, parts: Collection["Counts"]) -> "Counts":
        return cls(*(sum(column) for column in zip(cls(0, 0, 0), *parts, strict=True)))


def precision(counts: Counts) -> float:
    return counts.relevant_retrieved / (counts.retrieved or 1)


def recall(counts: Counts) -> float:
    return counts.relevant_retrieved / (counts.relevant or 1)


def f1(counts: Counts) -> float:
    return 2 * counts.relevant_retrieved / (counts.relevant + counts.retrieved or 1)


def relevant(counts: Counts) -> int:
    return counts.relevant


def retrieved(counts: Counts) -> int:
    return counts.retrieved


def relevant_retrieved(counts: Counts) -> int:
    return counts.relevant_retrieved
