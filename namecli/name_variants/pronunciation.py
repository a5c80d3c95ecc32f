"""The `pronunciation` method of Bhagat and Hovy (2007, section 3.1).

It decodes the n best pronunciations of a word, and then the n best spellings of each pronunciation.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from namecli.name_variants.base import Method, Ranked, scored_by_distance
from namecli.name_variants.word_list import WordList
from namecli.phonetics.pronunciation.model import Pronouncer, pronouncer_for
from namecli.store.models import Model

_PRONUNCIATIONS = 5
_SPELLINGS = 25


class Respelling(NamedTuple):
    weight: float
    """The log probability of its best path through both decoders, relative to the best of each."""
    paths: int
    """How many pronunciations led to it."""


def respell(
    pronouncer: Pronouncer, words: Sequence[str], pronunciations: int, spellings: int
) -> list[dict[str, Respelling]]:
    """For each word, the other spellings of its likeliest pronunciations."""
    pronounced = pronouncer.pronounce(list(words), pronunciations)
    sounds = list(dict.fromkeys(sound for options in pronounced for sound, _ in options))
    spelled = dict(zip(sounds, pronouncer.spell(sounds, spellings), strict=True))
    results = []
    for word, options in zip(words, pronounced, strict=True):
        found: dict[str, Respelling] = {}
        for sound, sound_score in options:
            for text, score in spelled[sound]:
                weight = sound_score - options[0][1] + score - spelled[sound][0][1]
                if text != word and len(text) > 1 and text.isalpha():
                    best, paths = found.get(text, (-inf, 0))
                    found[text] = Respelling(max(best, weight), paths + 1)
        results.append(found)
    return results


class Pronunciation(Method):
    """Ranks as the paper does: by edit distance, weight, paths, and then alphabetically."""

    reference_use = "none"

    def __init__(self, listed: WordList, models: tuple[Model, ...]) -> None:
        self._pronouncer = pronouncer_for(models)

    def vary(self, words: Sequence[str], top: int) -> list[Ranked]:
        respelled = respell(self._pronouncer, words, _PRONUNCIATIONS, max(_SPELLINGS, top // 4))
        results = []
        for word, found in zip(words, respelled, strict=True):
            order = sorted(
                (Levenshtein.distance(word, text), -weight, -paths, text)
                for text, (weight, paths) in found.items()
            )
            results.append(scored_by_distance(word, ((text, d) for d, *_, text in order[:top])))
        return results
