"""Cantonese: characters, and the spellings of Hong Kong and Malaysia.

Names are written without aspiration or vowel length, so the sounds lack them too. With them, `kam`
would need four keys and tell nothing more.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from tools.builders.syllables import han, pinyin, unihan
from tools.builders.syllables.piece import (
    Piece,
    Weights,
    kept_apart,
    mixed,
    pruned,
    reading_pieces,
    spelling_costs,
    spelling_piece,
)
from tools.builders.syllables.wordlists import by_character, sections, spelled

LANGUAGE = "cantonese"
SYLLABLE = re.compile("(ng(?=.)|m(?=.)|[gk]w|ch|[bpfdtlgkhwzcsj]|n(?!g)|)(.+)")
MERGED_INITIALS = {"b": "p", "d": "t", "g": "k", "gw": "kw", "z": "ch", "c": "ch"}
SYSTEM_SHARES = {"government": 0.75, "malaysian": 0.23, "scholarly": 0.02}
BASE_COST = 0.25
"""Of each piece, so that a word which is also Mandarin is that first."""
SECOND_READING = 0.3
RAREST_SYLLABLE = 1e-5
MOST_READINGS = 3
MAX_COST = 5.0


def parts(syllable: str) -> tuple[str, str]:
    match = SYLLABLE.fullmatch(syllable)
    if not match:
        raise ValueError(f"{syllable} is not Jyutping")
    return match[1], match[2]


def _sound(jyutping: str) -> str:
    initial, final = parts(jyutping.rstrip("123456"))
    return MERGED_INITIALS.get(initial, initial) + final.replace("aa", "a")


@cache
def readings() -> dict[str, Weights]:
    in_names = by_character(sections("cantonese")["readings"])
    known = unihan.readings("kCantonese")
    found = {}
    for character, values in han.readings("kCantonese").items():
        if character in han.in_chinese_use():
            usual = known.get(han.traditional(character), values)[0]
            weights = dict.fromkeys(map(_sound, values), SECOND_READING)
            preferred = [usual, *in_names.get(character, ())]
            found[character] = weights | dict.fromkeys(map(_sound, preferred), 1.0)
    return found


@cache
def spellings(sound: str, system: str) -> Weights:
    return spelled("cantonese", system, sound, *parts(sound))


def character_spellings(character: str, system: str = "government") -> Weights:
    sounds = readings().get(character, {})
    return mixed((weight, spellings(sound, system)) for sound, weight in sounds.items())


def _latin() -> Iterator[Piece]:
    shares: Weights = defaultdict(float)
    for character, sounds in readings().items():
        for sound, weight in sounds.items():
            shares[sound] += weight * han.character_shares().get(character, RAREST_SYLLABLE)
    uses: dict[tuple[str, str], float] = defaultdict(float)
    for sound, share in shares.items():
        for system, system_share in SYSTEM_SHARES.items():
            for written, weight in spellings(sound, system).items():
                uses[written, sound] += share * system_share * weight
    for (written, sound), cost in spelling_costs(uses, pinyin.syllables()).items():
        yield spelling_piece(LANGUAGE, written, sound, BASE_COST + cost)


def pieces() -> Iterator[Piece]:
    for character, sounds in readings().items():
        yield from reading_pieces(LANGUAGE, character, sounds, BASE_COST)
    yield from kept_apart(pruned(_latin(), MOST_READINGS, MAX_COST), pinyin.syllables())
