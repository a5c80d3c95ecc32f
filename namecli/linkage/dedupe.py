"""The `dedupe` job: gives every row of one list a cluster."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from namecli._native.core import Strings
from namecli.arrays.numbering import first_positions, last_positions, numbered
from namecli.arrays.pairs import FULL_SCORE
from namecli.comparisons.values import Flags, Floats, Integers
from namecli.linkage import links
from namecli.linkage.columns.choice import SetAside
from namecli.linkage.columns.ids import id_position
from namecli.linkage.comparing import PairFinder, Pairs
from namecli.linkage.explanation import explanations
from namecli.linkage.fitting import Training, fitted_scorer, prior_scorer, with_fitted_sizes
from namecli.linkage.frequencies import TermCounts
from namecli.linkage.inputs import Input, ids_of
from namecli.linkage.labelling.labels import LabelledPairs, Listed, known_among, labels_within
from namecli.linkage.model import RULED_OUT, PairScorer, bound, probabilities
from namecli.linkage.options import LinkOptions
from namecli.linkage.profiles import Merged
from namecli.linkage.records import RecordParser
from namecli.linkage.setup import Progress, Setup, no_progress
from namecli.linkage.stable_ids import Previous
from namecli.linkage.usefulness import unhelpful_columns, without_weak_columns
from namecli.runtime.accounting import without_name
from namecli.runtime.heap import trim_heap


@dataclass(frozen=True)
class Deduplicated:
    """Identical rows are compared once, as one *record*."""

    table: Input
    id_column: int | None
    ids: Strings
    finder: PairFinder
    scorer: PairScorer
    set_aside: list[SetAside]
    record_of_row: Integers
    pairs: Pairs
    """Of records. One that several rows have is also paired with itself."""
    log_odds: Floats
    merged: Merged
    """The clusters of the records."""
    clusters: Integers
    """Each row's, from 0 in the order of their first rows."""
    cluster_ids: Integers
    """What the output calls each cluster."""
    scores: Floats
    """The probability of each row's strongest link with its cluster, or NaN if it is alone."""
    links: Integers
    partners: Integers
    """For each row, the position of its best pair within its cluster and the other row, or -1."""
    counts: Counter[str]

    def explanations(self, positions: Integers) -> Strings:
        """Of these pairs."""
        records, frequencies = self.finder.reference, self.scorer.counts.reference
        pairs, log_odds = self.pairs.take(positions), self.log_odds[positions]
        return explanations(self.scorer, records, records, pairs, frequencies, log_odds)


def _partners(pairs: Pairs, best: Integers, record_of_row: Integers) -> Integers:
    """For each row, a row at the other end of its link, or another copy of itself."""
    rows = np.arange(len(record_of_row))
    firsts, lasts = first_positions(record_of_row), last_positions(record_of_row)
    others = np.r_[pairs.left + pairs.right, 0][best] - record_of_row
    others = np.where(best < 0, record_of_row, others)
    return np.where(best < 0, -1, np.where(firsts[others] == rows, lasts[others], firsts[others]))


class _Compared:
    """One list's distinct records and their plausible pairs, under one schema."""

    def __init__(
        self, table: Input, setup: Setup, labels: LabelledPairs, progress: Progress
    ) -> None:
        raw = setup.raw_records(table, setup.schema.reference)
        firsts, self.record_of_row = raw.distinct(apart=np.r_[labels.left, labels.right])
        raw = raw.take(firsts)
        with progress("Parsing", len(raw)):
            parser = RecordParser(setup.schema, setup.name_model, raw)
            records = parser.parse(raw, setup.jobs)
            self.finder = PairFinder(parser, records, True, setup.scorer_models, setup.jobs)
        del raw
        trim_heap()
        with progress("Comparing", len(records)) as advance:
            pairs, self.candidates = self.finder.find(records, advance, setup.jobs)
        self.finder.stop_finding()
        trim_heap()
        has_copies = np.bincount(self.record_of_row, minlength=len(records)) > 1
        copied = np.flatnonzero(has_copies & records.are_named)
        left, right = self.record_of_row[labels.left], self.record_of_row[labels.right]
        more = self.finder.compare(records, np.r_[copied, left], np.r_[copied, right])
        self.pairs = Pairs.merged([pairs, more])
        self.known = known_among(self.pairs.keys, left << 32 | right, labels.are_matches)
        self.prior = prior_scorer(self.finder)

    def unhelpful_columns(self) -> Iterator[int]:
        records, frequencies = self.finder.reference, self.finder.counts.reference
        return unhelpful_columns(self.prior, self.pairs, records, frequencies, records)


def _scorer(compared: _Compared, setup: Setup, label: str) -> PairScorer:
    """A rough pass with the prior weights finds the entities by which values are counted."""
    finder, pairs, prior = compared.finder, compared.pairs, compared.prior
    records, kinds = finder.reference, finder.parser.kinds
    judged = without_weak_columns(prior, pairs)
    sized = with_fitted_sizes(prior, records, judged)
    rough = sized.log_odds(judged, finder.counts.reference, setup.jobs)
    entities = links.rough_entities(finder, pairs, rough)
    counts = TermCounts(kinds, records, entities, True)
    if setup.saved:
        return setup.saved.scorer(setup.schema, kinds, counts, has_rivals=False)
    have_context = entities[pairs.left] != entities[pairs.right]
    have_context |= (np.bincount(entities) > 2)[entities][pairs.left]
    training = Training(records, counts.reference, pairs, rough, compared.known, have_context)
    return fitted_scorer(finder, counts, training, label)


def _counts(clusters: Integers, ids: Strings, are_named: Flags) -> Counter[str]:
    sizes = np.bincount(clusters)
    counts = without_name(np.flatnonzero(~are_named).tolist(), ids)
    counts.update(
        rows=len(clusters),
        rows_matched=int(sizes[sizes > 1].sum()),
        matches=int((sizes * (sizes - 1) // 2).sum()),
        clusters=len(sizes),
    )
    return counts


def dedupe(
    table: Input,
    options: LinkOptions,
    progress: Progress = no_progress,
    label_files: Sequence[Input] = (),
    previous: Sequence[Input] = (),
) -> Deduplicated:
    setup, id_column = Setup(table, table, options), id_position(table, options)
    labels = labels_within(label_files, Listed(table, id_column))
    earlier = (
        Previous(table, previous, id_column, setup.schema.reference.name_positions)
        if previous
        else None
    )
    compared = _Compared(table, setup, labels, progress)
    while setup.drop(compared.unhelpful_columns()):
        del compared
        compared = _Compared(table, setup, labels, progress)
    finder, pairs, of_row = compared.finder, compared.pairs, compared.record_of_row
    records = finder.reference
    with progress("Fitting", len(records)):
        trim_heap()
        scorer = _scorer(compared, setup, table.header.label)
        trim_heap()

    # A score passes if it does when rounded as the output has it.
    threshold = max(options.threshold - 0.5 / FULL_SCORE, options.threshold / 2)
    with progress("Clustering", len(records)):
        frequencies = scorer.counts.reference
        log_odds = bound(scorer.log_odds(pairs, frequencies, options.jobs), compared.known)
        more = finder.compare(records, *links.missing_pairs(len(records), pairs, log_odds))
        pairs, log_odds = pairs.joined(more), np.r_[log_odds, scorer.log_odds(more, frequencies)]
        old_ids = np.zeros(len(records), np.int64)
        if earlier:
            np.maximum.at(old_ids, of_row, earlier.old_ids)
        del compared.pairs
        trim_heap()
        merged = links.clustered(finder, scorer, pairs, log_odds, threshold, old_ids)
        trim_heap()

    best = links.strongest_links(pairs, log_odds, merged.labels)
    scores = probabilities(np.maximum(np.r_[log_odds, RULED_OUT][best], merged.log_odds))
    # Identical rows are not one entity either, if all that they say is a common name.
    is_one = (np.bincount(merged.labels)[merged.labels] > 1) | (scores >= threshold)
    scores[~is_one], best[~is_one] = np.nan, -1
    alone = len(records) + np.arange(len(table))
    clusters = numbered(np.where(is_one[of_row], merged.labels[of_row], alone))[1]

    ids = ids_of(table, id_column)
    counts = _counts(clusters, ids, records.are_named[of_row])
    counts.update(candidates=compared.candidates, verifications=len(pairs.left))
    cluster_ids: Integers = np.arange(1, counts["clusters"] + 1)
    if earlier:
        cluster_ids, changes = earlier.ids_for(clusters)
        counts.update(changes)
    return Deduplicated(
        table=table,
        id_column=id_column,
        ids=ids,
        finder=finder,
        scorer=scorer,
        set_aside=setup.set_aside,
        record_of_row=of_row,
        pairs=pairs,
        log_odds=log_odds,
        merged=merged,
        clusters=clusters,
        cluster_ids=cluster_ids,
        scores=scores[of_row],
        links=best[of_row],
        partners=_partners(pairs, best[of_row], of_row),
        counts=counts,
    )
