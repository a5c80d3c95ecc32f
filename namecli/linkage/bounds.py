"""Bounds on the tables of m, which keep each class what its name says.

EM finds the likeliest classes, and those need not be matches and relatives. Where duplicates are
few, the class of matches drifts towards whichever pairs are most alike: siblings, or the tenants of
one building. So each M-step is projected back within these bounds.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.values import LEVEL_COUNT, Floats, Level
from namecli.linkage.classes import HOUSEHOLD, MATCH, SISTERS, has_birthday, site_of
from namecli.linkage.schema import GIVEN, ORGANISATION, OWN_NAME

_CONFLICT = (Level.CONFLICT,)
_UNLIKE = (Level.CONFLICT, Level.LOOSE)
_DOUBTFUL = (*_UNLIKE, Level.CLOSE)

_OF_MATCHES: Mapping[str, Sequence[tuple[Sequence[int], float]]] = {
    "given": [(_UNLIKE, 0.3)],
    "middle": [(_UNLIKE, 0.15)],
    "family": [(_UNLIKE, 0.3)],
    "suffix": [(_CONFLICT, 0.002)],
    OWN_NAME: [(_DOUBTFUL, 0.3), (_UNLIKE, 0.15)],
    "date": [(_CONFLICT, 0.15)],
    "number": [(_CONFLICT, 0.05)],
    "sex": [(_CONFLICT, 0.1)],
}


class Bound(NamedTuple):
    """In this table and field, these levels together have at most this share."""

    table: str
    field: int
    levels: Sequence[int]
    most: float

    def apply(self, table: Floats) -> None:
        is_bounded = np.zeros(LEVEL_COUNT, np.bool_)
        is_bounded[[*self.levels]] = True
        shares = (table[self.field] * is_bounded).sum(axis=1, keepdims=True)
        allowed = np.minimum(shares, self.most)
        table[self.field] *= np.where(is_bounded, allowed / shares, (1 - allowed) / (1 - shares))


def bounds_for(entity: str, kinds: Sequence[Kind], agreement_rates: Floats) -> Iterator[Bound]:
    for field, kind in enumerate(kinds):
        yield from (Bound(MATCH, field, *each) for each in _OF_MATCHES.get(kind.name, ()))
        if entity == ORGANISATION and kind.name == "phone":  # Tenants have lines of their own.
            yield Bound(HOUSEHOLD, field, (Level.AGREES, Level.TYPO), 0.2)
        if kind.name == OWN_NAME:
            for table in (HOUSEHOLD, *[SISTERS] * (site_of(kinds) is not None)):
                yield Bound(table, field, (Level.AGREES, Level.VARIANT), 0.002)
                yield Bound(table, field, (Level.NEAR,), 0.15)
    if entity != ORGANISATION and not has_birthday(kinds, agreement_rates):
        # Nothing then tells a wrong given name from a spouse's, and a false merge is the worse.
        yield Bound(MATCH, GIVEN, _UNLIKE, 0.008)
    if (site := site_of(kinds)) is not None:
        yield Bound(HOUSEHOLD, site, _UNLIKE, 0.5)
        if entity == ORGANISATION:  # At another address, or in another suite, it is another site.
            yield from (Bound(MATCH, site, _DOUBTFUL, 0.2), Bound(MATCH, site, _UNLIKE, 0.1))
            yield Bound(HOUSEHOLD, site, _CONFLICT, 0.05)  # Tenants share a building.
