"""The names of South-East Asia's Chinese: Hokkien, with Teochew and Hakka.

Unihan has no such readings. Those of the common characters are listed, and the rest follow by
analogy: characters that agree in Mandarin and in Cantonese mostly agree in Hokkien. Families mix
dialects within one name, so the Mandarin and Cantonese readings are here too, at a cost.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

from tools.builders.syllables import cantonese, han, pinyin
from tools.builders.syllables.piece import (
    Piece,
    Weights,
    heaviest,
    kept_apart,
    mixed,
    normalised,
    pruned,
    reading_pieces,
    spelling_costs,
    spelling_piece,
)
from tools.builders.syllables.wordlists import by_character, sections, spelled

Clue = tuple[str, ...]

LANGUAGE = "hokkien"
SYLLABLE = re.compile("(ng(?=.)|m(?=.)|ch|[bpfvtlgkhsj]|n(?!g)|)(.+)")
DIALECT_SHARES = {"hokkien": 1.0, "teochew": 0.4, "hakka": 0.2}
BORROWED_SHARE = 0.1
"""Of a reading from Mandarin or Cantonese, beside Hokkien's 1."""
BASE_COST = cantonese.BASE_COST
GUESSES = 2
MOST_SOUNDS = 4
MOST_GUESSED_SOUNDS = 3
RAREST_SYLLABLE = 1e-5
MOST_READINGS = 3
MAX_COST = 5.0


def parts(sound: str) -> tuple[str, str]:
    match = SYLLABLE.fullmatch(sound)
    if not match:
        raise ValueError(f"{sound} is not a Hokkien syllable")
    return match[1], match[2]


def _neighbours(character: str) -> tuple[str, str]:
    """The usual Mandarin and Cantonese sounds."""
    [in_mandarin] = heaviest(pinyin.readings()[character], 1)
    [in_cantonese] = heaviest(cantonese.readings()[character], 1)
    return in_mandarin, in_cantonese


def _clues(character: str) -> tuple[list[Clue], list[Clue]]:
    """What foretells the initial, and what the final, from the most telling to the least."""
    in_mandarin, in_cantonese = _neighbours(character)
    mandarin_initial, mandarin_final = pinyin.parts(in_mandarin)
    initial, final = cantonese.parts(in_cantonese)
    return (
        [("initial", in_mandarin, in_cantonese), ("initials", mandarin_initial, initial)],
        [
            ("final", in_mandarin, in_cantonese),
            ("finals", mandarin_final, final),
            ("cantonese final", final),
        ],
    )


def _correspondences(listed: dict[str, list[str]]) -> dict[Clue, Counter[str]]:
    seen: dict[Clue, Counter[str]] = defaultdict(Counter)
    for character, sounds in listed.items():
        for sound in sounds:
            for clues, part in zip(_clues(character), parts(sound), strict=True):
                for clue in clues:
                    seen[clue][part] += 1
    return dict(seen)


def _by_analogy(character: str, seen: dict[Clue, Counter[str]]) -> Weights:
    initials, finals = (
        normalised(next((seen[clue] for clue in clues if clue in seen), {}))
        for clues in _clues(character)
    )
    guesses = {
        initial + final: initial_weight * final_weight
        for initial, initial_weight in initials.items()
        for final, final_weight in finals.items()
    }
    return heaviest(guesses, GUESSES)


def _borrowed(character: str) -> Iterator[Weights]:
    in_mandarin, in_cantonese = _neighbours(character)
    yield spelled("hokkien", "mandarin", in_mandarin, *pinyin.parts(in_mandarin))
    yield spelled("hokkien", "cantonese", in_cantonese, *cantonese.parts(in_cantonese))


@cache
def readings() -> dict[str, Weights]:
    listed = {
        dialect: {
            han.folded(character): sounds
            for character, sounds in by_character(sections("hokkien")[dialect]).items()
        }
        for dialect in DIALECT_SHARES
    }
    seen = _correspondences(listed["hokkien"])
    found = {}
    for character in cantonese.readings():
        if character not in pinyin.readings():
            continue
        strata = [
            (share, dict.fromkeys(listed[dialect].get(character, ()), 1.0))
            for dialect, share in DIALECT_SHARES.items()
        ]
        if character not in listed["hokkien"]:
            strata.append((DIALECT_SHARES["hokkien"], _by_analogy(character, seen)))
        strata += [(BORROWED_SHARE, sounds) for sounds in _borrowed(character)]
        if character in han.character_shares():
            most = MOST_SOUNDS if character in listed["hokkien"] else MOST_GUESSED_SOUNDS
            found[character] = heaviest(mixed(strata), most)
        else:
            found[character] = heaviest(mixed(strata), 1)
    return found


@cache
def spellings(sound: str) -> Weights:
    return spelled("hokkien", "straits", sound, *parts(sound))


def character_spellings(character: str) -> Weights:
    sounds = readings().get(character, {})
    return mixed((weight, spellings(sound)) for sound, weight in sounds.items())


def _latin() -> Iterator[Piece]:
    uses: dict[tuple[str, str], float] = defaultdict(float)
    for character, sounds in readings().items():
        share = han.character_shares().get(character, RAREST_SYLLABLE)
        for sound, sound_weight in sounds.items():
            for written, weight in spellings(sound).items():
                uses[written, sound] += share * sound_weight * weight
    for (written, sound), cost in spelling_costs(uses, pinyin.syllables()).items():
        yield spelling_piece(LANGUAGE, written, sound, BASE_COST + cost)


def pieces() -> Iterator[Piece]:
    for character, sounds in readings().items():
        yield from reading_pieces(LANGUAGE, character, sounds, BASE_COST)
    yield from kept_apart(pruned(_latin(), MOST_READINGS, MAX_COST), pinyin.syllables())
