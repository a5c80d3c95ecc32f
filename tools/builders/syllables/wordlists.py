"""Reads the files in lists/, and spells syllables by the tables in them.

A file has `[sections]` of lines `key value value:weight ...`. A weight is 1 unless given, a key
may come again, and `-` stands for the empty string.
"""

from collections import defaultdict
from functools import cache
from pathlib import Path

from tools.builders import lines_of
from tools.builders.syllables.piece import Weights, normalised

Section = dict[str, Weights]

FOLDER = Path(__file__).parent / "lists"
NOTHING = "-"


def _text(field: str) -> str:
    return "" if field == NOTHING else field


@cache
def sections(name: str) -> dict[str, Section]:
    found: dict[str, Section] = {}
    section: Section = {}
    for line in lines_of(FOLDER / f"{name}.txt"):
        if line.startswith("["):
            section = found.setdefault(line.strip("[]"), {})
        else:
            key, *fields = line.split()
            values = section.setdefault(_text(key), {})
            for field in fields:
                value, _, weight = field.partition(":")
                values[_text(value)] = float(weight or 1)
    return found


def by_character(section: Section) -> dict[str, list[str]]:
    """Turns lines of a reading and its characters into each character's readings."""
    readings = defaultdict(list)
    for reading, runs in section.items():
        for character in dict.fromkeys("".join(runs)):
            readings[character].append(reading)
    return dict(readings)


def spelled(name: str, system: str, syllable: str, initial: str, final: str) -> Weights:
    """A syllable's spellings in one system, where a part that is not listed stays as it is."""
    tables = sections(name)
    if whole := tables.get(f"{system} syllables", {}).get(syllable):
        return normalised(whole)
    heads = tables.get(f"{system} initials", {}).get(initial, {initial: 1.0})
    tails = tables.get(f"{system} finals", {}).get(final, {final: 1.0})
    spellings: Weights = defaultdict(float)
    for head, head_weight in heads.items():
        for tail, tail_weight in tails.items():
            spellings[head + tail] += head_weight * tail_weight
    return normalised(spellings)
