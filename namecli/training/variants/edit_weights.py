"""Fits the weights of the hashed edit features, by logistic regression with SGD and dropout."""

from collections.abc import Collection
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_variants.hybrid.rewrites import COMPARER
from namecli.training.pair_classifier import logistic
from namecli.training.variants.corpus import Variants, fold_of

_ROWS, _UNIT = 1 << 16, 48
"""The size of the hash table, and the stored byte that stands for a weight of 1."""
_EPOCHS, _RATE, _DROPOUT, _BATCH = 4, 0.04, 0.15, 256
_NEGATIVE_RATE = 0.3
"""The share of the negative examples that is sampled in each epoch."""
_FULL_WEIGHT = 6
"""The examples of a name with more variants than this are down-weighted."""


class EditExamples:
    """Names paired with their variants (positives) and with other candidates (negatives)."""

    def __init__(
        self, answers: Variants, name_types: NDArray[np.uint8], *sources: tuple[memoryview, Strings]
    ) -> None:
        """Each source is a ragged array (starts, texts) of candidates for each name."""
        proposed = [(starts, found.tolist()) for starts, found in sources]
        lists = []
        for i, (word, right) in enumerate(answers.items()):
            others = (texts[starts[i] : starts[i + 1]] for starts, texts in proposed)
            lists.append([text for text in dict.fromkeys(chain(right, *others)) if text != word])
        sizes = [*map(len, lists)]
        starts = np.cumsum([0, *sizes]).astype(np.uint32)
        texts = Strings(text for found in lists for text in found)
        compared = COMPARER.compare(Strings(answers), starts, texts)
        self._rows = core.edit_feature_rows(COMPARER, compared, name_types, _ROWS)
        counts = np.repeat([*map(len, answers.values())], sizes)
        self._labels = np.arange(len(texts)) - np.repeat(starts[:-1], sizes) < counts
        self._weights = np.minimum(1, np.sqrt(_FULL_WEIGHT / counts))
        # A fixed offset to the log-odds accounts for the name's number of variants and for the
        # negative sampling, so that the weights need explain only the edits.
        self._offsets = 0.8 * np.log(counts) - 4 - np.log(_NEGATIVE_RATE)
        self._folds = np.repeat([*map(fold_of, answers)], sizes)

    def fitted(self, folds: Collection[int]) -> NDArray[np.int8]:
        rng = np.random.default_rng(0)
        trainer = core.RowLearner(np.zeros(_ROWS, np.float32), 1, *self._rows)
        is_used = np.isin(self._folds, list(folds))
        for epoch in range(_EPOCHS):
            is_drawn = self._labels | (rng.random(len(is_used)) < _NEGATIVE_RATE)
            order = rng.permutation(np.flatnonzero(is_used & is_drawn)).astype(np.uint32)
            for first in range(0, len(order), _BATCH):
                batch = order[first : first + _BATCH]
                sums = np.asarray(trainer.sums(batch, _DROPOUT)) / (1 - _DROPOUT)
                errors = logistic(sums + self._offsets[batch]) - self._labels[batch]
                rate = _RATE * (1 - (epoch + first / len(order)) / _EPOCHS)
                trainer.descend((errors * self._weights[batch]).astype(np.float32), rate, False)
        return np.asarray(np.rint(_UNIT * np.asarray(trainer.table())).clip(-127, 127), np.int8)
