"""Learns how each kanji is read in names.

Expectation maximisation shares each name's reading out among its characters, starting from
Unihan's on and kun readings. It finds the name readings that Unihan lacks, and how common each is.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations, pairwise
from math import prod
from pathlib import Path

from tools.builders.syllables import examples, han, japanese_names, morae
from tools.builders.syllables.morae import DOUBLING, NASAL, Morae
from tools.builders.syllables.piece import Weights, mixed, normalised

Names = dict[tuple[str, Morae], float]
Readings = dict[str, Weights]

REPEAT = "々"
VOICINGS = (
    *[("shi", "ji"), ("chi", "ji"), ("tsu", "zu"), ("fu", "bu"), ("sh", "j"), ("ch", "j")],
    *[("k", "g"), ("s", "z"), ("t", "d"), ("h", "b")],
)
VOICED_WEIGHT = 0.15
STEM_WEIGHT = 0.5
"""Unihan's kun readings are whole words, such as hiroi and sakaeru, where names use the stem."""

PERSON_WEIGHT = 2.0
LISTED_WEIGHT = 1.0
ROUNDS = 4
DICTIONARY_PRIOR = 1.5
"""How many names Unihan's readings of a character are worth."""
NEW_READING = 0.05
"""The chance, for each of its morae, of a reading that nothing has suggested."""
LONGEST_READING = 5
LEAST_FIT = 1e-5
"""A doubtful pair that the characters' readings make less likely than this is not a name."""
NEGLIGIBLE = 4e-4


def voiced(sound: str) -> str:
    """Rendaku: kawa becomes gawa inside a word."""
    for plain, changed in VOICINGS:
        if sound.startswith(plain):
            return changed + sound.removeprefix(plain)
    return sound


def _in_dictionary() -> Readings:
    found: Readings = defaultdict(lambda: defaultdict(float))
    for field in ("kJapaneseOn", "kJapaneseKun"):
        for character, values in han.readings(field).items():
            for reading in filter(None, (morae.of_latin(value.lower()) for value in values)):
                forms = [(reading, 1.0)]
                if field == "kJapaneseKun" and len(reading) > 1 and reading[-1][-1] in "iu":
                    forms.append((reading[:-1], STEM_WEIGHT))
                for form, weight in forms:
                    found[character][morae.sound(form)] += weight
                    found[character][voiced(morae.sound(form))] += weight * VOICED_WEIGHT
    return {character: normalised(weights) for character, weights in found.items()}


def _spelled_out(word: str) -> str:
    return "".join(word[at - 1] if letter == REPEAT else letter for at, letter in enumerate(word))


@cache
def _cuts(reading: Morae, count: int) -> list[tuple[tuple[str, float], ...]]:
    """Each way to share a reading among characters: sounds, with their chance if they are new."""
    starts = [at for at in range(1, len(reading)) if reading[at] not in (NASAL, DOUBLING)]
    cuts = []
    for inner in combinations(starts, count - 1):
        parts = [reading[start:end] for start, end in pairwise((0, *inner, len(reading)))]
        if max(map(len, parts)) <= LONGEST_READING:
            cuts.append(tuple((morae.sound(part), NEW_READING ** len(part)) for part in parts))
    return cuts


def _chances(word: str, reading: Morae, readings: Readings, novelty: float) -> list[float]:
    """The chance of each of `_cuts`."""
    tables = [readings.get(character, {}) for character in _spelled_out(word)]
    return [
        prod(
            table.get(sound, 0) + novelty * if_new
            for table, (sound, if_new) in zip(tables, cut, strict=True)
        )
        for cut in _cuts(reading, len(word))
    ]


def _fit(word: str, reading: Morae, readings: Readings, novelty: float = NEW_READING) -> float:
    return sum(_chances(word, reading, readings, novelty))


def _reestimated(names: Names, readings: Readings, dictionary: Readings) -> Readings:
    counts: Readings = defaultdict(lambda: defaultdict(float))
    for (word, reading), weight in names.items():
        # A character alone has readings, such as hitoshi, that it has nowhere else.
        if len(word) == 1:
            continue
        chances = _chances(word, reading, readings, NEW_READING)
        total = sum(chances)
        for cut, chance in zip(_cuts(reading, len(word)), chances, strict=True):
            if chance > total * NEGLIGIBLE:
                for character, (sound, _) in zip(_spelled_out(word), cut, strict=True):
                    counts[character][sound] += weight * chance / total
    return dictionary | {
        character: mixed(
            [(sum(seen.values()), seen), (DICTIONARY_PRIOR, dictionary.get(character, {}))]
        )
        for character, seen in counts.items()
    }


def _words_of_people(data: Path, readings: Readings) -> Iterator[tuple[str, Morae]]:
    """Full names, split and ordered as the readings so far find likeliest."""
    for words, native in examples.people(data, "kanji"):
        heard = list(map(morae.of_latin, words))
        if len(heard) != 2 or not all(heard):
            continue
        name = han.folded(morae.katakana("".join(native.split())))
        options = [
            (_fit(name[:at], first, readings) * _fit(name[at:], last, readings), at, first, last)
            for at in range(1, len(name))
            for first, last in (heard, heard[::-1])
        ]
        fit, at, first, last = max(options, default=(0, 0, (), ()))
        if fit >= LEAST_FIT**2:
            for word, reading in ((name[:at], first), (name[at:], last)):
                if japanese_names.written_form(word):
                    yield word, reading


def learned(data: Path) -> tuple[Names, Readings]:
    """The names with their counts, and P(sound | character)."""
    dictionary = _in_dictionary() | {
        kana: {sound: 1.0} for kana, sound in morae.single_kana().items()
    }
    names: Names = defaultdict(float)
    for source in (japanese_names.in_unidic(), japanese_names.in_wikidata(data)):
        for name in dict.fromkeys(source):
            names[name] += LISTED_WEIGHT
    readings = _reestimated(names, dictionary, dictionary)
    for name in dict.fromkeys(japanese_names.unconfirmed_in_wikidata(data)):
        if _fit(*name, readings, novelty=0) >= LEAST_FIT:
            names[name] += LISTED_WEIGHT
    for name in _words_of_people(data, readings):
        names[name] += PERSON_WEIGHT
    for _ in range(ROUNDS):
        readings = _reestimated(names, readings, dictionary)
    return dict(names), readings


def composed_chance(word: str, reading: Morae, readings: Readings) -> float:
    """The chance of the likeliest way in which a word's characters give this reading."""
    return max(_chances(word, reading, readings, novelty=0), default=0.0)
