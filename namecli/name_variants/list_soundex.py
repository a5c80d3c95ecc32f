"""The `list-soundex` method: the words of the reference that have the same Soundex code.

As in Bhagat and Hovy (2007, section 3.2), they are ranked by edit distance, then by frequency.
Where the paper breaks the remaining ties at random, the order of the list decides.
"""

from collections.abc import Sequence

from namecli.name_variants.base import Method, Ranked, scored_by_distance
from namecli.name_variants.word_list import KeyIndex, WordList, nearest_among
from namecli.phonetics.keys.soundex import soundex
from namecli.store.models import Model


class ListSoundex(Method):
    reference_use = "required"

    def __init__(self, listed: WordList, models: tuple[Model, ...]) -> None:
        self._by_code = KeyIndex(listed.words, soundex)

    def vary(self, words: Sequence[str], top: int) -> list[Ranked]:
        return [scored_by_distance(w, nearest_among(w, self._by_code.of(w), top)) for w in words]
