"""The `dedupe` job: gives every row of one list a cluster."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import NONE, Strings
from namecli.arrays.numbering import KeyTable, numbered
from namecli.arrays.ragged import owned_ranges
from namecli.comparisons.kinds.base import Sharing
from namecli.comparisons.values import Floats, Integers
from namecli.linkage.clustering import Graph, cluster, components
from namecli.linkage.columns.choice import SetAside, id_position
from namecli.linkage.comparing import PairFinder, Pairs
from namecli.linkage.explanation import explanations
from namecli.linkage.fitting import fitted_scorer, prior_scorer
from namecli.linkage.frequencies import TermCounts
from namecli.linkage.inputs import Input, ids_of
from namecli.linkage.model import RULED_OUT, PairScorer, probabilities
from namecli.linkage.options import LinkOptions
from namecli.linkage.profiles import Merged, merged_by_profile
from namecli.linkage.records import RecordParser, Records
from namecli.linkage.schema import OWN_NAME, Schema
from namecli.linkage.setup import Progress, Setup, no_progress
from namecli.linkage.usefulness import unhelpful_columns, without_weak_columns
from namecli.runtime.accounting import without_name

_CONFIDENT_LOG_ODDS = 2.0
_LARGEST_COMPLETED = 1000
_MOST_COMPLETED_PAIRS = 3_000_000


@dataclass(frozen=True)
class Deduplicated:
    """Identical rows are compared once, as one *record*."""

    table: Input
    ids: Strings
    finder: PairFinder
    scorer: PairScorer
    set_aside: list[SetAside]
    record_of_row: Integers
    pairs: Pairs
    """Of records. One that several rows have is also paired with itself."""
    log_odds: Floats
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


def _definite(finder: PairFinder) -> NDArray[np.bool_]:
    """For each field, the records with a definite value in it: no blank, initial or bare year."""
    definite = []
    parser, records = finder.parser, finder.reference
    for field, kind, cells in zip(parser.schema.fields, parser.kinds, records.cells, strict=True):
        is_definite = cells.values.are_read
        if kind.has_spans and not field.must_agree and cells.sizes.any():
            # Where most dates are years, a year is as definite as a date gets.
            widths = cells.values.highs - cells.values.lows
            usual = np.median(widths[cells.held()[1]]) if kind.name == "date" else 0
            is_definite = is_definite & (widths <= usual)
        is_stated = (cells.sizes > 0) & np.r_[is_definite, False][cells.starts]
        if kind.name == OWN_NAME:
            is_stated &= records.are_organisations
        definite.append(is_stated)
    return np.array(definite, np.bool_).reshape(len(definite), len(records))


def _graph(finder: PairFinder, pairs: Pairs, log_odds: Floats) -> Graph:
    parser, definite, apart = finder.parser, _definite(finder), pairs.left != pairs.right
    identifying = [
        (kind.sharing is Sharing.NOBODY or kind.name == "identifier" or field.must_agree)
        and stated.any()
        for field, kind, stated in zip(parser.schema.fields, parser.kinds, definite, strict=True)
    ]
    return Graph(pairs.left[apart], pairs.right[apart], log_odds[apart], definite[identifying])


def clustered(
    finder: PairFinder, scorer: PairScorer, pairs: Pairs, log_odds: Floats, threshold: float
) -> Merged:
    labels = cluster(_graph(finder, pairs, log_odds), threshold)
    return merged_by_profile(scorer, pairs, log_odds, labels, _definite(finder), threshold)


def _missing_pairs(records: Records, pairs: Pairs, log_odds: Floats) -> tuple[Integers, Integers]:
    """The pairs that a chain of confident matches connects, and that blocking or pruning lost."""
    confident = pairs.take(log_odds >= _CONFIDENT_LOG_ODDS)
    labels = components(len(records), confident.left, confident.right)
    sizes = np.bincount(labels)[labels]
    members = np.flatnonzero((sizes > 2) & (sizes <= _LARGEST_COMPLETED))
    members = members[np.lexsort((labels[members], sizes[members]))]
    ordered = sizes[members] << 32 | labels[members]
    later = np.searchsorted(ordered, ordered, "right") - np.arange(len(members)) - 1
    later[later.cumsum() > _MOST_COMPLETED_PAIRS] = 0
    owners, places = owned_ranges(np.arange(len(members)) + 1, later)
    keys = members[owners] << 32 | members[places]
    keys = keys[~KeyTable(pairs.keys).holds(keys)]
    return keys >> 32, keys & 0xFFFFFFFF


def _strongest_links(pairs: Pairs, log_odds: Floats, labels: Integers) -> Integers:
    """For each record, its best pair within its cluster, which may be with its own copies, or
    -1."""
    inside = np.flatnonzero(labels[pairs.left] == labels[pairs.right])
    ranks = np.rint((log_odds[inside] - RULED_OUT) * 1000).astype(np.int64) << 32 | (NONE - inside)
    best = np.full(len(labels), -1)
    for side in (pairs.left, pairs.right):
        np.maximum.at(best, side[inside], ranks)
    return np.where(best < 0, -1, NONE - (best & NONE))


def _partners(pairs: Pairs, links: Integers, record_of_row: Integers) -> Integers:
    """For each row, a row at the other end of its link: another copy, if the link is with
    itself."""
    rows = np.arange(len(record_of_row))
    firsts, lasts = np.zeros((2, record_of_row.max(initial=-1) + 1), np.int64)
    firsts[record_of_row[::-1]], lasts[record_of_row] = rows[::-1], rows
    others = np.r_[pairs.left + pairs.right, 0][links] - record_of_row
    others = np.where(links < 0, record_of_row, others)
    return np.where(links < 0, -1, np.where(firsts[others] == rows, lasts[others], firsts[others]))


class _Compared:
    """One list's distinct records and their plausible pairs, under one schema."""

    def __init__(self, table: Input, schema: Schema, setup: Setup, progress: Progress) -> None:
        raw = setup.raw_records(table, schema.reference)
        firsts, self.record_of_row = raw.distinct(np.zeros(0, np.int64))
        raw = raw.take(firsts)
        with progress("Parsing", len(raw)):
            parser = RecordParser(schema, setup.name_model, raw)
            records = parser.parse(raw)
            self.finder = PairFinder(parser, records, True, setup.scorer_models, setup.jobs)
        with progress("Comparing", len(records)) as advance:
            pairs, self.candidates = self.finder.find(records, advance, setup.jobs)
        has_copies = np.bincount(self.record_of_row, minlength=len(records)) > 1
        copied = np.flatnonzero(has_copies & records.are_named)
        self.pairs = Pairs.merged([pairs, self.finder.compare(records, copied, copied)])
        self.rough = prior_scorer(self.finder)


def dedupe(table: Input, options: LinkOptions, progress: Progress = no_progress) -> Deduplicated:
    setup = Setup(table, table, options)
    compared = _Compared(table, setup.schema, setup, progress)
    while setup.drop(
        unhelpful_columns(compared.rough, compared.pairs, compared.finder.counts.reference)
    ):
        del compared
        compared = _Compared(table, setup.schema, setup, progress)
    finder, pairs, records = compared.finder, compared.pairs, compared.finder.reference

    with progress("Fitting", len(records)):
        rough = without_weak_columns(compared.rough, pairs)
        log_odds = compared.rough.log_odds(rough, finder.counts.reference, options.jobs)
        entities = cluster(
            Graph(pairs.left, pairs.right, log_odds, np.ones((0, len(records)), np.bool_)), 0.5
        )
        counts = TermCounts(finder.parser.kinds, records, entities, is_self=True)
        if setup.saved:
            scorer = setup.saved.scorer(setup.schema, finder.parser.kinds, counts, has_rivals=False)
        else:
            known = np.full(len(pairs.left), np.nan)
            scorer = fitted_scorer(
                finder,
                records,
                pairs,
                counts,
                counts.reference,
                log_odds,
                known,
                table.header.label,
            )

    with progress("Clustering", len(records)):
        log_odds = scorer.log_odds(pairs, counts.reference, options.jobs)
        more = finder.compare(records, *_missing_pairs(records, pairs, log_odds))
        log_odds = np.r_[log_odds, scorer.log_odds(more, counts.reference)]
        pairs = pairs.joined(more)
        merged = clustered(finder, scorer, pairs, log_odds, options.threshold)

    # Identical rows are not one entity either, if all that they say is a common name.
    labels, of_row = merged.labels, compared.record_of_row
    links = _strongest_links(pairs, log_odds, labels)
    scores = probabilities(np.maximum(np.r_[log_odds, RULED_OUT][links], merged.log_odds))
    is_one = (np.bincount(labels)[labels] > 1) | (scores >= options.threshold)
    scores[~is_one], links[~is_one] = np.nan, -1
    alone = len(labels) + np.arange(len(table))
    clusters = numbered(np.where(is_one[of_row], labels[of_row], alone))[1]

    ids = ids_of(table, id_position(table, options, is_reference=True))
    sizes = np.bincount(clusters)
    stats = without_name(np.flatnonzero(~records.are_named[of_row]).tolist(), ids)
    stats.update(
        rows=len(table),
        rows_matched=int(sizes[sizes > 1].sum()),
        candidates=compared.candidates,
        verifications=len(pairs.left),
        matches=int((sizes * (sizes - 1) // 2).sum()),
        clusters=len(sizes),
    )
    return Deduplicated(
        table=table,
        ids=ids,
        finder=finder,
        scorer=scorer,
        set_aside=setup.set_aside,
        record_of_row=of_row,
        pairs=pairs,
        log_odds=log_odds,
        clusters=clusters,
        cluster_ids=np.arange(1, len(sizes) + 1),
        scores=scores[of_row],
        links=links[of_row],
        partners=_partners(pairs, links[of_row], of_row),
        counts=stats,
    )
