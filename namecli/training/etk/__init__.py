"""Trains ETK blocking keys (Branting 2007), which `namecli.phonetics.keys.etk` applies.

Start with `train` below. `groups.py` reads the groups of matching names, `alignment.py` aligns each
name with its group's centroid, and `rules.py` counts and ranks the resulting rewrites. This module
tunes the hyperparameters and cross-validates, with the measures of `hold_out.py`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce

import numpy as np
import xxhash

from namecli.phonetics.keys.etk import WIDTHS, EtkKey, Integers
from namecli.runtime.errors import DataError, OptionError
from namecli.store.models import Model
from namecli.training.etk.groups import Groups
from namecli.training.etk.hold_out import HoldOut, PairCounts
from namecli.training.etk.rules import Hyperparameters, RankedRewrites

_STARTS = (
    Hyperparameters(256, 2, 7, 0.15),
    Hyperparameters(256, 4, 7, 0.05),
    Hyperparameters(256, 1, 3, 0),
    Hyperparameters(256, 16, 3, 0),
)
_GRID: dict[str, Sequence[float]] = {
    "subsets": (1, 2, 4, 8, 16, 32, 256),
    "ranks": (1, 2, 4, 8, 16),
    "window": WIDTHS,
    "min_share": (0, 0.01, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5),
}
_TUNING_FOLDS = 5
_MAX_TUNING_QUERIES = 2000
_ENOUGH_PAIRS = 1000


@dataclass(frozen=True)
class Goal:
    """The user's options. Hyperparameters that are left as None are tuned to maximise F-beta."""

    subsets: int | None = None
    ranks: int | None = None
    window: int | None = None
    min_share: float | None = None
    beta: float = 1

    def __post_init__(self) -> None:
        if not 0.01 <= self.beta <= 100:
            raise OptionError("--beta must be from 0.01 to 100")
        if self.min_share is not None and not 0 <= self.min_share <= 1:
            raise OptionError("--min-share must be from 0 to 1")

    @property
    def fixed(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in _GRID if getattr(self, name) is not None}


def assign_folds(words: Sequence[str], folds: int, seed: int = 0) -> Integers:
    """Assigns words to folds of equal size by their hashes, so that every run agrees."""
    order = np.argsort([xxhash.xxh32_intdigest(w.encode(), seed) for w in words], kind="stable")
    return np.argsort(order) % folds


def _changed(parameters: Hyperparameters, changes: dict[str, float]) -> Hyperparameters:
    return Hyperparameters._make((parameters._asdict() | changes).values())


def _tuning_hold_outs(groups: Groups) -> Iterator[HoldOut]:
    """One validation split, or several if one holds too few matching pairs to be reliable."""
    folds = max(_TUNING_FOLDS, len(groups.words) // _MAX_TUNING_QUERIES)
    fold_of = assign_folds(groups.words, folds, seed=1)
    for fold in range(_TUNING_FOLDS):
        yield HoldOut(groups, fold_of == fold, RankedRewrites(groups.without(fold_of == fold)))
        if np.count_nonzero(fold_of[groups.pairs[0]] <= fold) >= _ENOUGH_PAIRS:
            return


def tune(groups: Groups, goal: Goal) -> Hyperparameters:
    """Hill-climbs on `_GRID` from the best of `_STARTS`, changing one hyperparameter at a time."""
    free = [name for name in _GRID if name not in goal.fixed]
    starts = [_changed(start, goal.fixed) for start in _STARTS]
    if not free or not groups.members:
        return starts[0]
    hold_outs = list(_tuning_hold_outs(groups))

    @cache
    def score(parameters: Hyperparameters) -> float:
        return reduce(PairCounts.plus, (hold_out.counts(parameters) for hold_out in hold_outs)).f(
            goal.beta
        )

    def climb(parameters: Hyperparameters) -> Hyperparameters:
        nearby = [parameters]
        for name in free:
            at = _GRID[name].index(getattr(parameters, name))
            nearby += [
                _changed(parameters, {name: v}) for v in _GRID[name][max(at - 1, 0) : at + 2]
            ]
        best = max(nearby, key=score)
        return parameters if best == parameters else climb(best)

    return climb(max(starts, key=score))


def train(groups: Groups, goal: Goal) -> Model:
    return Model.of(EtkKey.model_type, RankedRewrites(groups).rules(tune(groups, goal)).data())


def cross_validate(
    groups: Groups,
    goals: Sequence[Goal],
    folds: int,
    advance: Callable[[int], object] = lambda _: None,
) -> list[PairCounts]:
    """The summed counts for each goal. Neither training nor tuning sees a fold's test words."""
    if folds > len(groups.words):
        raise DataError(f"{len(groups.words)} different names are too few for --folds {folds}")
    totals = [PairCounts()] * len(goals)
    fold_of = assign_folds(groups.words, folds)
    for fold in range(folds):
        training = groups.without(fold_of == fold)
        hold_out = HoldOut(groups, fold_of == fold, RankedRewrites(training))
        totals = [
            counts.plus(hold_out.counts(tune(training, goal)))
            for counts, goal in zip(totals, goals, strict=True)
        ]
        advance(1)
    return totals
