"""Measures of how well one threshold, shared by all queries, separates true from false matches."""

from collections import Counter
from collections.abc import Iterable, Iterator
from math import nan
from typing import NamedTuple

from namecli.evaluation.counted import Counts, f1


class Scores(NamedTuple):
    """How many right and wrong results have each score."""

    right: Counter[float]
    wrong: Counter[float]
    relevant: int
    """The right pairs, including those that have no score because they were not found."""

    @classmethod
    def of(cls, pairs: Iterable[tuple[float, bool]], relevant: int | None = None) -> "Scores":
        """From each result's score and whether it is right. By default, none was missed."""
        right: list[float] = []
        wrong: list[float] = []
        for score, is_right in pairs:
            (right if is_right else wrong).append(score)
        return cls(Counter(right), Counter(wrong), len(right) if relevant is None else relevant)


def thresholds(scores: Scores) -> Iterator[tuple[float, int, int]]:
    """Each score, highest first, with the right and the wrong results that reach it."""
    right = wrong = 0
    for score in sorted(scores.right.keys() | scores.wrong.keys(), reverse=True):
        right += scores.right.get(score, 0)
        wrong += scores.wrong.get(score, 0)
        yield score, right, wrong


def auc(scores: Scores) -> float:
    """The area under the ROC curve. A tie counts half."""
    all_wrong = scores.wrong.total()
    wins = sum(
        scores.right[score] * (all_wrong - wrong + scores.wrong[score] / 2)
        for score, _, wrong in thresholds(scores)
        if score in scores.right
    )
    contests = scores.right.total() * all_wrong
    return wins / contests if contests else nan


def _best(scores: Scores) -> tuple[float, float]:
    return max(
        (
            (f1(Counts(scores.relevant, right + wrong, right)), score)
            for score, right, wrong in thresholds(scores)
            if score in scores.right
        ),
        default=(0.0, nan),
    )


def best_f1(scores: Scores) -> float:
    return _best(scores)[0]


def best_threshold(scores: Scores) -> float:
    return _best(scores)[1]
