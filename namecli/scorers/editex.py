"""Editex. An edit costs 1 within a group of like-sounding letters and else 2, and doubling a
letter is free, so the score is 1 - distance / twice the longer length."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates, Hits
from namecli.scorers.base import Scorer
from namecli.scorers.pairwise import keep, lengths, query_of_each, ratio


class Editex(Scorer):
    has_distance = takes_k = True

    @cached_property
    def _lengths(self) -> NDArray[np.int64]:
        return lengths(self.names.texts)

    def verify(self, queries: Strings, candidates: Candidates) -> Hits:
        measured = core.editex_distances(
            queries,
            self.names.texts,
            candidates.starts,
            candidates.names,
            self.max_distance,
            self.min_score,
        )
        near, positions = keep(candidates, np.asarray(measured) != core.NONE)
        distances = np.asarray(measured)[positions]
        most = 2 * np.maximum(
            lengths(queries)[query_of_each(near)], self._lengths[np.asarray(near.names)]
        )
        return Hits(near.starts, near.names, ratio(most - distances, most), distances)
