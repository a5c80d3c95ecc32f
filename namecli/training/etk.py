"""Trains ETK keys: tunes the open settings on held-out words, and cross-validates the whole."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce

import numpy as np
import xxhash

from namecli.phonetics.keys.etk import WIDTHS, EtkKey, Integers
from namecli.runtime.errors import DataError, OptionError
from namecli.store.models import Model
from namecli.training.etk_rules import Evidence, Shape
from namecli.training.etk_trial import Tally, Trial
from namecli.training.groups import Groups

_STARTS = (
    Shape(256, 2, 7, 0.15),
    Shape(256, 4, 7, 0.05),
    Shape(256, 1, 3, 0),
    Shape(256, 16, 3, 0),
)
_STEPS: dict[str, Sequence[float]] = {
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
    """What the user asks for. The parts of the `Shape` left as None are tuned for F-beta."""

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
        return {name: getattr(self, name) for name in _STEPS if getattr(self, name) is not None}


def deal(words: Sequence[str], folds: int, seed: int = 0) -> Integers:
    """Each word's fold: even in size, as good as random, and the same on every run."""
    order = np.argsort([xxhash.xxh32_intdigest(w.encode(), seed) for w in words], kind="stable")
    return np.argsort(order) % folds


def _changed(shape: Shape, changes: dict[str, float]) -> Shape:
    return Shape._make((shape._asdict() | changes).values())


def _tuning_trials(groups: Groups) -> Iterator[Trial]:
    """One hold-out, or several where matching pairs are too scarce to judge by one."""
    folds = max(_TUNING_FOLDS, len(groups.words) // _MAX_TUNING_QUERIES)
    dealt = deal(groups.words, folds, seed=1)
    for fold in range(_TUNING_FOLDS):
        yield Trial(groups, dealt == fold, Evidence(groups.without(dealt == fold)))
        if np.count_nonzero(dealt[groups.pairs[0]] <= fold) >= _ENOUGH_PAIRS:
            return


def tune(groups: Groups, goal: Goal) -> Shape:
    """Climb from the best start, one setting at a time, while held-out words score better."""
    free = [name for name in _STEPS if name not in goal.fixed]
    starts = [_changed(start, goal.fixed) for start in _STARTS]
    if not free or not groups.members:
        return starts[0]
    trials = list(_tuning_trials(groups))

    @cache
    def score(shape: Shape) -> float:
        return reduce(Tally.plus, (trial.tally(shape) for trial in trials)).f(goal.beta)

    def climb(shape: Shape) -> Shape:
        nearby = [shape]
        for name in free:
            at = _STEPS[name].index(getattr(shape, name))
            nearby += [_changed(shape, {name: v}) for v in _STEPS[name][max(at - 1, 0) : at + 2]]
        best = max(nearby, key=score)
        return shape if best == shape else climb(best)

    return climb(max(starts, key=score))


def train(groups: Groups, goal: Goal) -> Model:
    return Model.of(EtkKey.model_type, Evidence(groups).rules(tune(groups, goal)).data())


def cross_validate(
    groups: Groups,
    goals: Sequence[Goal],
    folds: int,
    advance: Callable[[int], object] = lambda _: None,
) -> list[Tally]:
    """A tally for each goal. Neither the rules nor the tuning see a fold's test words."""
    if folds > len(groups.words):
        raise DataError(f"{len(groups.words)} different names are too few for --folds {folds}")
    tallies = [Tally()] * len(goals)
    dealt = deal(groups.words, folds)
    for fold in range(folds):
        training = groups.without(dealt == fold)
        trial = Trial(groups, dealt == fold, Evidence(training))
        tallies = [
            tally.plus(trial.tally(tune(training, goal)))
            for tally, goal in zip(tallies, goals, strict=True)
        ]
        advance(1)
    return tallies
