"""What the report says about each run: its curve, its best threshold and its worst mistakes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import nlargest, nsmallest
from itertools import islice
from math import isnan
from operator import attrgetter
from typing import NamedTuple

from namecli.evaluation.counted import Counts
from namecli.evaluation.measures import Gold, Results, pooled_scores
from namecli.evaluation.reading.names import Names
from namecli.evaluation.reading.pairs import ScoredPair
from namecli.evaluation.scored import Scores, best_threshold, thresholds

LISTED = 20
"""The most pairs in one list of mistakes."""

_SCORE = attrgetter("score")


class Pair(NamedTuple):
    query: str
    match: str
    score: float | None = None
    line: int | None = None


class OperatingPoint(NamedTuple):
    """The results that one threshold accepts."""

    threshold: float
    counts: Counts


class Review(NamedTuple):
    label: str
    totals: Mapping[str, float]
    scores: Scores
    best: OperatingPoint | None
    """None if no result is right."""
    false: list[Pair]
    low: list[Pair]
    """False negatives: true matches that score below the best threshold."""
    absent: list[Pair]
    """False negatives: true matches that are not in the run at all."""


def operating_points(scores: Scores) -> Iterator[OperatingPoint]:
    """One for each distinct score, highest first."""
    for score, right, wrong in thresholds(scores):
        yield OperatingPoint(score, Counts(scores.relevant, right + wrong, right))


class Report:
    """Gathers a review of each run, so that the run itself need not be kept."""

    def __init__(self, gold_label: str, symmetric: bool) -> None:
        self.gold_label = gold_label
        self.reviews: list[Review] = []
        self.names = Names(one_list=symmetric)
        self.has_ids = False
        """Whether a `Pair` holds ids, to be looked up in `names`, or the names themselves."""
        self.has_min_score = True
        """False for variants, whose command has no such option."""
        self._symmetric = symmetric

    def add_run(self, label: str, gold: Gold, run: Results, totals: Mapping[str, float]) -> None:
        self.has_ids = True
        self._add_judged(label, gold, run, totals, self._symmetric)

    def add_variants(
        self, label: str, gold: Gold, run: Results, totals: Mapping[str, float]
    ) -> None:
        self.has_min_score = False
        self._add_judged(label, gold, run, totals, symmetric=False)

    def add_pairs(
        self, label: str, pairs: Sequence[ScoredPair], totals: Mapping[str, float]
    ) -> None:
        def labelled(wanted: bool) -> Iterator[Pair]:
            for score, is_right, line, names in pairs:
                if is_right == wanted:
                    left, right = names or ("", "")
                    yield Pair(left, right, score, line)

        scores = Scores.of((pair.score, pair.is_right) for pair in pairs)
        self._add(label, totals, scores, labelled(False), labelled(True), [])

    def unnamed(self) -> tuple[set[str], set[str]]:
        """The listed query ids and match ids that have no name yet."""
        pairs = [p for each in self.reviews for p in (*each.false, *each.low, *each.absent)]
        return (
            {pair.query for pair in pairs if pair.query not in self.names.queries},
            {pair.match for pair in pairs if pair.match not in self.names.matches},
        )

    def _add_judged(
        self, label: str, gold: Gold, run: Results, totals: Mapping[str, float], symmetric: bool
    ) -> None:
        def results(right: bool) -> Iterator[Pair]:
            for query, found in run.items():
                judged = gold.get(query, {})
                for match, score in found:
                    if (judged.get(match, 0) > 0) == right and (not symmetric or query <= match):
                        yield Pair(query, match, score)

        def absent() -> Iterator[Pair]:
            for query, judged in gold.items():
                found = dict(run.get(query, ()))
                for match, relevance in judged.items():
                    if relevance > 0 and match not in found and (not symmetric or query <= match):
                        yield Pair(query, match)

        scores = pooled_scores(gold, run, symmetric)
        self._add(label, totals, scores, results(False), results(True), absent())

    def _add(
        self,
        label: str,
        totals: Mapping[str, float],
        scores: Scores,
        wrong: Iterable[Pair],
        right: Iterable[Pair],
        absent: Iterable[Pair],
    ) -> None:
        least = best_threshold(scores)
        best = (
            None
            if isnan(least)
            else next(c for c in operating_points(scores) if c.threshold == least)
        )
        false = nlargest(LISTED, wrong, key=_SCORE)
        low = [pair for pair in nsmallest(LISTED, right, key=_SCORE) if _SCORE(pair) < least]
        lacking = list(islice(absent, LISTED))
        self.reviews.append(Review(label, totals, scores, best, false, low, lacking))
