"""`--evidence`: rescores pairs by their other columns, and adds those that rare values suggest."""

from collections.abc import Sequence

import numpy as np

from namecli._native.core import NONE, Strings
from namecli.arrays.numbering import pair_keys
from namecli.comparisons.values import Flags, Floats, Integers, Level, take
from namecli.matching.blocking import Blocking
from namecli.matching.evidence.added_pairs import NameScores
from namecli.matching.evidence.column import Comparisons, EvidenceColumn, QueryCells
from namecli.matching.evidence.explaining import clauses
from namecli.matching.evidence.log_odds import LogOdds, scores_of
from namecli.matching.evidence.parsed_column import parse_columns
from namecli.matching.evidence.shared_values import SharedValues, have_one_given_name
from namecli.matching.queries import Queries
from namecli.matching.ranking import Matches
from namecli.matching.row_pairs import RowPairs
from namecli.matching.selection import Selection
from namecli.scorers.base import Scorer
from namecli.store.reference import Reference
from namecli.tables.records import Records

_WEAKEST_SEARCHED = 1000
"""Names that score less count as unrelated, and are reached only through a rare value."""

_TIE_BREAK_UNIT = 1e6


class ComparisonWeights:
    """The fixed `Weights` of screening. Those of the columns are kept as a row for each column."""

    def __init__(
        self,
        reference: Reference,
        scorer: Scorer,
        blocking: Blocking,
        selection: Selection,
        preview: Records | None,
    ) -> None:
        """Makes the name scorer pass weaker names, which evidence may lift. Its filter is built
        already and stays as it is, so blanks give just the matches that the names alone would.
        Other scorers give no probability, and keep their limits.
        """
        self._min_score = scorer.min_score
        self._suggests = scorer.settings.scorer_name == "name"
        if self._suggests:
            scorer.min_score = min(scorer.min_score, _WEAKEST_SEARCHED)
        self._name_scores = NameScores(scorer, blocking)
        self._listed_names = reference.entries.names
        self._log_odds = LogOdds(int(blocking.ids.max(initial=0)) + 1)
        self._is_self = selection.self_join
        previews = preview.evidence if preview else ()
        parsed = parse_columns(reference, blocking, selection, reference.picker.evidence, previews)
        self._columns = [EvidenceColumn(each, blocking.ids, self._is_self) for each in parsed]
        self._shared_values = SharedValues(parsed)

    def parse(self, cells: Sequence[Strings]) -> list[QueryCells]:
        return [column.parse(each) for column, each in zip(self._columns, cells, strict=True)]

    def count_unparsed(self, parsed: Sequence[QueryCells]) -> int:
        """Those of the reference have had their notice."""
        return 0 if self._is_self else sum(int(p.cells.are_unreadable().sum()) for p in parsed)

    def rescore(
        self, queries: Queries, parsed: Sequence[QueryCells], found: RowPairs, positions: range
    ) -> RowPairs:
        weights = self._weights(parsed, found.queries, found.rows)
        if self._suggests:
            suggested, more = self._suggested(queries, parsed, found, positions)
            may_pass = self._may_pass(more, suggested.name_scores)
            found = found.joined(suggested.take(may_pass))
            weights = np.c_[weights, more[:, may_pass]]
        totals = _totals(self._counted(weights, queries.batch.names, found))
        log_odds = self._log_odds.combined(found.name_scores, totals)
        scores = scores_of(log_odds, found.name_scores, totals).astype(np.int64)
        tie_breaks = np.rint(log_odds * _TIE_BREAK_UNIT).astype(np.int64)
        return found._replace(scores=scores, tie_breaks=tie_breaks).take(scores >= self._min_score)

    def _weights(self, parsed: Sequence[QueryCells], queries: Integers, rows: Integers) -> Floats:
        both = zip(self._columns, parsed, strict=True)
        return np.array([column.compare(cells, queries, rows).weights for column, cells in both])

    def _counted_if(self, same_given: bool, weights: Floats, name_scores: Integers) -> Floats:
        is_unrelated = name_scores < _WEAKEST_SEARCHED
        starts = np.where(is_unrelated, self._log_odds.to_raise(name_scores), -np.inf)
        return self._shared_values.counted(weights, starts, same_given)

    def _counted(self, weights: Floats, query_names: Strings, pairs: RowPairs) -> Floats:
        """The part of each weight that counts. Given names are compared only where it matters."""
        counted, lenient = (self._counted_if(b, weights, pairs.name_scores) for b in (False, True))
        if len(open_ := np.flatnonzero((counted != lenient).any(axis=0))):
            names = (
                take(query_names, pairs.queries[open_]),
                take(self._listed_names, pairs.rows[open_]),
            )
            same = open_[have_one_given_name(*names)]
            counted[:, same] = lenient[:, same]
        return counted

    def _may_pass(self, weights: Floats, name_scores: Integers) -> Flags:
        """Whether the columns favour each pair, and enough so if its given names are the same."""
        totals = _totals(self._counted_if(True, weights, name_scores))
        scores = scores_of(self._log_odds.combined(name_scores, totals), name_scores, totals)
        return (totals > 0) & (scores >= self._min_score)

    def _suggested(
        self, queries: Queries, parsed: Sequence[QueryCells], found: RowPairs, positions: range
    ) -> tuple[RowPairs, Floats]:
        """The further pairs that share a rare value and might pass, with their weights."""
        named = np.flatnonzero(np.diff(queries.texts.offsets)[positions.start : positions.stop])
        shared = [
            pair_keys(*column.sharing_rare_values(cells, named + positions.start))
            for column, cells in zip(self._columns, parsed, strict=True)
        ]
        keys = np.setdiff1d(np.concatenate(shared), pair_keys(found.queries, found.rows))
        left, rows = keys >> 32, keys & NONE
        allowed = self._name_scores.are_allowed(queries, left, rows)
        left, rows = left[allowed], rows[allowed]

        weights = self._weights(parsed, left, rows)
        may_pass = self._may_pass(weights, np.full(len(rows), _WEAKEST_SEARCHED))
        left, rows, weights = left[may_pass], rows[may_pass], weights[:, may_pass]
        scores = self._name_scores.of(queries, left, rows)
        return RowPairs.by_name(left, rows, scores, np.zeros_like(rows)), weights

    def _compared(
        self, batch: Records, matches: Matches
    ) -> tuple[list[Strings], list[Comparisons], Floats]:
        """Each column's query cells, comparisons and counted weights, less unmatched queries."""
        is_matched = np.asarray(matches.rows) != NONE
        name_scores = matches.scores if matches.name_scores is None else matches.name_scores
        pairs = RowPairs.by_name(matches.queries, matches.rows, name_scores, matches.distances)
        pairs = pairs.take(is_matched)
        cells = [take(column, pairs.queries) for column in batch.evidence]
        found = [
            column.compare(parsed, np.arange(len(pairs.rows)), pairs.rows)
            for column, parsed in zip(self._columns, self.parse(cells), strict=True)
        ]
        names = matches.names_of_queries(batch)
        return (
            cells,
            found,
            self._counted(
                np.array([each.weights for each in found]),
                names,
                pairs._replace(queries=np.flatnonzero(is_matched)),
            ),
        )

    def totals(self, batch: Records, matches: Matches) -> Floats:
        return _totals(self._compared(batch, matches)[2])

    def agreements(self, batch: Records, matches: Matches) -> Flags:
        return np.array([each.levels == Level.AGREES for each in self._compared(batch, matches)[1]])

    def explain(self, batch: Records, matches: Matches) -> Strings:
        is_matched = np.asarray(matches.rows) != NONE
        rows = np.asarray(matches.rows, np.int64)[is_matched]
        cells, found, counted = self._compared(batch, matches)
        each_column = [
            Strings(clauses(column, cells[i], rows, found[i], counted[i]))
            for i, column in enumerate(self._columns)
        ]
        places = np.where(is_matched, is_matched.cumsum() - 1, NONE)
        return take(Strings.join(each_column, "; ", False), places)


def _totals(weights: Floats) -> Floats:
    return np.asarray(weights.sum(axis=0).round(3))
