"""Synthetic pairs of Chinese, Korean and Vietnamese names.

They teach the model that another romanisation is the same person, and that another syllable is not.
"""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from random import Random

from rapidfuzz import process
from rapidfuzz.distance import Indel

from tools.builders.scorer.mining import Pair
from tools.builders.scorer.synthetic_people import FIRM
from tools.builders.syllables import spellings
from tools.builders.syllables.spellings import Form, Person

_CROWD, _WITHOUT_MIDDLE_NAME = 1000, 3
_PEOPLE = {"chinese": 150, "korean": 100, "vietnamese": 40}


def _latin(form: Form, origin: str, rng: Random) -> str:
    between = " " if origin == "vietnamese" else rng.choice(["", "-", "-", " "])
    family, given = form.family.title(), between.join(form.given).title()
    return rng.choices([f"{family} {given}", f"{given} {family}", f"{family}, {given}"], [3, 2, 1])[
        0
    ]


def _native(person: Person) -> str:
    return (" " if person.origin == "vietnamese" else "").join([person.family, *person.given])


def _mixed(one: Person, other: Person, rng: Random) -> Person:
    """`one`, with the family name or one given syllable of `other`."""
    if rng.random() < 0.25:
        forms = (form._replace(family=other.forms[0].family) for form in one.forms)
        return one._replace(family=other.family, forms=tuple(forms))
    at = rng.randrange(len(one.given))

    def changed(given: tuple[str, ...], source: tuple[str, ...]) -> tuple[str, ...]:
        return (*given[:at], source[-1], *given[at + 1 :])

    forms = (form._replace(given=changed(form.given, other.forms[0].given)) for form in one.forms)
    return one._replace(given=changed(one.given, other.given), forms=tuple(forms))


def _pairs_of(person: Person, other: Person, rng: Random) -> Iterator[tuple[str, str, bool]]:
    def latin(of: Person, form: int | None = None) -> str:
        return _latin(rng.choice(of.forms) if form is None else of.forms[form], of.origin, rng)

    relative = _mixed(person, other, rng)
    usual = person.forms[0]
    if usual.system != "hokkien":  # whose spellings have too little in common with any other
        yield latin(person, 0), latin(person), True
    if rng.random() < 0.2:
        initials = "".join(syllable[0] for syllable in usual.given).upper()
        yield latin(person, 0), f"{usual.family.title()} {initials}", True
    yield _native(person), latin(person, 0), True
    if _native(relative) != _native(person):
        yield _native(person), _native(relative), False
    if relative.forms[0] != person.forms[0]:
        yield latin(person, 0), latin(relative), False
        yield _native(person), latin(relative, 0), False
    if person.origin == "vietnamese":
        for _ in range(_WITHOUT_MIDDLE_NAME):
            yield _native(person), f"{usual.given[-1]} {usual.family}", True
        toned = _native(person).translate(str.maketrans("aáàiíuúùưoôơêếễ", "ảạáịìũụủuộồợềệể"))
        yield _native(person), toned, toned == _native(person)


def _look_alike(form: Form, given_names: list[str], rng: Random) -> Pair:
    """A hard negative: the same family name, with a given name that is spelled almost alike."""
    own = "".join(form.given)
    nearest = process.extract(
        own, [name for name in given_names if name != own], scorer=Indel.distance, limit=3
    )
    other = form._replace(given=(rng.choice(nearest)[0],))
    return Pair(_latin(form, "chinese", rng), _latin(other, "chinese", rng), False, FIRM)


def pairs(data: Path, rng: Random) -> Iterator[Pair]:
    seed = rng.getrandbits(32)
    populations = {
        "chinese": spellings.chinese_people(seed),
        "korean": spellings.korean_people(seed, data),
        "vietnamese": spellings.vietnamese_people(seed),
    }
    for origin, people in populations.items():
        crowd = ["".join(person.forms[0].given) for person in islice(people, _CROWD)]
        for person, other in islice(zip(people, people, strict=True), _PEOPLE[origin]):
            if origin == "chinese" and person.forms[0].system == "pinyin":
                yield _look_alike(person.forms[0], crowd, rng)
            respelled = person.forms[0]._replace(family=rng.choice(person.forms).family)
            if person.forms[0].system != "hokkien" and respelled != person.forms[0]:
                both = (_latin(form, origin, rng) for form in (person.forms[0], respelled))
                yield Pair(*both, True, 2 * FIRM)
            if origin != "vietnamese":
                forms = [form for form in person.forms if form.system != "hokkien"]
                for other_form in rng.sample(forms[1:], min(2, len(forms[1:]))):
                    both = (_latin(form, origin, rng) for form in (forms[0], other_form))
                    yield Pair(*both, True, FIRM / 2)
            yield from (Pair(*pair) for pair in _pairs_of(person, other, rng))
            yield Pair(*(_latin(person.forms[0], origin, rng) for _ in range(2)), True, FIRM)
