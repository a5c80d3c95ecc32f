"""`--evidence`: rescores pairs by their other columns, and adds those that rare values suggest."""

import copy
from collections.abc import Sequence

import numpy as np

from namecli._native.core import NONE, Strings
from namecli.arrays.pairs import Array, Candidates
from namecli.comparisons.column import Asked, EvidenceColumn
from namecli.comparisons.explaining import clauses
from namecli.comparisons.odds import Odds, scores_of
from namecli.comparisons.values import Floats, Integers
from namecli.matching.blocking import Blocking
from namecli.matching.queries import Queries
from namecli.matching.rescoring import RowPairs, pair_keys
from namecli.runtime.notices import notify
from namecli.scorers.base import Scorer
from namecli.store.reference import Reference

_WEAKEST_SEARCHED = 1000
"""Names that score less are reached only through a rare value."""

_TIE_BREAK_UNIT = 1e6


class ComparisonWeights:
    def __init__(
        self,
        reference: Reference,
        scorer: Scorer,
        blocking: Blocking,
        is_self: bool,
        preview: Sequence[Strings],
    ) -> None:
        """Makes the name scorer pass weaker names, which evidence may lift. Its filter is built
        already and stays as it is, so blanks give just the matches that the names alone would.
        Other scorers give no probability, and keep their limits.

        `preview` is that of `preview_evidence`, or empty.
        """
        self._row_blocks = blocking.row_blocks
        self._min_score = scorer.min_score
        self._suggests = scorer.settings.scorer_name == "name"
        if self._suggests:
            scorer.min_score = min(scorer.min_score, _WEAKEST_SEARCHED)
        self._scorer = copy.copy(scorer)
        self._scorer.min_score = 0
        self._name_of_row = scorer.names.of_row()
        self._odds = Odds(int(blocking.ids.max(initial=0)) + 1)
        self._is_self = is_self
        previews = preview or [Strings([])] * len(reference.entries.evidence)
        headers = [reference.picker.header.names[i] for i in reference.picker.evidence]
        self._columns = [
            EvidenceColumn(header, cells, blocking.ids, None if is_self else previews[i])
            for i, (header, cells) in enumerate(
                zip(headers, reference.entries.evidence, strict=True)
            )
        ]
        for column in self._columns:
            _note_faults(column, reference.label)

    def parse(self, cells: Sequence[Strings]) -> list[Asked]:
        return [column.read(each) for column, each in zip(self._columns, cells, strict=True)]

    def count_unparsed(self, asked: Sequence[Asked]) -> int:
        """Those of the reference have had their notice."""
        return 0 if self._is_self else sum(int(a.cells.are_unreadable().sum()) for a in asked)

    def rescore(
        self, queries: Queries, asked: Sequence[Asked], found: RowPairs, positions: range
    ) -> RowPairs:
        """The pairs that pass, of the queries at these positions. `found` has those by name."""
        weights = self._weights(asked, found.queries, found.rows)
        if self._suggests:
            suggested, more = self._suggested(queries, asked, found, positions)
            found, weights = found.joined(suggested), np.r_[weights, more]
        log_odds = self._odds.combined(found.name_scores, weights)
        scores = scores_of(log_odds, found.name_scores, weights).astype(np.int64)
        tie_breaks = np.rint(log_odds * _TIE_BREAK_UNIT).astype(np.int64)
        return found._replace(scores=scores, tie_breaks=tie_breaks).take(scores >= self._min_score)

    def _weights(self, asked: Sequence[Asked], queries: Integers, rows: Integers) -> Floats:
        total = np.zeros(len(rows))
        for column, cells in zip(self._columns, asked, strict=True):
            total += column.judge(cells, queries, rows).weights
        return total.round(3)

    def _suggested(
        self, queries: Queries, asked: Sequence[Asked], found: RowPairs, positions: range
    ) -> tuple[RowPairs, Floats]:
        """The further pairs that share a rare value and might pass, with their weights."""
        named = np.flatnonzero(np.diff(queries.texts.offsets)[positions.start : positions.stop])
        shared = [
            pair_keys(*column.sharing_rare_values(cells, named + positions.start))
            for column, cells in zip(self._columns, asked, strict=True)
        ]
        keys = np.setdiff1d(np.concatenate(shared), pair_keys(found.queries, found.rows))
        left, rows = keys >> 32, keys & NONE
        allowed = self._name_of_row[rows] != NONE
        if queries.blocks is not None and self._row_blocks is not None:
            allowed &= (queries.blocks[left] == self._row_blocks[rows]) & (
                queries.blocks[left] != NONE
            )
        left, rows = left[allowed], rows[allowed]

        weights = self._weights(asked, left, rows)
        at_best = np.full(len(rows), _WEAKEST_SEARCHED)
        best = scores_of(self._odds.combined(at_best, weights), at_best, weights)
        may_pass = (weights > 0) & (best >= self._min_score)
        left, rows, weights = left[may_pass], rows[may_pass], weights[may_pass]
        scores = self._name_scores(queries.texts, left, self._name_of_row[rows])
        return RowPairs.by_name(left, rows, scores, np.zeros_like(rows)), weights

    def _name_scores(self, texts: Strings, queries: Integers, names: Integers) -> Integers:
        if not len(names):
            return names
        keys, labels = np.unique(pair_keys(queries, names), return_inverse=True)
        asking, starts = np.unique(keys >> 32, return_index=True)
        candidates = Candidates(np.r_[starts, len(keys)].astype(np.uint32), keys.astype(np.uint32))
        hits = self._scorer.verify(texts.take(asking.astype(np.uint32)), candidates)
        scored = pair_keys(np.repeat(asking, np.diff(hits.starts)), np.asarray(hits.names))
        scores = np.zeros(len(keys), np.int64)
        scores[np.searchsorted(keys, scored)] = hits.scores
        return scores[labels]

    def explain(self, cells: Sequence[Strings], matched_rows: Array) -> Strings:
        """A clause for each column, for pairs of these cells and rows. `NONE` gets nothing."""
        rows = np.asarray(matched_rows)
        matched = np.flatnonzero(rows != NONE)
        each_column = [
            Strings(clauses(column, asked, matched, rows[matched]))
            for column, asked in zip(self._columns, self.parse(cells), strict=True)
        ]
        places = np.where(rows == NONE, NONE, np.cumsum(rows != NONE) - 1).astype(np.uint32)
        return Strings.join(each_column, "; ", False).take(places)


def _note_faults(column: EvidenceColumn, label: str) -> None:
    unreadable = np.flatnonzero(column.cells.are_unreadable())
    if len(unreadable):
        example = column.cells.texts[int(unreadable[0])][:40]
        notify(
            f"{label}: {len(unreadable):,} of the cells in {column.name!r} hold no"
            f" {column.kind.noun} that can be read, such as {example!r}; they count against no pair"
        )
    elif len(column.cells.sizes) and not column.cells.sizes.any():
        notify(f"{label}: {column.name!r} is blank in every row, so it is no evidence")
