"""Korean: Hangul, hanja and Latin spellings, with the Hangul syllable as the sound."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from math import prod
from pathlib import Path

from tools.builders.syllables import han, hangul, pinyin, unihan
from tools.builders.syllables.korean_spelling import learned, revised
from tools.builders.syllables.piece import (
    END,
    Piece,
    Weights,
    dotted,
    heaviest,
    kept_apart,
    normalised,
    pruned,
    reading_pieces,
    spelling_costs,
)
from tools.builders.syllables.wordlists import by_character, sections

LANGUAGE = "korean"
HANJA_COST = 0.25
SECOND_READING = 0.15
INITIAL_SOUND_COST = 0.5
NOT_REVISED_COST = 1.0
"""The least for reading one name syllable's Revised spelling as another's: jung as jeong. It is
below CLEAR_COST because that spelling is in fact the commoner."""
ESTABLISHED = 5.0
"""A syllable met this often is one that names really have."""
UNSEEN_COUNT = 0.02
UNSEEN_HANJA_COUNT = 0.5
UNSEEN_COST = 1.5
"""A syllable that no name or hanja has is more likely a wrong cut, or a foreign word."""
UNSEEN_SPELLINGS = 2
RAREST_USE = 0.003
"""A spelling expected less often than this among the counted names gets no row."""
RARE_FAMILY_SPELLING = 0.01
"""A spelling that the syllables give, and that is rarer than this, is left out."""
MOST_READINGS = 4
MAX_COST = 8.0


def _hanja() -> dict[str, Weights]:
    """Readings by representative. Unihan marks with E those that schools teach."""
    in_names = by_character(sections("korean")["readings"])
    official = {han.folded(written) for written in unihan.listed("kKoreanName")}
    found = {}
    for character, values in han.readings("kHangul").items():
        if character not in official and character not in han.standard_ranks():
            continue
        weights: Weights = {}
        for syllable, _, sources in (value.partition(":") for value in values):
            weight = 1.0 if set(sources) & set("EN") else SECOND_READING
            weights[syllable] = max(weight, weights.get(syllable, 0))
        weights |= dict.fromkeys(in_names.get(character, ()), 1.0)
        for syllable, weight in list(weights.items()):
            southern = hangul.at_word_start(syllable)
            weights[southern] = max(weight, weights.get(southern, 0))
        found[character] = weights
    return found


def families() -> Weights:
    return normalised(sections("korean_families")["shares"]["korea"])


def family_spellings(name: str, data: Path) -> Weights:
    if listed := sections("korean_families")["spellings"].get(name):
        return normalised(listed)
    choices = product(*(learned(data).spellings[syllable].items() for syllable in name))
    spellings = {
        "".join(written for written, _ in choice): prod(weight for _, weight in choice)
        for choice in choices
    }
    return normalised(
        {written: weight for written, weight in spellings.items() if weight >= RARE_FAMILY_SPELLING}
    )


def _family_uses(data: Path) -> dict[tuple[str, str], float]:
    """The North's and the South's form of a family name count as one: 리 is 이."""
    uses: dict[tuple[str, str], float] = defaultdict(float)
    for name, share in families().items():
        for written, weight in family_spellings(name, data).items():
            uses[written, hangul.at_word_start(name[0]) + name[1:]] += share * weight
    return uses


def family_shares(data: Path) -> Weights:
    found: Weights = defaultdict(float, families())
    for (written, _), share in _family_uses(data).items():
        found[written] += share
    for name, forms in sections("korean_families")["hanja"].items():
        for form, weight in normalised(forms).items():
            found[han.folded(form)] += families()[name] * weight
    return dict(found)


def _latin(data: Path, of_hanja: set[str]) -> Iterator[Piece]:
    spelling = learned(data)
    known = of_hanja | spelling.counts.keys()
    uses = {}
    for syllable, spellings in spelling.spellings.items():
        count = spelling.counts.get(syllable, 0)
        count += UNSEEN_HANJA_COUNT if syllable in of_hanja else UNSEEN_COUNT
        kept = spellings if syllable in known else heaviest(spellings, UNSEEN_SPELLINGS)
        for written, weight in kept.items():
            if count * weight >= RAREST_USE or written == revised(syllable):
                uses[written, syllable] = count * weight
    for (written, syllable), cost in spelling_costs(uses, pinyin.syllables()).items():
        unseen = 0 if syllable in known else UNSEEN_COST
        yield Piece(LANGUAGE, written, syllable + END, cost + unseen)


def _with_revised_first(pieces: list[Piece], data: Path) -> Iterator[Piece]:
    counts = learned(data).counts
    established = {revised(syllable) for syllable, count in counts.items() if count >= ESTABLISHED}
    for piece in pieces:
        if piece.written in established and piece.written != revised(piece.sound[0]):
            yield piece._replace(cost=max(piece.cost, NOT_REVISED_COST))
        else:
            yield piece


def pieces(data: Path) -> Iterator[Piece]:
    for syllable in hangul.common_syllables():
        yield Piece(LANGUAGE, syllable, syllable + END, 0.0)
        yield Piece(LANGUAGE, syllable, hangul.at_word_start(syllable) + END, INITIAL_SOUND_COST)
    hanja = _hanja()
    for character, readings in hanja.items():
        yield from reading_pieces(LANGUAGE, character, readings, HANJA_COST)
    of_hanja = {syllable for readings in hanja.values() for syllable in readings}
    as_family = (
        Piece(LANGUAGE, written, dotted(name), cost, whole=True)
        for (written, name), cost in spelling_costs(_family_uses(data), pinyin.syllables()).items()
    )
    latin = pruned(_latin(data, of_hanja), MOST_READINGS, MAX_COST)
    latin += pruned(as_family, MOST_READINGS, MAX_COST)
    yield from kept_apart(_with_revised_first(latin, data), pinyin.syllables())
