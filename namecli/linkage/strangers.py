"""Fellegi and Sunter's u: how likely two strangers are to reach a pair's level in each field.

Agreement has the term frequency of its value, and the other levels are counted on random pairs.
Where one of a field's parents is alike, u is conditional on that; see `dependence.py`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.kinds.name_parts import NamePart
from namecli.comparisons.values import Floats, Integers, Level
from namecli.linkage.dependence import Dependence, are_alike
from namecli.linkage.frequencies import RowFrequencies, TermCounts
from namecli.linkage.records import Levels
from namecli.linkage.schema import FAMILY, GIVEN, MIDDLE

_PRIOR_PAIRS = 2000
_NEAR_MISSES = 0.25
"""For each record with a value as it should be, about this many have it garbled."""
_USUAL_SPELLINGS = 3
"""An error in a name yields one of about this many spellings, if it yields another real name."""
_BROAD = 0.003
"""A field in which this share of strangers agree is broad, as a region or a sex is."""


def level_shares(kinds: Sequence[Kind], counts: TermCounts, random_levels: Levels) -> Floats:
    """For each field and level, its share among strangers, from the levels of random pairs."""
    shares = np.ones((len(kinds), len(Level)))
    for field, kind in enumerate(kinds):
        seen = np.bincount(random_levels[field], minlength=len(Level))
        total = seen.sum() - seen[Level.BLANK] - seen[Level.UNREADABLE]
        near = [level for level, outcome in kind.outcomes.items() if outcome.u]
        for level in near:
            prior = _PRIOR_PAIRS * kind.outcomes[level].u
            shares[field, level] = (seen[level] + prior) / (total + _PRIOR_PAIRS)
        shares[field, Level.AGREES] = counts.mean(field)
        shares[field, Level.CONFLICT] = max(0.02, 1 - shares[field, [*near, Level.AGREES]].sum())
    return shares.round(12)


class StrangerModel(NamedTuple):
    """The part of u that a saved model keeps. The term frequencies come from the reference."""

    shares: Floats
    dependences: Sequence[Dependence]
    groups_names: bool = True
    """Whether a given name's frequency is conditional on the family name; see `name_groups.py`."""


class _Compared(NamedTuple):
    """Each has a row for each field, and a column for each pair."""

    levels: Levels
    ours: RowFrequencies
    theirs: RowFrequencies
    unconditional: NDArray[np.float32]


class Strangers:
    """A `StrangerModel` together with one reference's term frequencies."""

    def __init__(self, model: StrangerModel, kinds: Sequence[Kind], counts: TermCounts) -> None:
        self._model, self._kinds, self._counts = model, kinds, counts
        self._conditionals = [counts.conditional(*each) for each in model.dependences]
        self._lifts = counts.name_lifts if model.groups_names else {}

    def _unconditional(self, field: int, levels: Levels, ours: Floats, theirs: Floats) -> Floats:
        kind, shares = self._kinds[field], self._model.shares[field].astype(np.float32)
        if not levels.any():
            return np.ones_like(ours)
        common = np.maximum(ours, theirs)
        by_frequency = np.zeros(len(Level), np.bool_)
        by_frequency[[level for level, outcome in kind.outcomes.items() if not outcome.u]] = True
        by_frequency[Level.CONFLICT] = False
        u = np.where(by_frequency.take(levels), common, shares.take(levels))
        is_near = (np.arange(len(Level)) >= Level.CLOSE) & ~by_frequency

        # A near miss of a rare value is rarer too, but never stronger evidence than agreement.
        near = np.flatnonzero(is_near.take(levels))
        scale = np.clip(np.sqrt(common[near] / shares[Level.AGREES]), 0.2, 2)
        least = common[near] * np.where(levels[near] == Level.PART, 1, _NEAR_MISSES)
        if isinstance(kind, NamePart):  # Joan is a name of its own, and seldom a mistyped John.
            least = np.maximum(least, _USUAL_SPELLINGS * np.minimum(ours[near], theirs[near]))
        u[near] = np.minimum(1, np.maximum(u[near] * scale, least))
        return u

    def _condition(
        self, u: Floats, dependence: Dependence, chances: RowFrequencies, compared: _Compared
    ) -> None:
        """Changes one field's u for the pairs whose parent is alike. `chances` is its u for
        agreement, given that the parent agrees exactly."""
        (field, parent, rate), (levels, ours, theirs, unconditional) = dependence, compared
        is_alike = are_alike(self._kinds[parent], levels[parent])
        pairs = np.flatnonzero(is_alike & (levels[field] != Level.BLANK))
        own, found = unconditional[field][pairs], levels[field][pairs]

        # An initial agrees with many names, so it is not exact. Few strangers whose parents are
        # only near have a garbled equal value; the others share only broad things for that reason.
        is_exact = levels[parent][pairs] == Level.AGREES
        is_exact &= ours[parent][pairs] == theirs[parent][pairs]
        garbled = np.minimum(1, _NEAR_MISSES * theirs[parent][pairs] / unconditional[parent][pairs])
        is_broad = self._model.shares[field, Level.AGREES] >= _BROAD
        rates = rate * np.where(is_exact, 1, np.maximum(garbled, is_broad / 2))

        outcomes, relative = self._kinds[field].outcomes, np.zeros(len(Level))
        relative[[*outcomes]] = [each.m / outcomes[Level.AGREES].m for each in outcomes.values()]
        alike = np.where(
            is_exact, chances[pairs], rates + (1 - rates) * own * (found == Level.AGREES)
        )
        u[pairs] = np.where(
            found < Level.CLOSE,
            np.minimum(u[pairs], own * (1 - rates)),
            np.maximum(u[pairs], alike * relative[found]),
        )

    def log_u(self, levels: Levels, ours: RowFrequencies, right: Integers) -> NDArray[np.float32]:
        """For each field and pair. `ours` has the frequencies of each pair's query."""
        theirs = self._counts.reference.take(right, axis=1)
        each_field = map(self._unconditional, range(len(levels)), levels, ours, theirs)
        u = np.array([*each_field], np.float32)
        compared = _Compared(levels, ours, theirs, u.copy())
        for dependence, chances in zip(self._model.dependences, self._conditionals, strict=True):
            self._condition(u[dependence.field], dependence, chances.take(right), compared)
        for field, lifts in self._lifts.items():
            earlier = levels[[FAMILY] if field == GIVEN else [FAMILY, GIVEN]]
            applies = (earlier >= Level.CLOSE).any(axis=0) & (levels[field] >= Level.CLOSE)
            if field == MIDDLE:  # The lift is that of the whole name, and not of its initial.
                applies &= (levels[field] != Level.AGREES) | (ours[field] == theirs[field])
            lifted = compared.unconditional[field, applies] * lifts[right[applies]]
            u[field, applies] = np.clip(lifted, u[field, applies], 1)
        np.log(u, out=u)
        u *= (levels != Level.BLANK) & (levels != Level.UNREADABLE)
        return u
