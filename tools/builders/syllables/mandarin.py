"""Mandarin: characters, and all spellings of its syllables, with pinyin as the sound."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from tools.builders.syllables import cantonese, han, hangul, hokkien, pinyin
from tools.builders.syllables.piece import (
    CLEAR_COST,
    END,
    Piece,
    Weights,
    normalised,
    pruned,
    reading_pieces,
    spelling_costs,
    spelling_piece,
)

LANGUAGE = "mandarin"
SYSTEM_SHARES = {"pinyin": 0.8, "wade": 0.13, "customary": 0.04, "tongyong": 0.01, "postal": 0.002}
DIALECT_SHARE = 0.03
"""Of Chinese names in Latin letters, those spelled from Cantonese, and again from Hokkien."""
DIALECT_COST = 1.25
"""One person seldom has both a Mandarin spelling and one from a dialect."""
HANGUL_COST = 1.5
"""Most names in Hangul are Korean."""
RAREST_SYLLABLE = 1e-5
MOST_READINGS = 5
MAX_COST = 6.5
MAX_DIALECT_COST = 5.5


def _syllable_shares() -> Weights:
    shares = dict.fromkeys(sorted(pinyin.syllables()), RAREST_SYLLABLE)
    for character, share in han.character_shares().items():
        for sound, weight in normalised(pinyin.readings().get(character, {})).items():
            shares[sound] += share * weight
    return shares


def _uses(systems: Weights) -> dict[tuple[str, str], float]:
    uses: dict[tuple[str, str], float] = defaultdict(float)
    for sound, share in _syllable_shares().items():
        for system, system_share in systems.items():
            for written, weight in pinyin.spellings(sound, system).items():
                uses[written, sound] += share * system_share * weight
    return uses


def _dialect_uses(spell: Callable[[str], Weights]) -> Iterator[tuple[tuple[str, str], float]]:
    """A dialect's spellings reach Mandarin's sounds through the characters that have both."""
    for character, share in han.character_shares().items():
        spellings = spell(character)
        for sound, weight in normalised(pinyin.readings().get(character, {})).items():
            for written, spelling_weight in spellings.items():
                yield (written, sound), DIALECT_SHARE * share * weight * spelling_weight


def _latin() -> Iterator[Piece]:
    uses = _uses(SYSTEM_SHARES)
    of_mandarin = spelling_costs(uses)
    for spell in (cantonese.character_spellings, hokkien.character_spellings):
        for pair, weight in _dialect_uses(spell):
            uses[pair] += weight
    for (written, sound), with_dialects in spelling_costs(uses).items():
        floor = CLEAR_COST if pinyin.is_plain(written) else 0.0
        as_dialect = max(with_dialects, floor) + DIALECT_COST
        if written == sound:
            yield Piece(LANGUAGE, written, sound + END, 0.0)
        elif written in pinyin.spellings(sound, "pinyin"):
            yield Piece(LANGUAGE, written, sound + END, floor)
        elif (written, sound) in of_mandarin:
            cost = min(max(of_mandarin[written, sound], floor), as_dialect)
            yield Piece(LANGUAGE, written, sound + END, cost)
        elif as_dialect <= MAX_DIALECT_COST:
            yield spelling_piece(LANGUAGE, written, sound, as_dialect)


def _other_scripts() -> Iterator[Piece]:
    for (written, sound), cost in spelling_costs(_uses({"palladius": 1.0})).items():
        yield Piece(LANGUAGE, written, sound + END, cost)
    for (letters, sound), cost in spelling_costs(_uses({"hangul": 1.0})).items():
        yield Piece(LANGUAGE, hangul.with_initial(letters), sound + END, cost + HANGUL_COST)


def pieces() -> Iterator[Piece]:
    for character, readings in pinyin.readings().items():
        yield from reading_pieces(LANGUAGE, character, readings, 0.0)
    yield from pruned([*_latin(), *_other_scripts()], MOST_READINGS, MAX_COST)
