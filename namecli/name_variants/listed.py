"""Bhagat and Hovy's two methods that look a word up in a list (sections 3.2 and 4.2).

Both rank by edit distance, then by frequency. Where the paper breaks the remaining ties at
random, the list's order decides.
"""

from collections.abc import Sequence

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from namecli.name_variants.base import Method, Ranked, scored_by_distance
from namecli.name_variants.pool import Bins, Pool
from namecli.phonetics.keys.soundex import soundex
from namecli.store.models import Model


def nearest_among(word: str, choices: Sequence[str], limit: int) -> list[tuple[str, int]]:
    """Other words with their distances, nearest first, ties in the order given."""
    found = process.extract(word, choices, scorer=Levenshtein.distance, limit=limit + 1)
    return [(choice, int(distance)) for choice, distance, _ in found if distance][:limit]


class ListSoundex(Method):
    reference_use = "required"

    def __init__(self, listed: Pool, models: tuple[Model, ...]) -> None:
        self._bins = Bins(listed.words, soundex)

    def vary(self, words: Sequence[str], top: int) -> list[Ranked]:
        return [scored_by_distance(w, nearest_among(w, self._bins.of(w), top)) for w in words]


class Edit(Method):
    reference_use = "required"

    def __init__(self, listed: Pool, models: tuple[Model, ...]) -> None:
        self._listed = listed

    def vary(self, words: Sequence[str], top: int) -> list[Ranked]:
        """The index answers for most words. One with too few close neighbours scans the list."""
        return [
            scored_by_distance(
                word, near if len(near) == top else nearest_among(word, self._listed.words, top)
            )
            for word, near in zip(words, self._listed.nearest(words, top), strict=True)
        ]
