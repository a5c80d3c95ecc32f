"""Bhagat and Hovy's pronunciation method (section 3.1): a word's n-best pronunciations, and the
n-best spellings of each.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from namecli.name_variants.base import Method, Ranked, scored_by_distance
from namecli.name_variants.pool import Pool
from namecli.phonetics.pronunciation.model import Pronouncer, pronouncer_for
from namecli.store.models import Model

_PRONUNCIATIONS = 5
_SPELLINGS = 25


class Respelling(NamedTuple):
    weight: float
    """The log score of its best way through both decoders, each relative to its own best."""
    ways: int
    """How many pronunciations led to it."""


def respell(
    pronouncer: Pronouncer, words: Sequence[str], pronunciations: int, spellings: int
) -> list[dict[str, Respelling]]:
    heard = pronouncer.pronounce(list(words), pronunciations)
    sounds = list(dict.fromkeys(sound for options in heard for sound, _ in options))
    spelled = dict(zip(sounds, pronouncer.spell(sounds, spellings), strict=True))
    results = []
    for word, options in zip(words, heard, strict=True):
        found: dict[str, Respelling] = {}
        for sound, sound_score in options:
            for text, score in spelled[sound]:
                weight = sound_score - options[0][1] + score - spelled[sound][0][1]
                if text != word and len(text) > 1 and text.isalpha():
                    best, ways = found.get(text, (-inf, 0))
                    found[text] = Respelling(max(best, weight), ways + 1)
        results.append(found)
    return results


class Cascade(Method):
    """Ranks as the paper does: by edit distance, weight and ways, and last by the alphabet."""

    reference_use = "none"

    def __init__(self, listed: Pool, models: tuple[Model, ...]) -> None:
        self._pronouncer = pronouncer_for(models)

    def vary(self, words: Sequence[str], top: int) -> list[Ranked]:
        respelled = respell(self._pronouncer, words, _PRONUNCIATIONS, max(_SPELLINGS, top // 4))
        results = []
        for word, found in zip(words, respelled, strict=True):
            order = sorted(
                (Levenshtein.distance(word, text), -weight, -ways, text)
                for text, (weight, ways) in found.items()
            )
            results.append(scored_by_distance(word, ((text, d) for d, *_, text in order[:top])))
        return results
