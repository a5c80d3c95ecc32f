"""Runs a stress test: alters the names, screens them and the innocents, and counts the results."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.arrays.pairs import FULL_SCORE, uint32s
from namecli.matching.matcher import Matcher
from namecli.matching.scoring import score_pairs
from namecli.matching.search import uses_listed_kinds
from namecli.matching.selection import Selection
from namecli.runtime.errors import DataError
from namecli.runtime.settings import Settings
from namecli.store.listed_kinds import check_kinds
from namecli.store.nameless import note_nameless
from namecli.store.reference import Reference
from namecli.stress_testing.innocents import FalseAlerts, screen_innocents
from namecli.stress_testing.parties import listed_names
from namecli.stress_testing.plan import Plan
from namecli.stress_testing.screening import NO_MATCH, screen_trials
from namecli.stress_testing.shares import Share, count_shares
from namecli.stress_testing.trials import Trial, make_trials
from namecli.tables.reader import Table
from namecli.tables.records import Picker

Progress: TypeAlias = Callable[
    [str, int | None, str], AbstractContextManager[Callable[[int], object]]
]
"""Takes a unit, a total and a title, and gives a function that advances a bar."""

_TENTH = FULL_SCORE // 10


class Miss(NamedTuple):
    number: int
    """The position of its trial."""
    score: int
    """That of the altered name against the original, as `match` would give it."""


@dataclass(frozen=True)
class Outcome:
    matcher: Matcher
    plan: Plan
    trials: Sequence[Trial]
    scores: NDArray[np.int64]
    """The score with which each trial's party was found, or `NO_MATCH`."""
    counts: Counter[str]
    false_alerts: Sequence[FalseAlerts]
    curve_scores: NDArray[np.int64]
    """As `scores`, from a search with the threshold `curve_start`."""
    curve_start: int

    @property
    def uses_name_model(self) -> bool:
        return self.matcher.settings.scorer_name == "name"

    @cached_property
    def shares(self) -> list[Share]:
        return count_shares(self.trials, (self.scores != NO_MATCH).tolist(), self.uses_name_model)

    @cached_property
    def misses(self) -> list[Miss]:
        numbers = np.flatnonzero(self.scores == NO_MATCH).tolist()
        if not numbers:
            return []
        altered = Strings([self.trials[i].altered for i in numbers])
        originals = Strings([self.trials[i].listed.name for i in numbers])
        kinds = self.matcher.listed_kinds(uint32s(self.trials[i].listed.entry for i in numbers))
        scores = score_pairs(altered, originals, self.matcher.settings, kinds)
        return list(map(Miss, numbers, scores.tolist()))


def stress(
    reference: Reference,
    settings: Settings,
    selection: Selection,
    plan: Plan,
    *,
    innocents: Sequence[tuple[Table, Picker]] = (),
    wants_curve: bool = False,
    jobs: int = 1,
    progress: Progress = lambda *_: nullcontext(lambda _: None),
) -> Outcome:
    merged = settings.over(reference.settings)
    if merged.scorer_name != "name":  # `--kind` then only chooses the alterations.
        settings = replace(settings, kind=None)
    matcher = Matcher(reference, settings, selection, jobs)
    nameless = note_nameless(reference, matcher.names)
    with reference.using():
        if not uses_listed_kinds(matcher.settings):  # Otherwise the matcher has checked them.
            check_kinds(reference)
        names = listed_names(reference, merged.kind_name)
    trials = make_trials(names, plan.alterations, plan.sample, plan.seed)
    if not trials:
        raise DataError(f"{reference.label}: it has no name that these alterations apply to")

    def screened(by: Matcher, title: str) -> tuple[NDArray[np.int64], Counter[str]]:
        scores, counts = [], Counter[str]()
        with progress("names", len(trials), title) as advance:
            for best in screen_trials(by, trials, jobs):
                scores.append(best.scores)
                counts.update(best.counts)
                advance(len(best.scores))
        return np.concatenate(scores), counts

    scores, counts = screened(matcher, "altered names")
    counts.update(reference_rows=len(reference.rows), reference_rows_without_name=nameless)
    lenient = _with_lower_threshold(matcher, settings, jobs) if wants_curve else matcher
    curve_scores = scores if lenient is matcher else screened(lenient, "the curve")[0]
    false_alerts = []
    for table, picker in innocents:
        with progress("names", None, table.label) as advance:
            false_alerts.append(screen_innocents(table, picker, matcher, lenient, jobs, advance))
    start = lenient.scorer.min_score
    return Outcome(matcher, plan, trials, scores, counts, false_alerts, curve_scores, start)


def _with_lower_threshold(matcher: Matcher, settings: Settings, jobs: int) -> Matcher:
    """The matcher for the curve.

    The name scorer widens its search as the threshold falls. This one's matches above the user's
    threshold are therefore not quite those of `match`, and only the curve uses them. Scorers of
    letters give most pairs a middling score, so their curve starts only a little lower.
    """
    threshold = matcher.scorer.min_score
    is_name = matcher.settings.scorer_name == "name"
    start = _TENTH if is_name else max(_TENTH, threshold - _TENTH)
    if start >= threshold:
        return matcher
    settings = replace(settings, min_score=start / FULL_SCORE)
    return Matcher(matcher.reference, settings, matcher.selection, jobs)
