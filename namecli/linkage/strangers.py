"""Fellegi and Sunter's u: how likely two strangers are to reach a pair's level in each field.

Agreement has the term frequency of its value, and the other levels are counted on random pairs.
Where one of a field's parents is alike, u is conditional on that; see `dependence.py`. The loop
over the pairs is in `_native/linkage/strangers.cpp`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli.arrays.pairs import uint32s
from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.kinds.name_parts import NamePart
from namecli.comparisons.values import LEVEL_COUNT, Floats, Level
from namecli.linkage.comparing import Pairs
from namecli.linkage.dependence import Dependence, are_alike
from namecli.linkage.frequencies import RowFrequencies, TermCounts
from namecli.linkage.records import Levels
from namecli.linkage.schema import FAMILY, GIVEN, MIDDLE

_PRIOR_PAIRS = 2000
_USUAL_SPELLINGS = 3
"""An error in a name yields one of about this many spellings, if it yields another real name.
So Joan, a name of its own, is seldom a mistyped John."""
_BROAD = 0.003
"""A field in which this share of strangers agree is broad, as a region or a sex is."""


def level_shares(kinds: Sequence[Kind], counts: TermCounts, random_levels: Levels) -> Floats:
    """For each field and level, its share among strangers, from the levels of random pairs."""
    shares = np.ones((len(kinds), LEVEL_COUNT))
    for field, kind in enumerate(kinds):
        seen = np.bincount(random_levels[field], minlength=LEVEL_COUNT)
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


def _shares_by_level(kind: Kind, shares: Floats) -> NDArray[np.float32]:
    """With 0 for the levels whose u is a term frequency."""
    found = shares.astype(np.float32)
    for level, outcome in kind.outcomes.items():
        if not outcome.u and level != Level.CONFLICT:
            found[level] = 0
    return found


def _relative_m(kind: Kind) -> NDArray[np.float32]:
    """Strangers who share a value are taken to garble it as often as matches do."""
    relative = np.zeros(LEVEL_COUNT, np.float32)
    for level, outcome in kind.outcomes.items():
        relative[level] = outcome.m / kind.outcomes[Level.AGREES].m
    return relative


class Strangers:
    """A `StrangerModel` together with one reference's term frequencies."""

    def __init__(self, model: StrangerModel, kinds: Sequence[Kind], counts: TermCounts) -> None:
        self._rules = rules = core.StrangerRules(counts.reference, counts.reference.shape[1])
        rates = model.shares[:, Level.AGREES]
        for kind, shares, rate in zip(kinds, model.shares, rates, strict=True):
            spellings = _USUAL_SPELLINGS * isinstance(kind, NamePart)
            rules.add_field(_shares_by_level(kind, shares), rate, spellings)
        for field, parent, rate in model.dependences:
            rules.add_dependence(
                field,
                parent,
                rate,
                0.5 if rates[field] >= _BROAD else 0,
                are_alike(kinds[parent], np.arange(LEVEL_COUNT, dtype=np.uint8)),
                _relative_m(kinds[field]),
                counts.conditional(field, parent, rate),
            )
        for field, lifts in (counts.name_lifts if model.groups_names else {}).items():
            earlier = uint32s([FAMILY] if field == GIVEN else [FAMILY, GIVEN])
            # The lift of a middle name is that of the whole name, and not of its initial.
            rules.add_lift(field, earlier, field == MIDDLE, lifts)

    def log_u(self, pairs: Pairs, queries: RowFrequencies) -> NDArray[np.float32]:
        """For each field and pair. It is 0 where the level says nothing."""
        sides = (side.astype(np.uint32) for side in (pairs.left, pairs.right))
        u = self._rules.u(np.ascontiguousarray(pairs.levels), queries, *sides)
        return np.asarray(np.log(u), np.float32).reshape(pairs.levels.shape)
