"""A customer list gathered over some years, in which about a fifth of the rows are duplicates."""

import random
from collections.abc import Iterator
from itertools import islice

from tools.populations import errors, formats
from tools.populations.sampling import Weighted
from tools.populations.society import Person, Society
from tools.populations.tables import OneList, Record

_ROWS_PER_PERSON = Weighted({1: 81, 2: 14.5, 3: 3.2, 4: 0.9, 5: 0.3, 8: 0.1})


def typed_name(person: Person, rng: random.Random) -> str:
    """The whole name, as it might be entered into one field."""
    given = errors.simplified(errors.nickname(person.given, 0.18, rng), rng)
    given = errors.misspelt(given, 0.04, rng)
    family = errors.misspelt(errors.simplified(person.family, rng), 0.05, rng)
    if (chance := rng.random()) < 0.025:
        given = given[0] + rng.choice(("", "."))
    elif person.middle and chance < 0.035:
        given = person.middle
    elif person.middle and chance < 0.25:
        given += " " + rng.choice((person.middle, person.middle[0], f"{person.middle[0]}."))
    suffix = f" {person.suffix}" if person.suffix and rng.random() < 0.6 else ""
    if suffix.endswith("r") and rng.random() < 0.5:
        suffix += "."
    if (chance := rng.random()) < 0.03:
        return f"{family}{suffix}, {given}"
    if chance < 0.04:
        return f"{family} {given}"
    if chance < 0.07:
        titles = ("Mr", "Mr.", "Dr.") if person.sex == "M" else ("Mrs", "Ms.", "Ms", "Dr.")
        given = f"{rng.choice(titles)} {given}"
    return f"{given} {family}{suffix}"


def _cells(person: Person, phone: str, email: str, rng: random.Random) -> tuple[str, ...]:
    street = person.home.street
    name, born = typed_name(person, rng), errors.wrong_date(person.born, 0.03, rng)
    address = formats.typed_address(person.home, rng)
    town = formats.typed_town(street.town.name, rng)
    postcode = errors.wrong_digits(street.postcode, 0.02, rng)
    if (chance := rng.random()) < 0.03:
        address, town, postcode = errors.missing("", 1, rng, "Unknown", "N/A"), "", ""
    elif chance < 0.13:
        name, address, town = name.upper(), address.upper(), town.upper()
    elif chance < 0.16:
        name, address, town = name.lower(), address.lower(), town.lower()
    return (
        name,
        errors.missing(formats.typed_date(born, rng), 0.12, rng, "1900-01-01", "01/01/1970"),
        address,
        errors.missing(town, 0.01, rng),
        errors.missing(postcode, 0.03, rng),
        errors.missing(formats.typed_phone(phone, rng), 0.2, rng, "000-000-0000", "9999999999"),
        errors.missing(errors.misspelt(email, 0.02, rng), 0.3, rng, "none@none.com", "n/a"),
    )


def _records(society: Society, rng: random.Random) -> Iterator[Record]:
    region = society.region
    for household in society.households(youngest=16):
        town = household[0].home.street.town
        landline, shared_email = region.phone(town), society.email(household[0])
        counts = [_ROWS_PER_PERSON(rng) for _ in household]
        later = society.later(household, rng.uniform(0, 6)) if max(counts) > 1 else household
        uses_landline = rng.choice((0, 0, 0.5, 0.9)) if len(household) < 10 else 0.8
        for before, after, count in zip(household, later, counts, strict=True):
            mobile = region.mobile(town)
            shares_email = before.is_married and rng.random() < 0.2
            email = shared_email if shares_email else society.email(before)
            for i in range(count):
                person = after if 2 * i >= count else before
                if i and rng.random() < 0.1:
                    mobile = region.mobile(town)
                if i and rng.random() < 0.22:
                    email = society.email(person)
                is_at_home = person.home == before.home and rng.random() < uses_landline
                yield person.entity, _cells(person, landline if is_at_home else mobile, email, rng)


def customers(rows: int, rng: random.Random) -> OneList:
    records = islice(_records(Society(rows, rng), rng), rows)
    return OneList("name,dob,address,town,postcode,phone,email", list(records))
