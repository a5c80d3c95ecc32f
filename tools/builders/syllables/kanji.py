"""Japanese names in kanji: each character's readings, and whole words that those predict badly.

Expectation maximisation shares each name's reading out among its characters, starting from
Unihan's on and kun readings. It finds the name readings that Unihan lacks, and how common each is.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations, pairwise
from math import log, prod
from pathlib import Path

from tools.builders.syllables import examples, han, japanese_names, morae, unihan
from tools.builders.syllables.morae import DOUBLING, LANGUAGE, NASAL, Morae
from tools.builders.syllables.piece import Piece, Weights, heaviest, mixed, normalised

Names = dict[tuple[str, Morae], float]
Readings = dict[str, Weights]

REPEAT = "々"
JAPANESE_SETS = ("kJis0", "kJinmeiyoKanji", "kJoyoKanji")
VOICINGS = (
    *[("shi", "ji"), ("chi", "ji"), ("tsu", "zu"), ("fu", "bu"), ("sh", "j"), ("ch", "j")],
    *[("k", "g"), ("s", "z"), ("t", "d"), ("h", "b")],
)
VOICED_WEIGHT = 0.15
STEM_WEIGHT = 0.5
"""Unihan's kun readings are whole words, such as hiroi and sakaeru, where names use the stem."""

PERSON_WEIGHT = 1.0
LISTED_WEIGHT = 1.0
PLACE_WEIGHT = 0.1
ROUNDS = 4
DICTIONARY_PRIOR = 1.5
"""How many names Unihan's readings of a character are worth."""
NEW_READING = 0.01
"""The chance, for each of its morae, of a reading that nothing has suggested."""
LONGEST_READING = 5
LEAST_FIT = 1e-5
"""A doubtful pair that the characters' readings make less likely than this is not a name."""
COMPOSED_PRIOR = 1.0
"""How many names the characters' readings are worth, beside a word's own counts."""

MOST_READINGS = 24
RAREST_READING = 4e-4
WHOLE_WORDS = 32_000
LEAST_GAIN = 0.5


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
            if chance > total * RAREST_READING:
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


def _learn(data: Path) -> tuple[Names, Readings]:
    kana = {
        piece.written: {piece.sound: 1.0}
        for piece in morae.pieces()
        if len(piece.written) == 1 and not piece.written.isascii() and not piece.cost
    }
    dictionary = _in_dictionary() | kana
    names: Names = defaultdict(float)
    for source in (
        japanese_names.in_unidic(japanese_names.PERSONAL),
        japanese_names.in_wikidata(data),
    ):
        for name in dict.fromkeys(source):
            names[name] += LISTED_WEIGHT
    readings = _reestimated(names, dictionary, dictionary)
    for name in dict.fromkeys(japanese_names.unconfirmed_in_wikidata(data)):
        if _fit(*name, readings, novelty=0) >= LEAST_FIT:
            names[name] += LISTED_WEIGHT
    for name in _words_of_people(data, readings):
        names[name] += PERSON_WEIGHT
    places = (
        dict.fromkeys(japanese_names.in_unidic(japanese_names.PLACE), PLACE_WEIGHT)
        if PLACE_WEIGHT
        else {}
    )
    for _ in range(ROUNDS):
        readings = _reestimated(places | names, readings, dictionary)
    _cuts.cache_clear()
    in_japan = {han.folded(written) for name in JAPANESE_SETS for written in unihan.listed(name)}
    in_japan.update(character for word, _ in names for character in word)
    return names, {
        character: {
            sound: chance
            for sound, chance in heaviest(weights, MOST_READINGS).items()
            if chance >= RAREST_READING
        }
        if character not in kana
        else kana[character]
        for character, weights in readings.items()
        if character in in_japan
    }


def _whole_words(names: Names, readings: Readings) -> Iterator[Piece]:
    """The known words that gain most from a row of their own."""
    counts: Readings = defaultdict(lambda: defaultdict(float))
    composed: dict[tuple[str, str], float] = defaultdict(float)
    for (word, reading), weight in names.items():
        sound = morae.sound(reading)
        counts[word][sound] += weight
        chances = _chances(word, reading, readings, novelty=0) if REPEAT not in word else []
        composed[word, sound] = max([composed[word, sound], *chances])
    ranked = []
    for (word, sound), by_characters in composed.items():
        count, total = counts[word][sound], sum(counts[word].values())
        chance = (count + COMPOSED_PRIOR * by_characters) / (total + COMPOSED_PRIOR)
        gain = log(chance / max(by_characters, LEAST_FIT))
        if gain >= LEAST_GAIN:
            ranked.append((-gain * count, Piece(LANGUAGE, word, sound, -log(chance), whole=True)))
    return (piece for _, piece in sorted(ranked)[:WHOLE_WORDS])


def _repeats(names: Names, readings: Readings) -> Iterator[Piece]:
    """A piece cannot see its neighbour, so 々 is joined to each character that it follows."""
    repeated = {before for word, _ in names for before, mark in pairwise(word) if mark == REPEAT}
    for character in sorted(repeated & readings.keys()):
        for sound, chance in heaviest(readings[character], REPEATED_READINGS).items():
            for second in (sound, voiced(sound)):
                yield Piece(LANGUAGE, character + REPEAT, sound + second, -log(chance))


REPEATED_READINGS = 3


def pieces(data: Path) -> Iterator[Piece]:
    names, readings = _learn(data)
    for character, weights in readings.items():
        for sound, chance in weights.items():
            yield Piece(LANGUAGE, character, sound, -log(chance))
    yield from _repeats(names, readings)
    yield from _whole_words(names, readings)
