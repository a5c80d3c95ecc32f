"""Checks and scores the pairs that other columns suggest, and that the search by name did not."""

import copy

import numpy as np

from namecli._native.core import NONE
from namecli.arrays.numbering import pair_keys
from namecli.arrays.pairs import Candidates
from namecli.comparisons.values import Flags, Integers, take
from namecli.matching.blocking import Blocking
from namecli.matching.queries import Queries
from namecli.scorers.base import Scorer


class NameScores:
    """Its methods take each pair's position among the queries, and its entry of the reference."""

    def __init__(self, scorer: Scorer, blocking: Blocking) -> None:
        self._scorer = copy.copy(scorer)
        self._scorer.min_score = 0
        self._name_of_row = scorer.names.of_row()
        self._row_blocks = blocking.row_blocks

    def are_allowed(self, queries: Queries, left: Integers, rows: Integers) -> Flags:
        """Whether the entry has a name, and lies in the query's block."""
        allowed: Flags = self._name_of_row[rows] != NONE
        if queries.blocks is not None and self._row_blocks is not None:
            blocks = queries.blocks[left]
            allowed &= (blocks == self._row_blocks[rows]) & (blocks != NONE)
        return allowed

    def of(self, queries: Queries, left: Integers, rows: Integers) -> Integers:
        if not len(rows):
            return rows
        keys, labels = np.unique(pair_keys(left, self._name_of_row[rows]), return_inverse=True)
        distinct, starts = np.unique(keys >> 32, return_index=True)
        candidates = Candidates(np.r_[starts, len(keys)].astype(np.uint32), keys.astype(np.uint32))
        hits = self._scorer.verify(take(queries.texts, distinct), candidates)
        scored = pair_keys(np.repeat(distinct, np.diff(hits.starts)), np.asarray(hits.names))
        scores = np.zeros(len(keys), np.int64)
        scores[np.searchsorted(keys, scored)] = hits.scores
        return scores[labels]
