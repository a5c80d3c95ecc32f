"""Words in use, to be looked up by their letters or by their nearness to a vector."""

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_variants.vectors import Described, Words

_LEAST_DOT = round(0.4 * core.VECTOR_NORM**2)


class Lexicon:
    def __init__(self, texts: Strings, words: Words) -> None:
        self.texts = texts
        self._positions = core.TextIndex(texts)
        self._index = core.VectorIndex(words.describe(texts).packed_vectors)

    def positions(self, texts: Strings) -> NDArray[np.int32]:
        """-1 for a word that it lacks."""
        return np.asarray(self._positions.positions(texts)).view(np.int32)

    def nearest(self, words: Described, count: int) -> tuple[memoryview, Strings]:
        """Each word's neighbours, among which it may be itself: (starts, texts)."""
        starts, found = self._index.nearest(words.packed_vectors, count + 1, _LEAST_DOT)
        return starts, self.texts.take(found)
