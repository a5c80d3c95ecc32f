"""Invented Chinese, Korean and Vietnamese people, each spelled in several ways, to train on."""

import random
from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from tools.builders.syllables import cantonese, family, han, hokkien, korean, pinyin, vietnamese
from tools.builders.syllables.korean_spelling import learned, revised
from tools.builders.syllables.piece import Weights
from tools.builders.syllables.wordlists import sections

SEXES = ("men", "women")
ONE_SYLLABLE_SHARES = {"mainland": 0.25, "taiwan": 0.03, "hong kong": 0.04, "straits": 0.01}
"""Of Chinese given names."""
REGION_SYSTEMS = {
    "mainland": ("pinyin", "wade"),
    "taiwan": ("wade", "customary", "pinyin", "tongyong"),
    "hong kong": ("government", "malaysian", "pinyin"),
    "straits": ("hokkien", "hokkien", "pinyin"),
}
"""The systems in which one person of a region may be met, the usual one first."""
CUSTOMARY_KOREAN_FORMS = 3
NO_MIDDLE_NAME = 0.08
SECOND_MIDDLE_NAME = 0.5
"""Of the Vietnamese women whose first middle name is Thị."""


class Form(NamedTuple):
    """A name in lower-case Latin letters. The caller orders, joins or hyphenates it."""

    system: str
    family: str
    given: tuple[str, ...]


class Person(NamedTuple):
    origin: str
    family: str
    given: tuple[str, ...]
    """Native syllables, as is `family`."""
    forms: tuple[Form, ...]
    """The usual spelling first. Two systems may agree."""


def _draw(weights: Mapping[str, float], rng: random.Random) -> str:
    return rng.choices(list(weights), list(weights.values()))[0]


def _drawer(weights: Mapping[str, float], rng: random.Random) -> Callable[[], str]:
    """For long lists, which are summed only once."""
    values, bounds = list(weights), list(accumulate(weights.values()))
    return lambda: rng.choices(values, cum_weights=bounds)[0]


def _chinese_forms(name: str, given: str, region: str, rng: random.Random) -> Iterator[Form]:
    """A person's characters keep their readings from one system to the next."""
    in_mandarin = [_draw(pinyin.readings()[character], rng) for character in given]
    in_cantonese = [_draw(cantonese.readings()[character], rng) for character in given]
    in_hokkien = [_draw(hokkien.readings()[character], rng) for character in given]
    for system in REGION_SYSTEMS[region]:
        surnames: Weights
        if system == "hokkien":
            surnames = family.spellings(name, region)
            syllables = [hokkien.spellings(sound) for sound in in_hokkien]
        elif system in cantonese.SYSTEM_SHARES:
            surnames = family.spellings(name, region)
            syllables = [cantonese.spellings(sound, system) for sound in in_cantonese]
        else:
            by_custom = region == "taiwan" and system in ("wade", "customary")
            surnames = (
                family.spellings(name, region) if by_custom else family.in_mandarin(name, system)
            )
            syllables = [pinyin.spellings(sound, system) for sound in in_mandarin]
        yield Form(system, _draw(surnames, rng), tuple(_draw(each, rng) for each in syllables))


def chinese_people(seed: int) -> Iterator[Person]:
    rng = random.Random(seed)
    families = {region: _drawer(family.shares(region), rng) for region in family.REGION_SHARES}
    characters = {sex: _drawer(han.given_characters(sex), rng) for sex in SEXES}
    while True:
        region = _draw(family.REGION_SHARES, rng)
        name, character = families[region](), characters[rng.choice(SEXES)]
        given = character()
        if rng.random() >= ONE_SYLLABLE_SHARES[region]:
            given += character()
        forms = tuple(_chinese_forms(name, given, region, rng))
        if region in ("taiwan", "hong kong"):
            name, given = han.traditional(name), han.traditional(given)
        yield Person("chinese", name, tuple(given), forms)


def korean_people(seed: int, data: Path) -> Iterator[Person]:
    rng = random.Random(seed)
    spellings = learned(data).spellings
    families = _drawer(korean.families(), rng)
    given_names = _drawer(learned(data).given_names, rng)
    while True:
        name, given = families(), given_names()
        surnames = korean.family_spellings(name, data)
        forms = [
            Form(
                "customary",
                _draw(surnames, rng),
                tuple(_draw(spellings[syllable], rng) for syllable in given),
            )
            for _ in range(CUSTOMARY_KOREAN_FORMS)
        ]
        # Those who follow the Revised Romanisation mostly keep their family's own spelling.
        forms.append(Form("revised", forms[0].family, tuple(map(revised, given))))
        forms.append(Form("strictly revised", "".join(map(revised, name)), forms[-1].given))
        yield Person("korean", name, tuple(given), tuple(forms))


def vietnamese_people(seed: int) -> Iterator[Person]:
    rng = random.Random(seed)
    draws = {kind: _drawer(vietnamese.names(kind), rng) for kind in sections("vietnamese")["names"]}
    while True:
        name, sex = draws["family"](), rng.choice(SEXES)
        middle = [] if rng.random() < NO_MIDDLE_NAME else [draws[f"{sex}'s-middle"]()]
        if middle == ["Thị"] and rng.random() < SECOND_MIDDLE_NAME:
            middle.append(draws[f"{sex}'s-middle"]())
        given = tuple(dict.fromkeys([*middle, draws[sex]()]))
        form = Form("unmarked", vietnamese.unmarked(name), tuple(map(vietnamese.unmarked, given)))
        respellings = sections("vietnamese")["respellings"]
        abroad = tuple(next(iter(respellings.get(word, [word]))) for word in form.given)
        yield Person("vietnamese", name, given, (form, Form("abroad", form.family, abroad)))
