"""Nineteenth-century records: few given names, large families, free spelling and rough ages."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice

from tools.populations import errors
from tools.populations.naming import family_name
from tools.populations.sampling import Weighted, alternatives, listed, zipf
from tools.populations.tables import OneList, Record, TwoLists

_MEN = alternatives("""John/Jno/Jno./Jack, William/Wm/Wm./Willm/Willie, Thomas/Thos/Thos./Tom,
    James/Jas/Jas., George/Geo/Geo., Henry/Hy/Harry, Charles/Chas/Chas./Charley, Joseph/Jos/Josh,
    Robert/Robt/Robt., Edward/Edwd/Ned, Richard/Richd/Dick, Samuel/Saml/Sam, Frederick/Fredk/Fred,
    Alfred/Alf, David/Davd, Arthur/Arthr, Walter/Walt, Benjamin/Benj/Benjn, Daniel/Danl, Peter/Petr,
    Isaac/Isaak, Albert/Bert, Francis/Fras/Frank, Alexander/Alexr/Sandy, Patrick/Patk/Pat,
    Michael/Michl, Edwin/Edwn, Stephen/Steven, Matthew/Mathew, Abraham/Abm, Hugh/Hew,
    Jacob/Jacobus""")
_WOMEN = alternatives("""Mary/Polly/Maria/Molly, Elizabeth/Eliz/Elizth/Betsy/Lizzie/Eliza,
    Sarah/Sally/Sara, Ann/Anne/Annie/Nancy, Jane/Jenny/Jean, Mary Ann/Mary/Maryann/Mary A,
    Margaret/Margt/Maggie/Peggy, Ellen/Helen/Nellie, Hannah/Anna/Hanah, Emma/Emmy, Eliza/Liza,
    Martha/Patty/Mattie, Alice/Allice, Catherine/Cath/Kate/Katharine, Emily/Emilie, Harriet/Hattie,
    Charlotte/Lottie, Maria/Mariah, Frances/Fanny, Susannah/Susan/Susanna, Caroline/Carrie,
    Isabella/Isabel/Bella, Louisa/Louise, Esther/Hester, Rebecca/Rebekah, Agnes/Aggie, Lucy/Lucey,
    Bridget/Biddy, Rachel/Rachael, Amelia/Millie, Phoebe/Phebe""")
_FORMS = _MEN | _WOMEN
_GIVEN = {"M": zipf(_MEN, 2), "F": zipf(_WOMEN, 2)}
_TRADES = alternatives("""Agricultural Labourer/Ag Lab/Farm Labourer/Labourer, Labourer/Lab/Laborer,
    Farmer/Yeoman/Husbandman, Coal Miner/Collier/Miner, Weaver/Cotton Weaver, Carpenter/Joiner,
    Shoemaker/Cordwainer/Boot Maker, Blacksmith/Smith, Tailor/Taylor, Mason/Stone Mason,
    Mariner/Seaman/Sailor, Grocer/Shopkeeper, Carter/Carman, Butcher/Journeyman Butcher,
    Baker/Bread Baker, Clerk/Book Keeper, Gardener/Gardner, Innkeeper/Publican/Victualler""")
_WOMENS_TRADES = alternatives("""Servant/Domestic Servant/Serv/Housemaid, Dressmaker/Seamstress,
    Laundress/Washerwoman, Spinner/Mill Hand""")
_ALL_TRADES = _TRADES | _WOMENS_TRADES
_TRADE = {"M": zipf(_TRADES), "F": zipf(_WOMENS_TRADES)}
_COUNTIES = listed("Yorkshire, Lancashire, Kent, Devon, Norfolk, Somerset, Essex, Durham, Suffolk")
_PLACE_ENDINGS = listed("ton, ham, by, ford, ley, bury, wick, thorpe, field, worth, stow, combe")
_MENTIONS = Weighted({1: 42, 2: 24, 3: 15, 4: 9, 5: 5, 7: 4, 10: 1})

_Parish = tuple[str, str]
"""Its name and its county."""


@dataclass(slots=True)
class _Person:
    entity: int
    sex: str
    given: str
    middle: str
    family: str
    born: int
    birthplace: _Parish
    trade: str


class _Country:
    def __init__(self, rows: int, rng: random.Random) -> None:
        self._rng, self._entities = rng, count()
        parishes = [
            (family_name("white", rng)[:5] + rng.choice(_PLACE_ENDINGS), rng.choice(_COUNTIES))
            for _ in range(5 + int(rows**0.5 * 2))
        ]
        self.parish = zipf(parishes)
        # A few family names are common in each parish, so cousins are often namesakes.
        self._local = {p: [family_name("white", rng) for _ in range(8)] for p in parishes}

    def surname(self, parish: _Parish) -> str:
        rng = self._rng
        return rng.choice(self._local[parish]) if rng.random() < 0.3 else family_name("white", rng)

    def person(self, sex: str, family: str, born: int, home: _Parish) -> _Person:
        rng = self._rng
        middle = _GIVEN[sex](rng).split()[0] if rng.random() < 0.25 else ""
        birthplace = home if rng.random() < 0.75 else self.parish(rng)
        given, trade = _GIVEN[sex](rng), _TRADE[sex](rng)
        return _Person(next(self._entities), sex, given, middle, family, born, birthplace, trade)

    def family(self, married: int) -> tuple[_Parish, list[_Person]]:
        """A home, and the father, the mother with her maiden name, and their children."""
        rng, home = self._rng, self.parish(self._rng)
        father = self.person("M", self.surname(home), married - rng.randint(20, 32), home)
        mother = self.person("F", self.surname(home), married - rng.randint(18, 27), home)
        children: dict[str, _Person] = {}
        born = married
        for _ in range(rng.randint(1, 9)):
            born += 0 if children and rng.random() < 0.015 else rng.randint(1, 3)
            child = self.person(rng.choice("MF"), father.family, born, home)
            if rng.random() < 0.2:
                child.given = (father if child.sex == "M" else mother).given
            if child.sex == "M" and rng.random() < 0.5:
                child.trade = father.trade
            children.setdefault(child.given, child)
        return home, [father, mother, *children.values()]


def _spelt(name: str, rate: float, rng: random.Random) -> str:
    """As a clerk heard it, and then as a transcriber read it."""
    while rng.random() < rate:
        name, rate = errors.misheard(name, rng), 0.25
    return errors.misread(name, rng) if rng.random() < 0.06 else name


def _given(person: _Person, rng: random.Random) -> str:
    name = rng.choice(_FORMS[person.given]) if rng.random() < 0.25 else person.given
    name = name[0] if rng.random() < 0.02 else _spelt(name, 0.04, rng)
    middle = rng.choice(("", "", person.middle[:1], person.middle))
    return f"{name} {middle}".strip()


def _age(age: int, rng: random.Random) -> int:
    """Adults are less sure of their age than of their children's, and many round it."""
    if age > 22 and rng.random() < 0.18:
        return 5 * round(age / 5)
    spread = 6 if rng.random() < 0.03 else 0.5 + age / 40
    return max(0, age + round(rng.gauss(0, spread)))


def _place(parish: _Parish, rng: random.Random) -> str:
    name, county = _spelt(parish[0], 0.1, rng), parish[1]
    return rng.choices((f"{name}, {county}", name, county, ""), (55, 28, 11, 6))[0]


def _occupation(person: _Person, age: int, rng: random.Random) -> str:
    if age < 13:
        return "Scholar" if age > 4 and rng.random() < 0.6 else ""
    if rng.random() < (0.15 if person.sex == "M" else 0.6):
        return ""
    trade = person.trade if rng.random() < 0.8 else _TRADE[person.sex](rng)
    return trade if rng.random() < 0.6 else rng.choice(_ALL_TRADES[trade])


def _mentions(country: _Country, rng: random.Random) -> Iterator[Record]:
    while True:
        home, (father, mother, *children) = country.family(rng.randint(1800, 1870))
        for child in children:
            husband = country.surname(home)
            for _ in range(_MENTIONS(rng)):
                age = rng.choice((0, rng.randint(1, 30), rng.randint(18, 75)))
                is_wife = child.sex == "F" and age > 25 and rng.random() < 0.35
                family = _spelt(child.family, 0.22, rng)
                year = str(child.born + age - _age(age, rng))
                parents = (
                    f"{_given(father, rng)} {family if rng.random() < 0.7 else ''}".strip(),
                    f"{_given(mother, rng)} "
                    f"{rng.choice(('', family, _spelt(mother.family, 0.22, rng)))}".strip(),
                )
                if rng.random() < 0.25:
                    parents = "", ""
                cells = (
                    errors.missing(_given(child, rng), 0.01, rng, "?", "Unknown"),
                    _spelt(husband, 0.22, rng) if is_wife else family,
                    errors.missing(child.sex, 0.05, rng),
                    errors.missing(f"abt {year}" if rng.random() < 0.15 else year, 0.08, rng),
                    _place(child.birthplace, rng),
                    parents[0],
                    errors.missing(parents[1], 0.2, rng, "Unknown"),
                    _occupation(child, age, rng),
                )
                yield child.entity, cells


def index(rows: int, rng: random.Random) -> OneList:
    """An index of baptisms, marriages and burials, which names most people several times."""
    header = "given_name,surname,sex,birth_year,birthplace,father_name,mother_name,occupation"
    return OneList(header, list(islice(_mentions(_Country(rows, rng), rng), rows)))


def _enumerated(
    people: list[_Person], head: _Person, home: _Parish, year: int, rng: random.Random
) -> Iterator[Record]:
    """An enumerator spells the family name once for the whole household."""
    family = _spelt(head.family, 0.22, rng)
    for person in people:
        age = year - person.born
        if age < 0 or rng.random() < 0.04:
            continue
        if person.born - head.born > 17:
            relation = "Son" if person.sex == "M" else rng.choice(("Daughter", "Daur"))
        else:
            relation = "Head" if person is head else "Wife"
        place, work = _place(person.birthplace, rng), _occupation(person, age, rng)
        name = _given(person, rng), family
        yield person.entity, (*name, person.sex, _age(age, rng), relation, place, work, home[0])


def censuses(rows: int, rng: random.Random) -> TwoLists:
    """1871 and 1881. In between, people are born, die, move, leave home and marry."""
    country = _Country(rows, rng)
    lists: dict[int, list[Record]] = {1871: [], 1881: []}
    while min(map(len, lists.values())) < rows:
        home, at_home = country.family(rng.randint(1830, 1870))
        head, away = at_home[0], []
        for year, records in lists.items():
            for child in [p for p in at_home if p.born - head.born > 17]:
                if year - child.born > rng.gauss(22, 4):
                    at_home.remove(child)
                    away.append((child, home if rng.random() < 0.5 else country.parish(rng), []))
            records += _enumerated(at_home, head, home, year, rng)
            for person, parish, husbands in away:
                if person.sex == "F" and not husbands and rng.random() < 0.6:
                    husbands.append(
                        country.person("M", country.surname(parish), person.born, parish)
                    )
                couple = [*husbands, person]
                records += _enumerated(couple, couple[0], parish, year, rng)
            at_home = [person for person in at_home if _survives(person, year, rng)]
            away = [each for each in away if _survives(each[0], year, rng)]
            home = home if rng.random() < 0.75 else country.parish(rng)
    header = "first_name,surname,sex,age,relation_to_head,birthplace,occupation,parish"
    return TwoLists(header, lists[1871][:rows], lists[1881][:rows])


def _survives(person: _Person, year: int, rng: random.Random) -> bool:
    """Whether someone is still alive and in the country ten years later."""
    return rng.random() > 0.12 + 0.9 * (max(0, year - person.born) / 90) ** 4
