"""Smoothed term frequencies: a kernel density estimate over the word embeddings.

Mahmoudi and Saburinezhad are both rare by count. But the first resembles a great many names and the
second resembles none, so agreement on the second says more.

A training name would raise the frequency of its own words. The pair classifier is therefore trained
on out-of-fold features: each fold uses a table that leaves that fold's names out.
"""

import zlib
from collections import Counter
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array, vstack

from namecli._native.core import Strings
from namecli.name_model.embeddings import WordModel
from tools.builders.scorer.letters import words_of
from tools.builders.scorer.organisation_frequencies import TOP_LEVEL
from tools.data import AliasSet, rows

FOLDS = 4
_LEAST_COSINE = 0.7
_STEPS_PER_DOUBLING = 1.5
_LEAST_LEVEL = 2

# The weight of a notable person's name. An author's or a sanctioned person's has the weight 1.
_NOTABLE = 0.15
_WORDS_AT_ONCE = 2000


def fold_of(name: str) -> int:
    return zlib.adler32(name.encode()) % 1009 % FOLDS


def _counts(names: list[str]) -> Counter[str]:
    return Counter(word for name in names for word in set(words_of(name)) if len(word) > 1)


class SmoothedFrequencies:
    def __init__(self, data: Path, model: WordModel) -> None:
        sources = (AliasSet.read(data / name).part(fitted=True) for name in ("dblp", "ofac"))
        self._names = [name for source in sources for name in source.names]
        notable = _counts(sorted({row[1] for row in rows(data / "scripts" / "train-names.csv")}))
        self._others = Counter({word: _NOTABLE * n for word, n in notable.items() if n > 2})
        self._counted = sorted({*_counts(self._names), *self._others})
        spelled = (row[1] for row in rows(data / "scripts" / "train-words.csv"))
        self._words = sorted({*self._counted, *(w for text in spelled for w in words_of(text))})
        self._nearness = self._kernel(model)

    def _kernel(self, model: WordModel) -> csr_array:
        """The kernel of each word with each counted one: 0 at the least cosine, and 1 at 1."""
        words, counted = (model.vectors(Strings(each)) for each in (self._words, self._counted))
        blocks = []
        for first in range(0, len(words), _WORDS_AT_ONCE):
            cosines = words[first : first + _WORDS_AT_ONCE] @ counted.T
            near = np.divmod(np.flatnonzero(cosines > _LEAST_COSINE), len(counted))
            values = ((cosines[near] - _LEAST_COSINE) / (1 - _LEAST_COSINE)) ** 2
            blocks.append(csr_array((values, near), shape=cosines.shape))
        return csr_array(vstack(blocks))

    def levels(self, left_out: int | None = None) -> dict[str, int]:
        kept = [name for name in self._names if fold_of(name) != left_out]
        counts, scale = _counts(kept), len(self._names) / len(kept)
        density = self._nearness @ np.array(
            [scale * counts[w] + self._others[w] for w in self._counted]
        )
        levels = np.minimum(np.rint(_STEPS_PER_DOUBLING * np.log2(1 + density)), TOP_LEVEL)
        found = zip(self._words, levels.astype(int).tolist(), strict=True)
        return {word: level for word, level in found if level >= _LEAST_LEVEL}
