"""Jaro-Winkler similarity, with Winkler's prefix weight of 0.1."""

from functools import cached_property
from itertools import chain, repeat

import numpy as np
from rapidfuzz.distance.JaroWinkler import similarity

from namecli._native.core import Strings
from namecli.arrays.pairs import FULL_SCORE, Candidates, Hits
from namecli.scorers.base import Scorer
from namecli.scorers.pairwise import passing
from namecli.scorers.scanning import Scanner


class JaroWinkler(Scorer):
    can_scan = True

    @cached_property
    def _scanner(self) -> Scanner:
        return Scanner(self.names.texts, similarity)

    def verify(self, queries: Strings, candidates: Candidates) -> Hits:
        left = chain.from_iterable(map(repeat, queries, np.diff(candidates.starts).tolist()))
        values = map(similarity, left, self.names.texts.take(candidates.names))
        scores = np.rint(FULL_SCORE * np.fromiter(values, np.float64, len(candidates.names)))
        return passing(candidates, scores.astype(np.uint32), self.min_score)

    def scan(self, queries: Strings) -> Hits:
        # A little below the threshold, so that rounding is decided in one place.
        near = self._scanner.within(queries.tolist(), max(0, self.min_score - 1) / FULL_SCORE)
        return self.verify(queries, near)
