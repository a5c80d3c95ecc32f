"""Lets `match --model` score its pairs with a saved linkage model.

`match` lists every pair that passes, so the score is that of the pair alone and no rival shares it.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

from namecli._native.core import NONE, Strings
from namecli.arrays.numbering import pair_keys
from namecli.arrays.pairs import FULL_SCORE
from namecli.comparisons.person_names import WHOLE
from namecli.comparisons.values import Flags, Floats, Integers, Level, take
from namecli.linkage.comparing import PairFinder, Pairs
from namecli.linkage.explanation import explanations
from namecli.linkage.frequencies import RowFrequencies, TermCounts
from namecli.linkage.model import probabilities
from namecli.linkage.records import RecordParser, Records
from namecli.linkage.schema import Layout, RawRecords
from namecli.linkage.setup import name_models
from namecli.linkage.stored import TYPE, SavedModel
from namecli.matching.blocking import Blocking
from namecli.matching.evidence.added_pairs import NameScores
from namecli.matching.evidence.base import WeightsFactory
from namecli.matching.queries import Queries
from namecli.matching.ranking import Matches
from namecli.matching.row_pairs import RowPairs
from namecli.matching.selection import Selection
from namecli.runtime.errors import OptionError
from namecli.runtime.settings import Settings
from namecli.scorers.base import Scorer
from namecli.store.models import Model
from namecli.store.reference import Reference
from namecli.tables import records as tables


class WithModel(NamedTuple):
    settings: Settings
    selection: Selection
    make_weights: WeightsFactory
    query_names: Sequence[str]
    reference_names: Sequence[str]
    """The columns that held the name when the model was fitted."""


def _evidence(saved: SavedModel, is_self: bool) -> tuple[list[str], list[Layout]]:
    """The model's columns as `A=B` options, and where each side's then are among those.

    Where one side has a value in more columns than the other, the other's are repeated.
    """
    sides = [saved.reference_columns if is_self else saved.query_columns, saved.reference_columns]
    options: list[str] = []
    groups: list[list[range]] = [[], []]
    for both in zip(*sides, strict=True):
        for own, headers in zip(groups, both, strict=True):
            own.append(range(1 + len(options), 1 + len(options) + len(headers)))
        pairs = islice(zip(*map(cycle, both), strict=True), max(map(len, both)))
        options += (a if a == b else f"{a}={b}" for a, b in pairs)
    return options, [Layout({WHOLE: [0]}, own) for own in groups]


def with_model(model: Model, settings: Settings, selection: Selection) -> WithModel:
    """The options under which `match` reads the model's columns and uses its weights."""
    if selection.evidence or selection.column_kinds or settings.scorer_name != "name":
        raise OptionError(
            f"{model.label} has chosen its columns and is fitted to the name scorer, so it takes no"
            " --evidence, --column-kind, -k or other --scorer"
        )
    saved = SavedModel(model)
    evidence = _evidence(saved, selection.self_join)[0]
    others = tuple(each for each in settings.models if each.type != TYPE)
    return WithModel(
        replace(settings, models=others),
        replace(selection, evidence=evidence),
        partial(_FittedWeights, model),
        saved.name_columns(side=int(selection.self_join)),
        saved.name_columns(side=1),
    )


class _FittedWeights:
    """The `Weights` of `namecli.matching.evidence`. Each row's name is taken as a whole name."""

    def __init__(
        self,
        model: Model,
        reference: Reference,
        scorer: Scorer,
        blocking: Blocking,
        selection: Selection,
        preview: tables.Records | None,
    ) -> None:
        saved = SavedModel(model)
        self._layout, listed = _evidence(saved, selection.self_join)[1]
        scorer_models, name_model = name_models(scorer.settings.models)
        raw = listed.pick([reference.entries.names, *reference.entries.evidence])
        parser = RecordParser(saved.schema, name_model, raw)
        records = parser.parse(raw)
        self._parser = parser.for_queries(self._raw(preview)) if preview else parser
        self._finder = PairFinder(parser, records, False, scorer_models, 1)
        counts = TermCounts(parser.kinds, records, blocking.ids, selection.self_join)
        self._scorer = saved.scorer(saved.schema, parser.kinds, counts, has_rivals=False)
        self._name_scores, self._min_score = NameScores(scorer, blocking), scorer.min_score

    def _raw(self, batch: tables.Records) -> RawRecords:
        return self._layout.pick([batch.names, *batch.evidence])

    def _parsed(self, batch: tables.Records) -> tuple[Records, RowFrequencies]:
        records = self._parser.parse(self._raw(batch))
        return records, self._scorer.counts.of(records)

    def parse(self, cells: Sequence[Strings]) -> None:
        """The cells are parsed together with their names, in `rescore`."""

    def count_unparsed(self, parsed: None) -> int:
        return 0

    def rescore(
        self, queries: Queries, parsed: None, found: RowPairs, positions: range
    ) -> RowPairs:
        asked = np.arange(positions.start, positions.stop, dtype=np.uint32)
        records, frequencies = self._parsed(queries.batch.take(asked))
        own = self._finder.find(records, lambda _: None, 1)[0]
        keys = np.setdiff1d(
            pair_keys(own.left + positions.start, own.right), pair_keys(found.queries, found.rows)
        )
        keys = keys[self._name_scores.are_allowed(queries, keys >> 32, keys & NONE)]
        left: Integers = np.r_[found.queries, keys >> 32]
        rows: Integers = np.r_[found.rows, keys & NONE]
        pairs = self._finder.compare(records, left - positions.start, rows)
        log_odds = self._scorer.log_odds(pairs, frequencies)
        scores = np.rint(FULL_SCORE * probabilities(log_odds)).astype(np.int64)
        passes = scores >= self._min_score
        left, rows = left[passes], rows[passes]
        by_name = RowPairs.by_name(left, rows, self._name_scores.of(queries, left, rows), 0 * rows)
        tie_breaks = np.rint(1000 * log_odds[passes]).astype(np.int64)
        return by_name._replace(scores=scores[passes], tie_breaks=tie_breaks)

    def _compared(
        self, batch: tables.Records, matches: Matches
    ) -> tuple[Records, RowFrequencies, Pairs]:
        rows = np.asarray(matches.rows)
        matched = np.flatnonzero(rows != NONE)
        shown = replace(batch.take(matches.queries), names=matches.names_of_queries(batch))
        records, frequencies = self._parsed(shown)
        return records, frequencies, self._finder.compare(records, matched, rows[matched])

    def totals(self, batch: tables.Records, matches: Matches) -> Floats:
        _, frequencies, pairs = self._compared(batch, matches)
        weights = self._scorer.field_weights(self._scorer.evidence(pairs, frequencies))
        return np.asarray(np.sum(weights, axis=0))

    def agreements(self, batch: tables.Records, matches: Matches) -> Flags:
        levels = self._compared(batch, matches)[2].levels[len(self._scorer.schema.name_fields) :]
        agreements = np.zeros((len(batch.evidence), len(matches.rows)), np.bool_)
        for positions, own in zip(self._layout.columns, levels, strict=True):
            agreements[[position - 1 for position in positions]] = own == Level.AGREES
        return agreements

    def explain(self, batch: tables.Records, matches: Matches) -> Strings:
        rows = np.asarray(matches.rows)
        records, frequencies, pairs = self._compared(batch, matches)
        sides = records, self._finder.reference
        log_odds = self._scorer.log_odds(pairs, frequencies)
        found = explanations(self._scorer, *sides, pairs, frequencies, log_odds)
        return take(found, np.where(rows != NONE, np.cumsum(rows != NONE) - 1, NONE))
