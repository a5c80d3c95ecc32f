"""What every method provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import ClassVar, Literal, TypeAlias

from namecli.name_variants.pool import Pool
from namecli.store.models import Model

Ranked: TypeAlias = list[tuple[str, float]]
"""Spellings, best first, with scores from 0 to 1 that never rise."""


class Method(ABC):
    """Varies single words of the letters a to z. Several threads may call it at once."""

    reference_use: ClassVar[Literal["required", "optional", "none"]]

    @abstractmethod
    def __init__(self, listed: Pool, models: tuple[Model, ...]) -> None:
        """`listed` holds the words of the reference, and is empty if there is none."""

    @abstractmethod
    def vary(self, words: Sequence[str], top: int) -> list[Ranked]:
        """At most `top` variants of each word, which is not among them."""

    def romanized(self, word: str) -> str:
        """The word, or a better Latin spelling of it than letter by letter gives."""
        return word


def scored_by_distance(word: str, found: Iterable[tuple[str, int]]) -> Ranked:
    """1 - distance / the longer length, but never more than the variant before it scored."""
    found = list(found)
    scores = (1 - distance / max(len(word), len(variant)) for variant, distance in found)
    return list(zip((variant for variant, _ in found), accumulate(scores, min), strict=True))
