"""Mandarin's syllables, the characters that have them, and their spellings in each system."""

import re
import unicodedata
from functools import cache

from tools.builders.syllables import han
from tools.builders.syllables.piece import Weights
from tools.builders.syllables.wordlists import by_character, sections, spelled

SYLLABLE = re.compile("([zcs]h|[bpmfdtnlgkhjqxrzcsyw]?)([aeiouv][a-z]*)")
MARGINAL = frozenset(
    ["o", "yo", "lo", "ei", "eng", "dia", "den", "din", "nun", "kei", "tei", "rua", "fiao", "wong"]
)
"""Interjections and dialect words. No name has them, and they would make other words pinyin."""
BESIDE_NAME_READING = 0.3
"""The weight of a dictionary's first reading, where names are known to prefer another."""
SECOND_READING = 0.03


def _toneless(reading: str) -> str:
    letters = unicodedata.normalize("NFD", reading.rpartition(":")[2])
    return re.sub("[^a-z]", "", letters.replace("u\N{COMBINING DIAERESIS}", "v"))


@cache
def readings() -> dict[str, Weights]:
    """Each character's readings in names."""
    others = han.readings("kTGHZ2013")
    in_names = by_character(sections("mandarin")["readings"])
    found = {}
    for character, values in han.readings("kMandarin").items():
        weights = dict.fromkeys(map(_toneless, values + others.get(character, [])), SECOND_READING)
        weights[_toneless(values[0])] = BESIDE_NAME_READING if character in in_names else 1.0
        weights |= dict.fromkeys(in_names.get(character, ()), 1.0)
        if usable := {
            sound: weight
            for sound, weight in weights.items()
            if SYLLABLE.fullmatch(sound) and sound not in MARGINAL
        }:
            found[character] = usable
    return found


def first_reading(character: str) -> str:
    """The reading of a family name, which is the first that lists/mandarin.txt gives."""
    listed = by_character(sections("mandarin")["readings"]).get(character)
    weights = readings()[character]
    return listed[0] if listed else max(weights, key=weights.__getitem__)


@cache
def syllables() -> frozenset[str]:
    return frozenset(sound for weights in readings().values() for sound in weights)


def is_plain(written: str) -> bool:
    return written in syllables()


def parts(syllable: str) -> tuple[str, str]:
    """The initial and the final, with the vowels that pinyin writes alike told apart."""
    match = SYLLABLE.fullmatch(syllable)
    if not match:
        raise ValueError(f"{syllable} is not pinyin")
    initial, final = match.groups()
    if initial in ("j", "q", "x", "y") and final.startswith("u"):
        return initial, "v" + final[1:]
    if final == "i" and initial in ("z", "c", "s"):
        return initial, "z"
    if final == "i" and initial in ("zh", "ch", "sh", "r"):
        return initial, "r"
    return initial, final


@cache
def spellings(syllable: str, system: str) -> Weights:
    if system == "pinyin":
        return spelled("mandarin", system, syllable, "", syllable)
    return spelled("mandarin", system, syllable, *parts(syllable))
