"""People in households, and what happens to them over the years."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cache
from itertools import count

from tools.populations.naming import GROUPS, family_name, given_name, middle_name
from tools.populations.places import Address, Region
from tools.populations.sampling import Weighted, zipf

YEAR = 2020
"""The year in which households are first seen."""

_HOUSEHOLDS = Weighted(
    {"single": 29, "couple": 28, "family": 27, "parent": 9, "flatmates": 6.9, "care home": 0.06}
)
_CHILDREN = Weighted({1: 40, 2: 38, 3: 15, 4: 5, 5: 2})
_DOMAINS = zipf(
    ["gmail.com", "yahoo.com", "hotmail.com", "aol.com", "outlook.com", "comcast.net"], 0.8
)
_MAILBOXES = "{g}.{f}", "{g}{f}{n}", "{i}{f}{n}", "{i}{f}{y}", "{g}_{f}{y}", "{f}{i}{n}", "{w}{n}"


@cache
def _letters(name: str) -> str:
    return "".join(letter for letter in name.lower() if "a" <= letter <= "z")


@dataclass(slots=True)
class Person:
    entity: int
    sex: str
    born: date
    group: str
    given: str
    middle: str
    family: str
    home: Address
    suffix: str = ""
    is_married: bool = False


class Society:
    def __init__(self, people: int, rng: random.Random) -> None:
        self.region = Region(people, rng)
        self._rng, self._entities = rng, count()

    def households(self, youngest: int) -> Iterator[list[Person]]:
        """Endless households, without the members below an age."""
        while True:
            yield [p for p in self._household() if YEAR - p.born.year >= youngest]

    def _person(
        self, age: float, group: str, home: Address, sex: str = "", family: str = ""
    ) -> Person:
        rng = self._rng
        sex = sex or ("F" if rng.random() < 0.51 else "M")
        born = date(YEAR, 12, 31) - timedelta(days=int(age * 365.25))
        given, middle = (name(sex, born.year, group, rng) for name in (given_name, middle_name))
        if not family:
            family = family_name(group, rng)
            if group == "hispanic" and rng.random() < 0.25:
                family += f" {family_name(group, rng)}"
        return Person(next(self._entities), sex, born, group, given, middle, family, home)

    def _household(self) -> list[Person]:
        rng = self._rng
        kind, group = _HOUSEHOLDS(rng), GROUPS(rng)
        if kind == "care home":
            home = self.region.building(self.region.town(rng))
            ages = [rng.uniform(72, 99) for _ in range(rng.randint(15, 90))]
            return [self._person(age, GROUPS(rng), home) for age in ages]
        home = self.region.home()
        if kind == "flatmates":
            age = rng.uniform(19, 32)
            ages = [age + rng.uniform(0, 3) for _ in range(rng.randint(2, 4))]
            return [self._person(age, GROUPS(rng), home) for age in ages]
        if kind == "single":
            return [self._person(rng.triangular(19, 95, 45), group, home)]
        age = rng.triangular(22, 90, 62) if kind == "couple" else rng.triangular(25, 78, 48)
        sex = "F" if kind == "parent" and rng.random() < 0.8 else "M"
        head = self._person(age, group, home, sex)
        adults = [head] if kind == "parent" else [head, self._spouse(head, age)]
        return adults if kind == "couple" else adults + self._children(head, age)

    def _spouse(self, head: Person, age: float) -> Person:
        rng = self._rng
        group = head.group if rng.random() < 0.88 else GROUPS(rng)
        sex = "F" if rng.random() < 0.98 else "M"
        spouse = self._person(max(19, age + rng.gauss(-2, 4)), group, head.home, sex)
        head.is_married = spouse.is_married = True
        keeps_name = 0.8 if group in ("chinese", "korean", "vietnamese") else 0.25
        return spouse if rng.random() < keeps_name else self._renamed(spouse, head.family)

    def _renamed(self, bride: Person, family: str) -> Person:
        chance = self._rng.random()
        if chance < 0.07:
            return replace(bride, family=f"{bride.family.split()[0]}-{family.split()[0]}")
        middle = bride.family.split()[0] if chance < 0.3 else bride.middle
        return replace(bride, middle=middle, family=family)

    def _children(self, parent: Person, parents_age: float) -> list[Person]:
        rng, children = self._rng, []
        age = parents_age - rng.uniform(19, 34)
        for _ in range(_CHILDREN(rng)):
            if age < 0:
                break
            family = parent.family if rng.random() < 0.92 else ""
            births = 2 if rng.random() < 0.017 else 1
            born = [self._person(age, parent.group, parent.home, "", family) for _ in range(births)]
            if births == 2 and rng.random() < 0.35:
                self._name_alike(*born)
            children += born
            age -= rng.uniform(1.1, 5)
        son = next((c for c in children if c.sex == "M" and c.family == parent.family), None)
        if son and parent.sex == "M" and rng.random() < 0.12:
            son.given = parent.given
            if rng.random() < 0.7:
                son.middle = parent.middle
                parent.suffix, son.suffix = rng.choice(
                    [("", "Jr"), ("", "Jr"), ("Sr", "Jr"), ("Jr", "III"), ("", "II"), ("", "")]
                )
        return children

    def _name_alike(self, first: Person, twin: Person) -> None:
        """Gives a twin a name with the same initial."""
        for _ in range(50):
            name = given_name(twin.sex, twin.born.year, twin.group, self._rng)
            if name[0] == first.given[0] and name != first.given:
                twin.given = name
                return

    def later(self, household: list[Person], years: float) -> list[Person]:
        """The same people after some years, in which they may have moved, married or divorced."""
        if not household:
            return []
        rng, home = self._rng, household[0].home
        if len(household) < 10 and rng.random() > (0.84 if home.unit else 0.93) ** years:
            home = self.region.next_home(home)
        return [self._after(replace(person, home=home), years) for person in household]

    def _after(self, person: Person, years: float) -> Person:
        rng = self._rng
        is_young = not person.is_married and 18 <= YEAR + years - person.born.year < 40
        if rng.random() > (0.88 if is_young else 0.99) ** years:
            person.home = self.region.next_home(person.home)
            if person.sex == "F" and rng.random() < 0.35:
                return self._renamed(person, family_name(person.group, rng))
        return person

    def email(self, person: Person) -> str:
        rng = self._rng
        given, family = _letters(person.given), _letters(person.family)
        mailbox = rng.choice(_MAILBOXES).format(
            g=given,
            f=family,
            i=given[0],
            n=rng.randrange(1000),
            y=person.born.year % 100,
            w=family_name("white", rng).lower().replace("'", "") + given[:2],
        )
        return f"{mailbox}@{_DOMAINS(rng)}"
