"""Finds which fields depend on which. Strangers who share an address share its postcode too.

A field's parents are finer fields whose agreement makes its own likelier. As in tree-augmented
naive Bayes, both its m and its u are then conditional on them, so nested columns count once.
"""

from collections.abc import Sequence
from itertools import combinations, groupby, islice
from typing import NamedTuple

import numpy as np

from namecli.comparisons.kinds.base import Kind, Sharing
from namecli.comparisons.values import Flags, Level, are_known
from namecli.linkage.frequencies import TermCounts
from namecli.linkage.records import Levels
from namecli.linkage.schema import OWN_NAME

NO_CONTEXT, PARENT_DIFFERS, PARENT_AGREES = CONTEXTS = range(3)
"""What a field's parents say about a pair. Each context has an m of its own."""

_PRIOR_ENTITIES = 10
_LEAST_RATE = 0.1
_MOST_PARENTS = 4
_PERSONAL = {("sex", "given"): 0.9, ("middle", "given"): 0.01, ("number", "date"): 0.0}
_NAMES = ("family", OWN_NAME)
_GEOGRAPHY = ("address", "postcode", "place", "country")


class Dependence(NamedTuple):
    field: int
    parent: int
    rate: float
    """Of strangers who agree in the parent, the share who agree in the field for that reason."""


def _prior_rate(kind: Kind, parent: Kind) -> float | None:
    """The dependence to assume until the data shows better, or None if there can be none."""
    if kind.sharing is Sharing.NOBODY:
        return _PERSONAL.get((kind.name, parent.name))
    if kind.name in _NAMES or parent.sharing is Sharing.NOBODY:
        return None
    if parent.name == "family":  # It goes with a region, an ethnic group, and a father's name.
        return {"relative": 0.1, "place": 0.0, "country": 0.0, "text": 0.0}.get(kind.name)
    if kind.name in _GEOGRAPHY and parent.name in _GEOGRAPHY:
        return 0.9
    return 0.3 if kind.sharing is parent.sharing is Sharing.PLACE else 0.0


def _measured_rate(counts: TermCounts, field: int, parent: int, prior: float) -> float:
    rows, of_parent, of_both = counts.joint(field, parent)
    shared = of_parent > 1
    by_luck = counts.reference[field][rows[shared]].astype(np.float64)
    excess = ((of_both[shared] - 1) / (of_parent[shared] - 1) - by_luck).sum()
    rate = (excess + _PRIOR_ENTITIES * prior) / ((1 - by_luck).sum() + _PRIOR_ENTITIES)
    return round(float(np.clip(rate, 0, 0.99)), 4)


def dependences(kinds: Sequence[Kind], counts: TermCounts, is_measured: bool) -> list[Dependence]:
    """Each field's strongest parents. A parent is always the finer field, so there is no cycle."""

    def coarseness(field: int) -> tuple[bool, float]:
        return kinds[field].name not in ("family", "address"), counts.mean(field)

    found = []
    for parent, field in combinations(sorted(range(len(kinds)), key=coarseness), 2):
        if (prior := _prior_rate(kinds[field], kinds[parent])) is not None:
            rate = _measured_rate(counts, field, parent, prior) if is_measured else prior
            if rate >= _LEAST_RATE or prior:
                found.append(Dependence(field, parent, rate))
    found.sort(key=lambda each: (each.field, -each.rate))
    by_field = groupby(found, key=lambda each: each.field)
    return [each for _, parents in by_field for each in islice(parents, _MOST_PARENTS)]


def are_alike(kind: Kind, levels: Levels) -> Flags:
    """Whether a parent agrees enough to bear on other fields.

    For some kinds a loose level is enough, as for two postcodes of one district.
    """
    loose_suffices = kind.name in ("address", "postcode", OWN_NAME)
    return np.asarray((levels >= Level.CLOSE) | (loose_suffices & (levels == Level.LOOSE)))


def contexts_of(found: Sequence[Dependence], kinds: Sequence[Kind], levels: Levels) -> Levels:
    """The context of each field in each pair.

    Someone who moves changes several columns at once, so a field's m depends on whether its parents
    agree. An error in a name says nothing about other fields, so names give no context.
    """
    contexts = np.zeros_like(levels)
    for field, parent, _ in found:
        if kinds[field].sharing is not Sharing.NOBODY and kinds[parent].name not in _NAMES:
            is_known = are_known(levels[parent])
            context = is_known.astype(np.uint8) + are_alike(kinds[parent], levels[parent])
            np.maximum(contexts[field], context, out=contexts[field])
    return contexts
