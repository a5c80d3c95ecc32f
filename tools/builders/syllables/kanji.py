"""Japanese names in kanji: each character's readings, and the words that those predict badly."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from math import log
from pathlib import Path

from tools.builders.syllables import han, morae, unihan
from tools.builders.syllables.kanji_readings import (
    REPEAT,
    Names,
    Readings,
    composed_chance,
    learned,
    voiced,
)
from tools.builders.syllables.morae import LANGUAGE
from tools.builders.syllables.piece import Piece, Weights, heaviest

JAPANESE_SETS = ("kJis0", "kJinmeiyoKanji", "kJoyoKanji")
MOST_READINGS = 32
RAREST_READING = 2e-4
UNSEEN_USES = 0.3
LEAST_USES = 0.07
"""A reading gets a row if it is expected this often among the known names."""
REPEATED_READINGS = 3

WORDS = 22_000
COMPOSED_PRIOR = 1.0
"""How many names the characters' readings are worth, beside a word's own counts."""
UNREACHABLE = 1e-5
"""Stands for the chance of a reading that the characters cannot give."""


def _uses(names: Names) -> Weights:
    uses: Weights = defaultdict(float)
    for (word, _), weight in names.items():
        for character in word:
            uses[character] += weight
    return dict(uses)


def _worth_a_row(readings: Readings, uses: Weights) -> Readings:
    in_japan = {han.folded(written) for name in JAPANESE_SETS for written in unihan.listed(name)}
    kept = {}
    for character in sorted((in_japan | uses.keys()) & readings.keys()):
        least = max(RAREST_READING, LEAST_USES / (uses.get(character, 0) + UNSEEN_USES))
        likeliest = heaviest(readings[character], MOST_READINGS)
        kept[character] = heaviest(likeliest, 1) | {
            sound: chance for sound, chance in likeliest.items() if chance >= least
        }
    return kept | {kana: {sound: 1.0} for kana, sound in morae.single_kana().items()}


def _words(names: Names, readings: Readings) -> Iterator[Piece]:
    """The known words that gain most from a row of their own.

    They also serve inside longer words, as 太郎 does, but for those of one character.
    """
    counts: Readings = defaultdict(lambda: defaultdict(float))
    composed: dict[tuple[str, str], float] = defaultdict(float)
    for (word, reading), weight in names.items():
        sound = morae.sound(reading)
        counts[word][sound] += weight
        chance = 0.0 if REPEAT in word else composed_chance(word, reading, readings)
        composed[word, sound] = max(composed[word, sound], chance)
    ranked = []
    for (word, sound), by_characters in composed.items():
        count, total = counts[word][sound], sum(counts[word].values())
        chance = (count + COMPOSED_PRIOR * by_characters) / (total + COMPOSED_PRIOR)
        gain = count * log(chance / max(by_characters, UNREACHABLE))
        ranked.append((-gain, Piece(LANGUAGE, word, sound, -log(chance), whole=len(word) == 1)))
    return (piece for _, piece in sorted(ranked)[:WORDS])


def _repeats(names: Names, readings: Readings) -> Iterator[Piece]:
    """A piece cannot see its neighbour, so 々 is joined to each character that it follows."""
    repeated = {before for word, _ in names for before, mark in pairwise(word) if mark == REPEAT}
    for character in sorted(repeated & readings.keys()):
        for sound, chance in heaviest(readings[character], REPEATED_READINGS).items():
            for second in (sound, voiced(sound)):
                yield Piece(LANGUAGE, character + REPEAT, sound + second, -log(chance))


def pieces(data: Path) -> Iterator[Piece]:
    names, every_reading = learned(data)
    readings = _worth_a_row(every_reading, _uses(names))
    for character, chances in readings.items():
        for sound, chance in chances.items():
            yield Piece(LANGUAGE, character, sound, -log(chance))
    yield from _words(names, readings)
    yield from _repeats(names, readings)
