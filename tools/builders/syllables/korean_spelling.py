"""Learns how each Hangul syllable is spelled, and how common it is in given names.

A syllable's own counts are smoothed by its letters' spellings, which are counted over all
syllables. Only spellings that the letters can give are counted, so stage names and other
languages' transcriptions teach nothing.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import prod
from pathlib import Path

from tools.builders.syllables import examples, hangul, unihan
from tools.builders.syllables.piece import Weights, mixed, normalised
from tools.builders.syllables.wordlists import sections

Slot = tuple[str, str, str]
"""A letter's table in lists/korean.txt, the letter, and the context of its spelling."""

GIVEN_SYLLABLES = 2
VARIANT_WEIGHT = 0.3
"""Wikidata lists each spelling of a name once, however rare it is."""
LETTER_PRIOR = 60.0
SYLLABLE_PRIOR = 20.0
"""How many counted uses the first guesses, and then the letters' spellings, are worth."""
RAREST_SPELLING = 2e-5


@dataclass(frozen=True)
class Spelling:
    spellings: dict[str, Weights]
    """P(spelling | syllable)."""
    given_names: Weights
    """The given names that were met, with their counts."""
    counts: Weights
    """How often each syllable was met in them."""


def _slots(syllable: str) -> list[Slot]:
    initial, vowel, final = hangul.letters(syllable)
    return [
        ("initials", initial, ""),
        ("vowels", vowel, "closed" if final else "open"),
        ("finals", final, ""),
    ]


def _first_guess(slot: Slot) -> Weights:
    table, letter, _ = slot
    return normalised(sections("korean")[table].get(letter, {}))


def revised(syllable: str) -> str:
    return "".join(next(iter(_first_guess(slot)), "") for slot in _slots(syllable))


@cache
def _analyses(syllable: str) -> dict[str, tuple[str, ...]]:
    """Each spelling that the letters can give, cut in its likeliest way."""
    choices = product(*(_first_guess(slot).items() for slot in _slots(syllable)))
    ranked = sorted(choices, key=lambda choice: prod(weight for _, weight in choice))
    cuts = (tuple(part for part, _ in choice) for choice in ranked)
    return {"".join(cut): cut for cut in cuts}


def _can_spell(syllable: str, written: str) -> bool:
    customary = sections("korean")["syllables"].get(syllable, {})
    return written in customary or written in _analyses(syllable)


def _aligned(given: str, words: list[str]) -> list[tuple[str, str]]:
    """The syllables with their spellings, or nothing unless exactly one cut fits."""
    cuts = [words]
    if len(words) == 1 and len(given) == GIVEN_SYLLABLES:
        cuts = [[words[0][:at], words[0][at:]] for at in range(1, len(words[0]))]
    fitting = [cut for cut in cuts if len(cut) == len(given) and all(map(_can_spell, given, cut))]
    return list(zip(given, fitting[0], strict=True)) if len(fitting) == 1 else []


def _given_names(data: Path) -> Iterator[tuple[str, list[str], float]]:
    families = sections("korean_families")["shares"]["korea"]
    korean = {value[0] for values in unihan.readings("kHangul").values() for value in values}
    for words, native in examples.people(data, "hangul"):
        name = native.replace(" ", "")
        if hangul.is_hangul(name) and name[0] in families and _aligned(name[1:], words[1:]):
            korean.update(name)
            yield name[1:], words[1:], 1.0
    for names in examples.variant_groups(data):
        spellings = [examples.latin_words(name) for name in names if examples.LATIN.fullmatch(name)]
        # A hyphen or a space tells Korean names from most foreign ones, and their syllables tell
        # them from Chinese ones.
        if any(len(words) == GIVEN_SYLLABLES for words in spellings):
            for given in names:
                if len(given) == GIVEN_SYLLABLES and korean.issuperset(given):
                    for words in spellings:
                        yield given, words, VARIANT_WEIGHT


def _letter_spellings(seen: dict[str, Weights]) -> dict[Slot, Weights]:
    counted: dict[Slot, Weights] = defaultdict(lambda: defaultdict(float))
    for syllable, spellings in seen.items():
        customary = sections("korean")["syllables"].get(syllable, {})
        for written, count in spellings.items():
            if written not in customary:
                for slot, part in zip(_slots(syllable), _analyses(syllable)[written], strict=True):
                    counted[slot][part] += count
    slots = {slot for syllable in hangul.common_syllables() for slot in _slots(syllable)}
    return {
        slot: mixed(
            [(LETTER_PRIOR, _first_guess(slot)), (sum(counted[slot].values()), counted[slot])]
        )
        for slot in sorted(slots)
    }


def _by_letters(syllable: str, letters: dict[Slot, Weights]) -> Weights:
    spellings: Weights = defaultdict(float)
    for choice in product(*(letters[slot].items() for slot in _slots(syllable))):
        spellings["".join(part for part, _ in choice)] += prod(weight for _, weight in choice)
    customary = sections("korean")["syllables"].get(syllable, {})
    share = sum(customary.values())
    return mixed([(1 - share, spellings), (share, customary)])


@cache
def learned(data: Path) -> Spelling:
    seen: dict[str, Weights] = defaultdict(lambda: defaultdict(float))
    given_names: Weights = defaultdict(float)
    for given, words, weight in _given_names(data):
        if pairs := _aligned(given, words):
            given_names[given] += weight
            for syllable, written in pairs:
                seen[syllable][written] += weight
    counts = {syllable: sum(spellings.values()) for syllable, spellings in seen.items()}
    letters = _letter_spellings(seen)
    spellings = {}
    for syllable in hangul.common_syllables():
        smoothed = mixed(
            [
                (SYLLABLE_PRIOR, _by_letters(syllable, letters)),
                (counts.get(syllable, 0), seen.get(syllable, {})),
            ]
        )
        spellings[syllable] = {
            written: weight for written, weight in smoothed.items() if weight >= RAREST_SPELLING
        }
    return Spelling(spellings, dict(given_names), counts)
