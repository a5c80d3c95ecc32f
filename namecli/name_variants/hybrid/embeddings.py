"""What the hybrid method takes from the name model, and nearest-neighbour search with it.

It takes the subword embeddings, the term frequencies and the token-pair classifier.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates
from namecli.name_model.embeddings import WordModel
from namecli.name_model.model import TYPE, chosen_model, is_format1
from namecli.store.models import Model, shipped_model

_GIVEN, _FAMILY = 1, 2
_LEAST_DOT = round(0.4 * core.VECTOR_NORM**2)
"""A neighbour needs a cosine of at least 0.4."""


class Encoded(NamedTuple):
    """Words as the name model encodes them."""

    texts: Strings
    records: memoryview
    packed_embeddings: memoryview
    levels: NDArray[np.uint8]
    """For each word, its term frequency as a given name and as a family name, on a log scale."""

    @property
    def embeddings(self) -> NDArray[np.int8]:
        return np.asarray(self.packed_embeddings).view(np.int8).reshape(-1, core.VECTOR_SIZE)

    def name_types(self) -> NDArray[np.uint8]:
        """For each word: 1 if it is mostly a given name, 2 if a family name, and 0 if unknown."""
        given, family = self.levels.T
        return np.where(given > family, _GIVEN, _FAMILY * (family > 0)).astype(np.uint8)


class Embedder:
    """Encodes words, and classifies pairs of them, with the user's name model or the shipped one.

    A model of format 1 has no embeddings. It still classifies the pairs, and the shipped model
    encodes the words.
    """

    def __init__(self, models: tuple[Model, ...]) -> None:
        self._classifying = chosen_model(models)
        self._model = shipped_model(TYPE) if is_format1(self._classifying) else self._classifying
        with self._model.checking():
            self._opened = WordModel(self._model.data)

    def encode(self, texts: Strings) -> Encoded:
        with self._model.using():
            records, embeddings, levels = core.encode_without_keys(self._opened.encoder, texts)
        return Encoded(texts, records, embeddings, np.asarray(levels).reshape(-1, 2))

    def log_odds(
        self, words: Encoded, left: NDArray[np.uint32], right: NDArray[np.uint32]
    ) -> NDArray[np.float64]:
        """For each pair of positions, the log-odds that the words are spellings of one name."""
        with self._classifying.using():
            if is_format1(self._classifying):
                from namecli.legacy import model

                firsts = np.flatnonzero(np.diff(left, prepend=-1))
                pairs = Candidates(np.r_[firsts, len(left)].astype(np.uint32), right)
                lefts = words.texts.take(left[firsts])
                found = model.opened(self._classifying).similarities(lefts, words.texts, pairs)
                return found.astype(np.float64)
            vocabulary = core.Vocabulary(words.texts, words.records, words.packed_embeddings, b"")
            return np.array(self._opened.token_pairs.log_odds(vocabulary, left, right), np.float64)


class WordIndex:
    """A list of words that can be searched by exact text, or by the nearest embedding."""

    def __init__(self, texts: Strings, embedder: Embedder) -> None:
        self.texts = texts
        self._positions = core.TextIndex(texts)
        self._index = core.VectorIndex(embedder.encode(texts).packed_embeddings)

    def positions(self, texts: Strings) -> NDArray[np.int32]:
        """The position of each text in the list, or -1."""
        return np.asarray(self._positions.positions(texts)).view(np.int32)

    def nearest(self, words: Encoded, count: int) -> tuple[memoryview, Strings]:
        """Each word's nearest neighbours, as (starts, texts). They may include the word itself."""
        starts, found = self._index.nearest(words.packed_embeddings, count + 1, _LEAST_DOT)
        return starts, self.texts.take(found)
