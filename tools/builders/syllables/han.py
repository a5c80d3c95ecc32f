"""Han characters: which are forms of one another, and how common each is in names."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from importlib.resources import files

from tools.builders.syllables import unihan
from tools.builders.syllables.piece import Weights, mixed
from tools.builders.syllables.wordlists import sections

COMPATIBILITY_BLOCKS = (range(0xF900, 0xFB00), range(0x2F800, 0x2FA20))
NATIONAL_SETS = ("kTGH", "kBigFive", "kJis0", "kJinmeiyoKanji", "kKoreanName")
EVERYDAY_RANKS = 3500
"""The first level of China's Table of General Standard Characters."""
BIG_FIVE_SECOND_LEVEL = "C940"
ZIPF_OFFSET = 25
"""Flattens the head of the list of given names' characters: the first has about 1.3%."""
UNLISTED_SHARE = 0.06
"""Of the characters in given names, those that lists/characters.txt lacks."""


def _opencc(name: str) -> dict[str, list[str]]:
    text = (files("opencc") / "dictionary" / f"{name}.txt").read_text(encoding="utf-8")
    return {written: forms for written, *forms in map(str.split, text.splitlines())}


def _links() -> Iterator[tuple[str, str]]:
    """Pairs of a form and a more usual one, from the best source to the worst."""
    lists = sections("folds")
    unsimplified = "".join(lists["characters"]["unsimplified"])
    independent = "".join(lists["characters"]["independent"])
    standard = unihan.listed("kTGH")
    for block in COMPATIBILITY_BLOCKS:
        for written in map(chr, block):
            yield written, unicodedata.normalize("NFC", written)
    simplified = unihan.variants("kSimplifiedVariant") | _opencc("TSCharacters")
    for written, forms in simplified.items():
        if written not in unsimplified and written not in standard:
            yield written, forms[0]
    for usual, runs in lists["variants"].items():
        for written in "".join(runs):
            yield written, usual
    regional = map(_opencc, ("JPVariants", "TWVariants", "HKVariants"))
    for table in [*regional, unihan.variants("kZVariant")]:
        for usual, forms in table.items():
            for written in forms:
                if written in independent or usual in unsimplified:
                    continue
                if written not in standard:
                    yield written, usual
                elif usual not in standard:
                    yield usual, written


@cache
def han_folds() -> dict[str, str]:
    """Each traditional, Japanese or variant character to its representative.

    A character follows only its first link. Joining every link would chain different names
    together through a form that they share.
    """
    links: dict[str, str] = {}

    def representative(written: str) -> str:
        while written in links:
            written = links[written]
        return written

    for written, usual in _links():
        if written not in links and representative(usual) != written:
            links[written] = usual
    return {written: representative(written) for written in sorted(links)}


def folded(word: str) -> str:
    folds = han_folds()
    return "".join(folds.get(character, character) for character in word)


@cache
def _traditional_forms() -> dict[str, str]:
    return {
        written: forms[0]
        for written, forms in _opencc("STCharacters").items()
        if written not in forms and folded(forms[0]) == written
    }


def traditional(word: str) -> str:
    return "".join(_traditional_forms().get(character, character) for character in word)


@cache
def forms_in_use() -> dict[str, list[str]]:
    """The representatives of the characters in national standards, each with its forms there."""
    forms = defaultdict(list)
    for written in sorted({written for name in NATIONAL_SETS for written in unihan.listed(name)}):
        forms[folded(written)].append(written)
    return dict(forms)


def readings(field: str) -> dict[str, list[str]]:
    """Unihan's readings by representative: its own first, then those of its other forms."""
    known = unihan.readings(field)
    found = {
        character: [value for form in (character, *forms) for value in known.get(form, ())]
        for character, forms in forms_in_use().items()
    }
    return {character: list(dict.fromkeys(values)) for character, values in found.items() if values}


@cache
def standard_ranks() -> dict[str, int]:
    """Places in China's standard table, which has three levels of use."""
    places = unihan.listed("kTGH").items()
    return {folded(written): int(place.partition(":")[2]) for written, (place, *_) in places}


def given_characters(sex: str) -> Weights:
    """The characters of men's or women's given names, weighted by Zipf's law."""
    ranked = dict.fromkeys(folded("".join(sections("characters")["given"][sex])))
    return {character: 1 / (rank + ZIPF_OFFSET) for rank, character in enumerate(ranked)}


@cache
def character_shares() -> Weights:
    """Each character's share of those in Chinese given names."""
    everyday = {
        character: 1.0 for character, rank in standard_ranks().items() if rank <= EVERYDAY_RANKS
    }
    each_sex = (1 - UNLISTED_SHARE) / 2
    return mixed(
        [
            (each_sex, given_characters("men")),
            (each_sex, given_characters("women")),
            (UNLISTED_SHARE, everyday),
        ]
    )


@cache
def in_chinese_use() -> frozenset[str]:
    """The characters of China's standard table, of Big Five's first level, and of given names."""
    codes = unihan.listed("kBigFive").items()
    in_taiwan = (folded(written) for written, (code, *_) in codes if code < BIG_FIVE_SECOND_LEVEL)
    return frozenset([*standard_ranks(), *in_taiwan, *character_shares()])
