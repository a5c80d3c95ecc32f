"""Campaign contributions, one row each. A few donors have hundreds, and there is no birth date."""

import random
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import islice
from typing import NamedTuple

from anyascii import anyascii

from tools.populations import errors, formats
from tools.populations.businesses import company_name, typed_company
from tools.populations.naming import family_name
from tools.populations.places import Address
from tools.populations.sampling import Weighted, alternatives, listed, zipf
from tools.populations.society import YEAR, Person, Society
from tools.populations.tables import OneList, Record

_HEADER = "contributor_name,address,city,state,zip,employer,occupation,amount,date,recipient"
_OCCUPATIONS = alternatives("""Attorney/Lawyer/Partner/Atty, Physician/Doctor/MD/Surgeon,
    President/CEO/Owner/Executive, Teacher/Educator, Engineer/Software Engineer, Manager/Mgr,
    Consultant/Principal, Professor/Faculty/Educator, Sales/Sales Manager,
    Nurse/RN/Registered Nurse, Realtor/Real Estate/Broker, Accountant/CPA,
    Vice President/VP/Executive, Banker/Finance, Director/Executive Director, Writer/Author,
    Farmer/Agriculture, Dentist/DDS, Analyst/Research, Architect/Designer, Pharmacist/Pharmacy,
    Pilot/Airline Pilot, Electrician/Contractor""")
_OCCUPATION = zipf(_OCCUPATIONS, 3)
_NO_EMPLOYER = alternatives("""Retired/None/Not Employed/Retired, Self/Self-Employed/Self Employed,
    Homemaker/None/Not Employed""")
_AMOUNTS = zipf([100, 50, 25, 250, 500, 10, 1000, 200, 15, 35, 150, 2500, 5000, 27, 75, 20.2])
_COMMITTEES = listed("""Friends of {}, {} for Congress, Citizens for {}, {} for Senate,
    Committee to Elect {}, {} Victory Fund, {} County Democratic Party,
    {} County Republican Party""")
_DONORS = Weighted({"people": 91, "company": 6, "committee": 3})


class _Employer(NamedTuple):
    name: str
    office: Address


_Details = tuple[str, Address, str, str]
"""A donor's name, address, employer and occupation, as given to one recipient."""


def _name(person: Person, spouse: Person | None, rng: random.Random) -> str:
    given = errors.misspelt(errors.nickname(person.given, 0.2, rng), 0.015, rng)
    family = errors.misspelt(errors.simplified(person.family, rng), 0.02, rng)
    if (chance := rng.random()) < 0.015:
        given = f"{given[0]}. {person.middle}".strip()
    elif chance < 0.03 and spouse:
        given += f" {rng.choice(('&', 'and'))} {spouse.given}"
    elif chance < 0.45 and person.middle:
        given += " " + rng.choice((person.middle, f"{person.middle[0]}.", *person.middle[0] * 3))
    if rng.random() < 0.07:
        given += " " + rng.choice(("Mr.", "Mr", "Dr.") if person.sex == "M" else ("Mrs.", "Ms."))
    if person.suffix and (chance := rng.random()) < 0.7:
        if chance < 0.25:
            family += f" {person.suffix}"
        else:
            given += f" {person.suffix}"
    return f"{family}, {given}" if rng.random() < 0.98 else f"{given} {family}"


class _Campaigns:
    def __init__(self, rows: int, rng: random.Random) -> None:
        self._rng, self._society = rng, Society(rows // 2, rng)
        region = self._society.region
        towns = [region.town(rng) for _ in range(10 + rows // 25)]
        self._employer = zipf(
            [_Employer(company_name(town, rng), region.unit(town, "Suite")) for town in towns], 4
        )
        self._recipient = zipf(
            rng.choice(_COMMITTEES).format(family_name("white", rng))
            for _ in range(5 + int(rows**0.5))
        )

    def records(self) -> Iterator[Record]:
        rng, seen = self._rng, set()
        for household in self._society.households(youngest=24):
            kind = _DONORS(rng)
            if kind == "people":
                yield from self._of_household(household)
                continue
            name, office = self._employer(rng)
            if kind == "committee" and rng.random() < 0.3:
                name, office = self._recipient(rng), self._society.region.home()
            elif kind == "committee":
                name += " Political Action Committee"
            if name not in seen:
                seen.add(name)
                favourite = self._recipient(rng)
                for count in self._gifts_per_recipient():
                    details = typed_company(name, rng), office, "", ""
                    yield from self._gifts(-len(seen), details, favourite, count)

    def _gifts_per_recipient(self) -> Iterator[int]:
        """Splits a donor's total, which follows a power law."""
        left = min(300, int(self._rng.paretovariate(1.15)))
        while left:
            count = min(left, self._rng.choice((1, 1, 1, 2, 2, 3, 6, 12)))
            left -= count
            yield count

    def _of_household(self, household: list[Person]) -> Iterator[Record]:
        rng = self._rng
        favourite, shared_employer = self._recipient(rng), self._employer(rng)
        later = self._society.later(household, 3)
        for i, (before, after) in enumerate(zip(household, later, strict=True)):
            if i and rng.random() < (0.6 if before.is_married else 0.8):
                continue
            spouse = household[1 - i] if before.is_married and len(household) > 1 else None
            first = shared_employer if rng.random() < 0.35 else self._employer(rng)
            jobs = first, first if rng.random() < 0.8 else self._employer(rng)
            occupation = _OCCUPATION(rng)
            status = rng.choice(("Self", "Homemaker" if before.sex == "F" else "", *[""] * 6))
            if YEAR - before.born.year > rng.gauss(66, 5):
                status = "Retired"
            uses_office = 0.5 if not status and rng.random() < 0.2 else 0
            for count in self._gifts_per_recipient():
                person, job = (before, jobs[0]) if rng.random() < 0.6 else (after, jobs[1])
                address = job.office if rng.random() < uses_office else person.home
                work = self._work(job.name, occupation, status)
                details = _name(person, spouse, rng), address, *work
                yield from self._gifts(person.entity, details, favourite, count)

    def _work(self, employer: str, occupation: str, status: str) -> tuple[str, str]:
        rng = self._rng
        if (chance := rng.random()) < 0.14:
            return ("Information Requested",) * 2 if chance < 0.04 else ("", "")
        if rng.random() < 0.3:
            occupation = rng.choice(_OCCUPATIONS[occupation])
        if not status:
            return typed_company(employer, rng), occupation
        employer = rng.choice((status, "N/A", *_NO_EMPLOYER[status]))
        return employer, occupation if status == "Self" else status

    def _gifts(
        self, entity: int, details: _Details, favourite: str, count: int
    ) -> Iterator[Record]:
        """A recipient enters a donor once, and repeats that entry for each monthly gift."""
        rng, (name, address, *work) = self._rng, details
        street = address.street
        is_standard = rng.random() < 0.4
        line = (
            formats.postal_address(address) if is_standard else formats.typed_address(address, rng)
        )
        if rng.random() < 0.025:
            line = f"{rng.choice(('PO Box', 'P.O. Box'))} {1 + entity * 7919 % 4000}"
        postcode = errors.wrong_digits(street.postcode, 0.015, rng)
        if is_standard:
            postcode = address.zip_plus_4.replace("-", rng.choice(("", "-")))
        town = formats.typed_town(street.town.name, rng)
        donor = name, errors.missing(line, 0.02, rng), town, street.town.state, postcode, *work
        cells = [anyascii(cell).upper() for cell in donor]
        recipient = favourite if rng.random() < 0.5 else self._recipient(rng)
        amount, start = _AMOUNTS(rng), date(YEAR, 1, 1) + timedelta(days=rng.randrange(1100))
        for month in range(count):
            amount = amount if rng.random() < 0.7 else _AMOUNTS(rng)
            day = start + timedelta(days=30 * month)
            yield entity, (*cells, f"{amount:.2f}", f"{day:%m/%d/%Y}", recipient)


def contributions(rows: int, rng: random.Random) -> OneList:
    return OneList(_HEADER, list(islice(_Campaigns(rows, rng).records(), rows)))
