"""Voter registers: clean, standardised files with whole households, an age and few duplicates."""

import random
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import islice
from typing import NamedTuple

from anyascii import anyascii

from tools.populations import errors
from tools.populations.formats import postal_address
from tools.populations.sampling import Weighted
from tools.populations.society import YEAR, Person, Society
from tools.populations.tables import OneList, Record, TwoLists

_HEADER = (
    "last_name,first_name,middle_name,name_suffix,age,gender,race,party,"
    "res_street_address,res_city,zip_code,county,precinct,registration_date"
)
_PARTIES = Weighted({"DEM": 35, "UNA": 34, "REP": 30, "LIB": 1})
_RACES = {"white": "W", "black": "B", "hispanic": "O", "arab": "W"}


class _Registration(NamedTuple):
    person: Person
    """As the form has them, with its errors."""
    race: str
    party: str
    day: date

    def record(self, year: int) -> Record:
        person, street = self.person, self.person.home.street
        names = person.family, person.given, person.middle, person.suffix
        return person.entity, (
            *(anyascii(name).upper() for name in names),
            year - person.born.year,
            person.sex,
            self.race,
            self.party,
            postal_address(person.home),
            street.town.name.upper(),
            street.postcode,
            street.town.county.upper(),
            street.precinct,
            f"{self.day:%m/%d/%Y}",
        )


def _day(first_year: int, last_year: int, rng: random.Random) -> date:
    """Registrations are mostly recent, and gather just before the deadline of an election."""
    year = max(first_year, last_year - int(rng.expovariate(1 / 11)))
    if year % 2 == 0 and rng.random() < 0.4:
        return date(year, 10, 9) - timedelta(days=int(rng.expovariate(0.15)))
    return date(year, 1, 1) + timedelta(days=rng.randrange(365))


def _register(person: Person, party: str, day: date, rng: random.Random) -> _Registration:
    given = errors.misspelt(errors.nickname(person.given, 0.04, rng), 0.015, rng)
    middle = errors.misspelt(person.middle, 0.015, rng)
    if (chance := rng.random()) < 0.006 and middle:
        given, middle = middle, given
    elif chance < 0.18:
        middle = middle[: chance < 0.12]
    family = errors.misspelt(errors.simplified(person.family, rng), 0.012, rng)
    if rng.random() < 0.002:
        given, family = family, given
    born = errors.wrong_date(person.born, 0.02, rng) if rng.random() < 0.998 else date(1900, 1, 1)
    sex = person.sex if rng.random() < 0.96 else rng.choice("UUUUUUMF")
    suffix = errors.missing(person.suffix, 0.2, rng)
    home = person.home if rng.random() < 0.93 else person.home._replace(unit="")
    race = _RACES.get(person.group, "A") if rng.random() < 0.9 else rng.choice("UUUUOM")
    written = Person(person.entity, sex, born, person.group, given, middle, family, home, suffix)
    return _Registration(written, race, party, day)


def _first_registrations(household: list[Person], rng: random.Random) -> list[_Registration]:
    """Members of a household often share a party, and spouses often register on one day."""
    party, together, found = _PARTIES(rng), _day(YEAR - 30, YEAR - 1, rng), []
    for person in household:
        adult = person.born.year + 18
        is_joint = person.is_married and together.year >= adult and rng.random() < 0.6
        day = together if is_joint else _day(min(adult, YEAR), YEAR, rng)
        found.append(_register(person, party if rng.random() < 0.6 else _PARTIES(rng), day, rng))
    return found


def _again(old: _Registration, person: Person, last_year: int, rng: random.Random) -> _Registration:
    party = old.party if rng.random() < 0.78 else _PARTIES(rng)
    return _register(person, party, _day(max(old.day.year, last_year - 3), last_year, rng), rng)


def _records(society: Society, rng: random.Random) -> Iterator[Record]:
    for household in society.households(youngest=18):
        first = _first_registrations(household, rng)
        for before, after, old in zip(household, society.later(household, 2), first, strict=True):
            yield old.record(YEAR)
            if rng.random() < (0.003 if after.home == before.home else 0.035):
                yield _again(old, after, YEAR, rng).record(YEAR)


def register(rows: int, rng: random.Random) -> OneList:
    """About 1% of the rows are second registrations, most of them after a move."""
    return OneList(_HEADER, list(islice(_records(Society(rows, rng), rng), rows)))


def snapshots(rows: int, rng: random.Random) -> TwoLists:
    """Four years apart. A row is copied unless the voter registered anew, came, left or died."""
    society, year = Society(rows, rng), YEAR + 4
    earlier: list[Record] = []
    later: list[Record] = []
    for household in society.households(youngest=14):
        if min(len(earlier), len(later)) >= rows:
            break
        is_new, first = rng.random() < 0.09, _first_registrations(household, rng)
        leaves = rng.random() < 0.3
        for before, after, old in zip(household, society.later(household, 4), first, strict=True):
            age, has_moved = YEAR - before.born.year, after.home != before.home
            is_listed = age >= 18 and not is_new
            if is_listed:
                earlier.append(old.record(YEAR))
            if (has_moved and leaves) or rng.random() < 0.5 * (age / 100) ** 6:
                continue
            if has_moved or not is_listed or rng.random() < 0.08:
                new = _again(old, after, year, rng)
                county = after.home.street.town.county
                keeps_date = is_listed and county == before.home.street.town.county
                old = new._replace(day=old.day) if keeps_date else new
            later.append(old.record(year))
    return TwoLists(_HEADER, earlier[:rows], later[:rows])
