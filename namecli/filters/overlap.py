"""Prefix filtering, the exact filter for scorers that count shared features.

A name that reaches the threshold shares at least some number m of a query's n features. It must
therefore have one of any n - m + 1 of them, so only the rarest n - m + 1 are looked up in the
inverted index.
"""

import numpy as np

from namecli._native.core import NONE, Strings
from namecli.arrays.pairs import Candidates
from namecli.filters.base import Filter
from namecli.runtime.errors import OptionError
from namecli.scorers.base import Scorer
from namecli.scorers.sets import SetScorer
from namecli.store.inverted_index import FeatureSets


class Overlap(Filter):
    def __init__(self, scorer: Scorer, name: str) -> None:
        super().__init__(scorer, name)
        if not isinstance(scorer, SetScorer) or not scorer.min_score:
            raise OptionError("--filter overlap needs --scorer fusion or digram, and a --min-score")
        self._sets = scorer

    def candidates(self, queries: Strings) -> Candidates:
        index = self._sets.index
        starts, features = map(np.asarray, index.sets_of(queries))
        sizes = np.diff(starts)
        query_of = np.repeat(np.arange(len(sizes)), sizes)
        known = features != NONE
        frequencies = np.zeros(len(features), np.uint32)
        frequencies[known] = index.frequencies[features[known]]
        rarest_first = features[np.lexsort((frequencies, query_of))]
        # A name first found through this feature scores highest if it has this feature, all the
        # more common ones, and no others. A feature is skipped if even that score is too low.
        most_shared = starts[query_of + 1] - np.arange(len(features))
        useful = (
            self._sets.coefficient(most_shared, most_shared + sizes[query_of])
            >= self.scorer.min_score
        )
        return index.candidates(
            FeatureSets(starts, np.where(useful, rarest_first, np.uint32(NONE)))
        )
