"""The `join` job: finds each query's one match in the reference, if it has one."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.arrays.numbering import KeyTable, pair_keys
from namecli.arrays.pairs import uint32s
from namecli.comparisons.values import Floats, Integers
from namecli.linkage.columns.ids import id_position, note_ids
from namecli.linkage.comparing import PairFinder, Pairs
from namecli.linkage.explanation import explanations, with_rivals
from namecli.linkage.fitting import Training, fitted_scorer, prior_scorer
from namecli.linkage.frequencies import RowFrequencies, TermCounts
from namecli.linkage.inputs import PREVIEW_ROWS, Input, ids_of
from namecli.linkage.labelling.labels import Listed, known_among, labels_between
from namecli.linkage.model import PairScorer, bound
from namecli.linkage.options import LinkOptions
from namecli.linkage.records import RecordParser, Records
from namecli.linkage.rivals import Choices, choose
from namecli.linkage.setup import Progress, Setup, no_progress
from namecli.linkage.usefulness import shifted_columns, unhelpful_columns, without_weak_columns
from namecli.runtime.accounting import Account, without_name
from namecli.runtime.errors import OptionError
from namecli.runtime.sharding import Shard
from namecli.tables.reader import Rows

_BATCH_ROWS = 4096


@dataclass(frozen=True, kw_only=True)
class JoinSelection:
    top: int | None = None
    one_to_one: bool = False

    def __post_init__(self) -> None:
        if self.top is not None and self.top < 1:
            raise OptionError("--top is at least 1")


class Batch(NamedTuple):
    """Some queries, with all their columns."""

    table: Input
    ids: Strings
    step: int = 1
    """Query `i` is data row `table.rows.first + i * step` of its table."""


class Compared(NamedTuple):
    records: Records
    frequencies: RowFrequencies
    pairs: Pairs
    candidates: int
    known: Floats | None = None
    """1 or 0 for each pair that labels settle, and NaN for the others."""


class Joined(NamedTuple):
    batch: Batch
    compared: Compared
    log_odds: Floats
    """Of each compared pair, before its rivals are considered."""
    choices: Choices
    counts: Counter[str]


def _entities(ids: Strings) -> Integers:
    """One number for the rows that share an id, as a party's aliases do."""
    labels = np.asarray(core.distinct(ids)[1])
    return np.where(labels == NONE, len(ids) + np.arange(len(ids)), labels)


def _head(table: Input, count: int) -> Input:
    columns = [column.slice(0, count) for column in table.rows.columns]
    return Input(table.header, Rows(columns, range(1, min(count, len(table)) + 1), 0))


class Joiner:
    """Holds the reference. With a saved model, `queries` need only be the first of them."""

    def __init__(
        self,
        reference: Input,
        queries: Input,
        options: LinkOptions,
        selection: JoinSelection,
        progress: Progress = no_progress,
    ) -> None:
        self.reference, self.options, self.selection = reference, options, selection
        self.preview = _head(queries, PREVIEW_ROWS)
        self.setup = Setup(queries, reference, options)
        self.reference_id_column = id_position(reference, options, is_reference=True)
        self.ids = ids_of(reference, self.reference_id_column)
        self.id_column = id_position(queries, options)
        note_ids(reference, options, is_reference=True)
        note_ids(queries, options)
        self._entities = _entities(self.ids)
        self._index(progress)
        saved, kinds = self.setup.saved, self.finder.parser.kinds
        self.scorer: PairScorer = (
            saved.scorer(self.setup.schema, kinds, self._counts, has_rivals=True)
            if saved
            else prior_scorer(self.finder)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """A Dask worker gets the reference's rows, and indexes them again."""
        return Joiner, (self.reference, self.preview, self.options, self.selection)

    def _index(self, progress: Progress) -> None:
        setup, schema = self.setup, self.setup.schema
        with progress("Parsing", len(self.reference)):
            raw = setup.raw_records(self.reference, schema.reference)
            parser = RecordParser(schema, setup.name_model, raw)
            records = parser.parse(raw, setup.jobs)
            self.finder = PairFinder(parser, records, False, setup.scorer_models, setup.jobs)
            self._counts = self.finder.counts
            if len(self.ids) > len(np.unique(self._entities)):
                self._counts = TermCounts(parser.kinds, records, self._entities, is_self=False)
            sample = schema.queries.pick(self.preview.rows.columns)
            self._query_parser = parser.for_queries(sample)

    def compare(self, queries: Input, progress: Progress = no_progress, jobs: int = 1) -> Compared:
        with progress("Comparing", len(queries)) as advance:
            raw = self.setup.raw_records(queries, self.setup.schema.queries)
            records = self._query_parser.parse(raw)
            pairs, candidates = self.finder.find(records, advance, jobs)
        return Compared(records, self._counts.of(records), pairs, candidates)

    def _compared_anew(self, queries: Input, progress: Progress) -> Compared:
        """After a change to the schema."""
        del self.finder, self.scorer
        self._index(progress)
        self.scorer = prior_scorer(self.finder)
        return self.compare(queries, progress, self.options.jobs)

    def _with_useful_columns(self, queries: Input, progress: Progress) -> Compared:
        compared = self.compare(queries, progress, self.options.jobs)
        if self.setup.saved:
            return compared
        records, frequencies, pairs, *_ = compared
        if self.setup.shift(
            shifted_columns(self.scorer, pairs, records, frequencies, self.finder.reference)
        ):
            del compared, records, frequencies, pairs
            compared = self._compared_anew(queries, progress)
        while self.setup.drop(
            unhelpful_columns(
                self.scorer,
                compared.pairs,
                compared.records,
                compared.frequencies,
                self.finder.reference,
            )
        ):
            del compared
            compared = self._compared_anew(queries, progress)
        return compared

    def fit(
        self, queries: Input, progress: Progress = no_progress, label_files: Sequence[Input] = ()
    ) -> Compared:
        """Compares all queries, and fits the weights to them unless there is a saved model."""
        sides = Listed(queries, self.id_column), Listed(self.reference, self.reference_id_column)
        labels = labels_between(label_files, *sides, self.selection.one_to_one)
        records, frequencies, pairs, candidates, _ = self._with_useful_columns(queries, progress)
        pairs = Pairs.merged([pairs, self.finder.compare(records, labels.left, labels.right)])
        known = known_among(pairs.keys, labels.left << 32 | labels.right, labels.are_matches)
        if not self.setup.saved:
            with progress("Fitting", len(queries)):
                judged = without_weak_columns(self.scorer, pairs)
                rough = self.scorer.log_odds(judged, frequencies, self.options.jobs)
                training = Training(records, frequencies, pairs, rough, known)
                self.scorer = fitted_scorer(
                    self.finder, self._counts, training, queries.header.label
                )
        return Compared(records, frequencies, pairs, candidates, self._spread(pairs, known))

    def _spread(self, pairs: Pairs, known: Floats) -> Floats:
        """A label holds for every row of its id, and a match rules its rivals out."""
        entities, is_match = self._entities[pairs.right], known == 1
        keys = pair_keys(pairs.left, entities)
        is_out = np.isin(keys, keys[known == 0]) | np.isin(pairs.left, pairs.left[is_match])
        if self.selection.one_to_one:
            is_out |= np.isin(entities, entities[is_match])
        return np.where(is_out & ~is_match, 0, known)

    def batch(self, queries: Input) -> Batch:
        return Batch(queries, ids_of(queries, self.id_column))

    def batches(self, stream: Iterable[Rows], shard: Shard) -> Iterator[Batch]:
        """This shard's queries of a streamed table."""
        for rows in stream:
            self.setup.schema.queries.pick_names(rows.columns, self.setup.query_cells, rows.first)
            ids = ids_of(Input(self.preview.header, rows), self.id_column)
            own = shard.positions(rows.first, len(rows))
            for start in range(0, len(own), _BATCH_ROWS):
                chosen = uint32s(own[start : start + _BATCH_ROWS])
                table = Input(
                    self.preview.header, replace(rows.take(chosen), first=rows.first + chosen[0])
                )
                yield Batch(table, ids.take(chosen), shard.of)

    def note_nameless(self) -> int:
        """Gives a notice if some rows of the reference have no name, and returns how many."""
        nameless = np.flatnonzero(~self.finder.reference.are_named).tolist()
        account = Account(Counter(rows=len(self.reference)))
        account.add(without_name(nameless, self.ids))
        account.close(self.reference.header.label)
        return len(nameless)

    def choices(self, compared: Compared, log_odds: Floats, top: int | None) -> Choices:
        return choose(
            compared.pairs.left,
            self._entities[compared.pairs.right],
            log_odds,
            query_count=len(compared.records),
            threshold=self.options.threshold,
            top=top,
            rival_rows=len(self.ids) if self.selection.one_to_one else None,
        )

    def decide(self, batch: Batch, compared: Compared) -> Joined:
        records, frequencies, pairs, candidates, known = compared
        log_odds = self.scorer.log_odds(pairs, frequencies)
        log_odds = log_odds if known is None else bound(log_odds, known)
        choices = self.choices(compared, log_odds, self.selection.top)
        nameless: Sequence[int] = np.flatnonzero(~records.are_named).tolist()
        counts = without_name(nameless, batch.ids, batch.table.rows.first, batch.step)
        counts.update(choices.counts(), rows=len(records), candidates=candidates)
        counts["verifications"] = len(log_odds)
        return Joined(batch, compared, log_odds, choices, counts)

    def explanations(self, joined: Joined, positions: Integers) -> Strings:
        """Of these compared pairs."""
        records, frequencies, pairs, *_ = joined.compared
        chosen, log_odds = pairs.take(positions), joined.log_odds[positions]
        found = explanations(
            self.scorer, records, self.finder.reference, chosen, frequencies, log_odds
        )
        shown = KeyTable(joined.choices.pairs[joined.choices.pairs >= 0].astype(np.int64))
        scores = np.r_[joined.choices.scores[joined.choices.pairs >= 0], np.nan]
        return with_rivals(found, log_odds, scores[shown.positions(positions.astype(np.int64))])

    def join(self, batch: Batch) -> Joined:
        """One batch of a stream. Its results do not depend on any other query."""
        return self.decide(batch, self.compare(batch.table))
