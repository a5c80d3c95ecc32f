"""The interface that every method of generating variants implements."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import ClassVar, Literal, TypeAlias

from namecli.name_variants.word_list import WordList
from namecli.store.models import Model

Ranked: TypeAlias = list[tuple[str, float]]
"""Spellings with their scores, best first. The scores are from 0 to 1."""


class Method(ABC):
    """Generates variants of single words in the letters a to z. It must be thread-safe."""

    reference_use: ClassVar[Literal["required", "optional", "none"]]

    @abstractmethod
    def __init__(self, listed: WordList, models: tuple[Model, ...]) -> None:
        """`listed` holds the words of the reference, and is empty if there is none."""

    @abstractmethod
    def vary(self, words: Sequence[str], top: int) -> list[Ranked]:
        """Returns at most `top` variants of each word. A word is never its own variant."""

    def romanized(self, word: str) -> str:
        """A better Latin spelling than letter-by-letter transliteration gives, or else the word."""
        return word


def scored_by_distance(word: str, found: Iterable[tuple[str, int]]) -> Ranked:
    """Scores ranked (variant, edit distance) pairs as 1 - distance / the longer length.

    Each score is capped at the one before it, so that sorting by score keeps the ranking.
    """
    found = list(found)
    scores = (1 - distance / max(len(word), len(variant)) for variant, distance in found)
    return list(zip((variant for variant, _ in found), accumulate(scores, min), strict=True))
