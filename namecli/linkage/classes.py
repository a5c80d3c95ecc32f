"""The classes of pair: two records of one entity, of related entities, or of strangers.

Fellegi and Sunter have only the first and the last. But the members of a household agree in their
family name, address and phone far more often than strangers do, and a model without a class for
them takes them for one person. Each class here says, for each field, which table of m it follows;
where it names none, its pairs behave as strangers do.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from namecli.comparisons.kinds.base import Kind, Sharing
from namecli.comparisons.values import LEVEL_COUNT, Floats, Level
from namecli.linkage.dependence import CONTEXTS, PARENT_AGREES, PARENT_DIFFERS
from namecli.linkage.schema import ORGANISATION, OWN_NAME, PERSON

MATCH, HOUSEHOLD, TWINS, JUNIORS = "match", "household", "twins", "juniors"
NAMESAKES, BRANCHES, SISTERS = "namesakes", "branches", "sisters"

WORDS = {
    HOUSEHOLD: "relatives or neighbours",
    TWINS: "twins",
    JUNIORS: "a parent and a child of one name",
    NAMESAKES: "namesakes with an e-mail address made from the name",
    BRANCHES: "branches",
    SISTERS: "sister firms",
}


class PairClass(NamedTuple):
    name: str
    tables: Sequence[str | None]
    """For each field, the table of m that this class follows. It fits only the one of its name."""
    partners: float
    """The prior of how many other records stand in this relation to a record."""
    share_of_households: tuple[float, float] | None = None
    """Bounds on its size. Without them, EM could not tell twins from a mistyped given name."""
    most_partners: float = np.inf
    """A bound on its size, for a class that would otherwise take the weaker matches."""


# The prior share of agreement and near agreement, in the tables other than that of matches.
_ALIKE: Mapping[str, Mapping[str, float]] = {
    HOUSEHOLD: {
        "family": 0.7,
        "middle": 0.1,  # A patronymic, or the first of two family names.
        "relative": 0.4,
        "address": 0.9,
        "postcode": 0.92,
        "place": 0.92,
        "phone": 0.5,
        "email": 0.2,
        "identifier": 0.1,
    },
    TWINS: {"given": 0.03},
    JUNIORS: {"middle": 0.6},
    NAMESAKES: {"email": 0.999},
    BRANCHES: {"postcode": 0.1, "place": 0.4, "phone": 0.15},
    SISTERS: {"text": 0.2, "email": 0.2, "identifier": 0.1},
}
_ALIKE_IN_CONTEXT = {PARENT_AGREES: 0.97, PARENT_DIFFERS: 0.4}

_RATE_OF_YEARS = 0.005
"""Strangers agree this often in a column of dates only if it holds years."""
_SUFFIXES_AMONG_JUNIORS = 8
"""How much likelier a parent and child of one name are than others to carry a suffix at all."""


def site_of(kinds: Sequence[Kind]) -> int | None:
    """The finest field that says where an organisation is."""
    names = [kind.name for kind in kinds]
    return next((names.index(n) for n in ("address", "postcode", "place") if n in names), None)


def are_ages(kinds: Sequence[Kind], agreement_rates: Floats) -> list[bool]:
    """Which fields give no more than an age or a year. Spouses and siblings are close in those."""
    return [
        kind.name == "number" or (kind.name == "date" and rate > _RATE_OF_YEARS)
        for kind, rate in zip(kinds, agreement_rates, strict=True)
    ]


def has_birthday(kinds: Sequence[Kind], agreement_rates: Floats) -> bool:
    both = zip(kinds, are_ages(kinds, agreement_rates), strict=True)
    return any(kind.name == "date" and not is_age for kind, is_age in both)


def classes_for(entity: str, kinds: Sequence[Kind], agreement_rates: Floats) -> list[PairClass]:
    """The match comes first. Strangers are the rest, and have no entry."""
    shared = [
        HOUSEHOLD if is_age or kind.name == "middle" or kind.sharing is not Sharing.NOBODY else None
        for kind, is_age in zip(kinds, are_ages(kinds, agreement_rates), strict=True)
    ]

    def household_but(tables: Mapping[str, str]) -> list[str | None]:
        both = zip(kinds, shared, strict=True)
        return [
            None if kind.name == OWN_NAME else tables.get(kind.name, usual) for kind, usual in both
        ]

    classes = [PairClass(MATCH, [MATCH] * len(kinds), 0.3), PairClass(HOUSEHOLD, shared, 0.6)]
    if entity != ORGANISATION:
        twins = {"given": TWINS, **dict.fromkeys(("family", "relative", "date", "number"), MATCH)}
        juniors = dict.fromkeys(("middle", "suffix", "date", "number"), JUNIORS)
        juniors |= dict.fromkeys(("given", "family", "sex"), MATCH)
        # Without a place, households cannot be seen, and so give no measure of these two.
        is_free = site_of(kinds) is None and has_birthday(kinds, agreement_rates)
        classes += [
            PairClass(TWINS, household_but(twins), 0.015, None if is_free else (0.015, 0.05)),
            PairClass(JUNIORS, household_but(juniors), 0.01, None if is_free else (0.005, 0.05)),
        ]
        names = [kind.name for kind in kinds]
        if "email" in names and has_birthday(kinds, agreement_rates):
            same = {"given": MATCH, "family": MATCH, "sex": MATCH, "email": NAMESAKES}
            classes.append(PairClass(NAMESAKES, [*map(same.get, names)], 1e-4))
    if entity != PERSON and (site := site_of(kinds)) is not None:
        tables = [
            None
            if i == site or kind.sharing is Sharing.NOBODY or kind.name == "family"
            else BRANCHES
            for i, kind in enumerate(kinds)
        ]
        tables[[kind.name for kind in kinds].index(OWN_NAME)] = MATCH
        classes.append(PairClass(BRANCHES, tables, 0.2))
        premises = [
            MATCH if kind.sharing is Sharing.PLACE else SISTERS if usual else None
            for kind, usual in zip(kinds, shared, strict=True)
        ]
        classes.append(PairClass(SISTERS, premises, 0.01, most_partners=0.05))
    return classes


def _with_alike(m: Floats, share: float) -> Floats:
    """The same distribution over the levels, with this much in all on the near and equal ones."""
    is_alike = np.arange(LEVEL_COUNT) >= Level.CLOSE
    alike = m[is_alike].sum()
    return np.asarray(m * np.where(is_alike, share / alike, (1 - share) / (1 - alike)))


def _prior_m(name: str, kind: Kind, is_age: bool) -> Floats:
    """For one field of one table, by level. It need not add up to 1."""
    m = np.zeros(LEVEL_COUNT)
    m[[*kind.outcomes]] = [outcome.m for outcome in kind.outcomes.values()]
    if kind.name in ("date", "number") and name in (HOUSEHOLD, JUNIORS):
        m[[*kind.outcomes]] = [outcome.u for outcome in kind.outcomes.values()]
        m[Level.AGREES] = 0.03
        m *= 1e-4 if name == JUNIORS else 1  # They are a generation apart.
        m[Level.CONFLICT] = 0.6
    elif kind.name == "date" and is_age:  # A year of birth is often worked out from an age.
        m[[Level.AGREES, Level.CLOSE, Level.LOOSE, Level.FAINT]] = 0.65, 0.17, 0.06, 0.04
    elif (name, kind.name) == (JUNIORS, "suffix"):
        m[[Level.AGREES, Level.LOOSE, Level.CONFLICT]] = 0.01, 0.6, 0.39
    elif (name, kind.name) == (SISTERS, OWN_NAME):  # They share the owner's name, or nothing.
        m[[*kind.outcomes]] = 0.0005, 0.0005, 0.05, 0.5, 0.25, 0.2
    elif (name, kind.name) == (HOUSEHOLD, OWN_NAME):  # Tenants may be named after their street.
        m[[*kind.outcomes]] = 0.0005, 0.0005, 0.01, 0.04, 0.1, 0.85
    elif (share := _ALIKE.get(name, {}).get(kind.name)) is not None:
        m = _with_alike(m, share)
    if (name, kind.name) == (TWINS, "given"):  # Their names may rhyme, but are never the same.
        m[[Level.AGREES, Level.VARIANT, Level.SWAPPED]] *= 0.01
        m[[Level.CLOSE, Level.LOOSE]] = 0.03, 0.1
    return m


def prior_table(name: str, kinds: Sequence[Kind], agreement_rates: Floats) -> Floats:
    """The prior m of each field, context and level."""
    table = np.zeros((len(kinds), len(CONTEXTS), LEVEL_COUNT))
    for field, kind, is_age in zip(table, kinds, are_ages(kinds, agreement_rates), strict=True):
        m = _prior_m(name, kind, is_age)
        field[:] = m / m.sum()
        if kind.name in ("postcode", "place", "country"):
            for context, share in _ALIKE_IN_CONTEXT.items():
                field[context] = _with_alike(field[0], share)
        if (name, kind.name) == (JUNIORS, "suffix"):
            field *= _SUFFIXES_AMONG_JUNIORS
    return table
