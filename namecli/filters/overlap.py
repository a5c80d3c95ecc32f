"""The prefix filter for scorers that count shared features.

A name that reaches the threshold shares at least some number m of a query's n features. It must
then hold one of any n - m + 1 of them, so only the rarest n - m + 1 are looked up.
"""

import numpy as np

from namecli._native.core import NONE, Strings
from namecli.arrays.pairs import Candidates
from namecli.filters.base import Filter
from namecli.runtime.errors import OptionError
from namecli.scorers.base import Scorer
from namecli.scorers.sets import SetScorer
from namecli.store.features import FeatureSets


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
        owners = np.repeat(np.arange(len(sizes)), sizes)
        known = features != NONE
        frequencies = np.zeros(len(features), np.uint32)
        frequencies[known] = index.frequencies[features[known]]
        rarest_first = features[np.lexsort((frequencies, owners))]
        # At best, a name found through this feature has all the later ones and nothing else.
        at_best = starts[owners + 1] - np.arange(len(features))
        useful = self._sets.coefficient(at_best, at_best + sizes[owners]) >= self.scorer.min_score
        return index.holders(FeatureSets(starts, np.where(useful, rarest_first, np.uint32(NONE))))
