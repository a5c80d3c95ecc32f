"""The `edit` method: the words of the reference that are nearest by edit distance.

This is the baseline of Bhagat and Hovy (2007, section 4.2). Ties go to the more frequent word.
Where the paper breaks the remaining ties at random, the order of the list decides.
"""

from collections.abc import Sequence

from namecli.name_variants.base import Method, Ranked, scored_by_distance
from namecli.name_variants.word_list import WordList, nearest_among
from namecli.store.models import Model


class Edit(Method):
    reference_use = "required"

    def __init__(self, listed: WordList, models: tuple[Model, ...]) -> None:
        self._listed = listed

    def vary(self, words: Sequence[str], top: int) -> list[Ranked]:
        """Uses the index, and scans the list only for a word with too few close neighbours."""
        return [
            scored_by_distance(
                word, near if len(near) == top else nearest_among(word, self._listed.words, top)
            )
            for word, near in zip(words, self._listed.nearest(words, top), strict=True)
        ]
