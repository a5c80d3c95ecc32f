"""Fits a weight to each feature of a change, to tell a name's variants from other candidates."""

from collections.abc import Collection
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_variants.rewrites import COMPARER
from namecli.training.pair_classifier import logistic
from namecli.training.variants_corpus import Variants, fold_of

_ROWS, _UNIT = 1 << 16, 48
_EPOCHS, _RATE, _DROPOUT, _BATCH = 4, 0.04, 0.15, 256
_WRONG_SHARE = 0.3
"""Of the candidates that are no variant, so many are drawn for each epoch."""
_FULL_WEIGHT = 6
"""Beyond so many variants, each weighs less."""


class HabitExamples:
    def __init__(
        self, answers: Variants, kinds: NDArray[np.uint8], *sources: tuple[memoryview, Strings]
    ) -> None:
        """Each source gives where each name's candidates start, and the candidates."""
        offered = [(starts, found.tolist()) for starts, found in sources]
        lists = []
        for i, (word, right) in enumerate(answers.items()):
            others = (texts[starts[i] : starts[i + 1]] for starts, texts in offered)
            lists.append([text for text in dict.fromkeys(chain(right, *others)) if text != word])
        sizes = [*map(len, lists)]
        starts = np.cumsum([0, *sizes]).astype(np.uint32)
        texts = Strings(text for found in lists for text in found)
        compared = COMPARER.compare(Strings(answers), starts, texts)
        self._rows = core.edit_feature_rows(COMPARER, compared, kinds, _ROWS)
        counts = np.repeat([*map(len, answers.values())], sizes)
        self._labels = np.arange(len(texts)) - np.repeat(starts[:-1], sizes) < counts
        self._weights = np.minimum(1, np.sqrt(_FULL_WEIGHT / counts))
        # How many variants a name has is no property of their changes.
        self._offsets = 0.8 * np.log(counts) - 4 - np.log(_WRONG_SHARE)
        self._folds = np.repeat([*map(fold_of, answers)], sizes)

    def fitted(self, folds: Collection[int]) -> NDArray[np.int8]:
        rng = np.random.default_rng(0)
        learner = core.RowLearner(np.zeros(_ROWS, np.float32), 1, *self._rows)
        is_used = np.isin(self._folds, list(folds))
        for epoch in range(_EPOCHS):
            is_drawn = self._labels | (rng.random(len(is_used)) < _WRONG_SHARE)
            order = rng.permutation(np.flatnonzero(is_used & is_drawn)).astype(np.uint32)
            for first in range(0, len(order), _BATCH):
                batch = order[first : first + _BATCH]
                sums = np.asarray(learner.sums(batch, _DROPOUT)) / (1 - _DROPOUT)
                errors = logistic(sums + self._offsets[batch]) - self._labels[batch]
                rate = _RATE * (1 - (epoch + first / len(order)) / _EPOCHS)
                learner.descend((errors * self._weights[batch]).astype(np.float32), rate, False)
        return np.asarray(np.rint(_UNIT * np.asarray(learner.table())).clip(-127, 127), np.int8)
