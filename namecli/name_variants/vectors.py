"""What the name scorer's model knows of words: their vectors, their use, and its verdicts."""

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


class Described(NamedTuple):
    texts: Strings
    records: memoryview
    packed_vectors: memoryview
    levels: NDArray[np.uint8]
    """How common each is as a given name and as a family name."""

    @property
    def vectors(self) -> NDArray[np.int8]:
        return np.asarray(self.packed_vectors).view(np.int8).reshape(-1, core.VECTOR_SIZE)

    def kinds(self) -> NDArray[np.uint8]:
        """Whether each is mostly a given name, mostly a family name, or unknown."""
        given, family = self.levels.T
        return np.where(given > family, _GIVEN, _FAMILY * (family > 0)).astype(np.uint8)


class Words:
    """A model of format 1 has no vectors, so it judges, and the shipped one does the rest."""

    def __init__(self, models: tuple[Model, ...]) -> None:
        self._judging = chosen_model(models)
        self._model = shipped_model(TYPE) if is_format1(self._judging) else self._judging
        with self._model.checking():
            self._opened = WordModel(self._model.data)

    def describe(self, texts: Strings) -> Described:
        with self._model.using():
            records, vectors, levels = core.encode_without_keys(self._opened.encoder, texts)
        return Described(texts, records, vectors, np.asarray(levels).reshape(-1, 2))

    def odds(
        self, words: Described, left: NDArray[np.uint32], right: NDArray[np.uint32]
    ) -> NDArray[np.float64]:
        """For each pair of positions, the log-odds that the words are spellings of one name."""
        with self._judging.using():
            if is_format1(self._judging):
                from namecli.legacy import model

                firsts = np.flatnonzero(np.diff(left, prepend=-1))
                pairs = Candidates(np.r_[firsts, len(left)].astype(np.uint32), right)
                lefts = words.texts.take(left[firsts])
                found = model.opened(self._judging).similarities(lefts, words.texts, pairs)
                return found.astype(np.float64)
            vocabulary = core.Vocabulary(words.texts, words.records, words.packed_vectors, b"")
            return np.array(self._opened.token_pairs.log_odds(vocabulary, left, right), np.float64)
