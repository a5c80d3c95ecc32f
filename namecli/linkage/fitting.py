"""Fits a model to compared pairs, and refuses a fit that went wrong."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from namecli._native.core import NONE
from namecli.arrays.numbering import KeyTable, random_pairs
from namecli.comparisons.values import Flags, Floats, Integers, Level
from namecli.linkage import em
from namecli.linkage.comparing import PairFinder, Pairs
from namecli.linkage.dependence import dependences
from namecli.linkage.frequencies import RowFrequencies, TermCounts
from namecli.linkage.labelling.adjusting import adjustments
from namecli.linkage.model import PairScorer, Weights
from namecli.linkage.records import Records
from namecli.linkage.rivals import shared_among_rivals
from namecli.linkage.schema import OWN_NAME
from namecli.linkage.strangers import StrangerModel, level_shares
from namecli.runtime.notices import notify
from namecli.runtime.parallel import both

_RANDOM_PAIRS = 8000
_MOST_FITTED_PAIRS, _ENOUGH_MATCHES = 250_000, 15_000
_PAIRS_FOR_SIZES = 20_000
_MOST_UNLIKE_NAMES = 0.4
_FEWEST_TO_JUDGE = 20


class Training(NamedTuple):
    """What a model is fitted to."""

    queries: Records
    frequencies: RowFrequencies
    pairs: Pairs
    rough_log_odds: Floats
    """Of each pair, by the prior weights."""
    known: Floats
    """1 or 0 for each labelled pair, and NaN for the others."""
    have_context: Flags | bool = False
    """Whether other records bear on each pair. They do unless the rough pass makes a cluster of
    just its two records."""


def prior_scorer(finder: PairFinder) -> PairScorer:
    """It has the prior weights, and serves for the first, rough pass."""
    kinds, schema, counts = finder.parser.kinds, finder.parser.schema, finder.counts
    shares = level_shares(kinds, counts, np.zeros((len(kinds), 0), np.uint8))
    strangers = StrangerModel(
        shares, dependences(kinds, counts, is_measured=False), groups_names=False
    )
    return PairScorer(Weights.prior(schema.entity, kinds, strangers), schema, kinds, counts)


def _sample(
    scorer: PairScorer,
    queries: Records,
    frequencies: RowFrequencies,
    pairs: Pairs,
    known: Floats,
    step: int,
) -> em.Sample:
    """The pairs of every so many queries, and the labelled ones."""
    chosen = (pairs.left % step == 0) | ~np.isnan(known)
    chosen &= ~scorer.are_ruled_out(pairs.levels)
    return em.Sample(
        scorer.evidence(pairs.take(chosen), frequencies),
        pairs.left[chosen],
        known[chosen],
        query_count=int(queries.are_named[::step].sum()),
        reference_size=scorer.counts.reference.shape[1],
        is_self=scorer.counts.is_self,
    )


def with_fitted_sizes(prior: PairScorer, records: Records, pairs: Pairs) -> PairScorer:
    """The prior weights of one list, with classes as large as its pairs show them to be."""
    step, unknown = 1 + len(pairs.left) // _PAIRS_FOR_SIZES, np.full(len(pairs.left), np.nan)
    sample = _sample(prior, records, prior.counts.reference, pairs, unknown, step)
    found = em.fit(prior.weights, prior.schema.entity, prior.kinds, sample, fits_tables=False)
    return PairScorer(found.weights, prior.schema, prior.kinds, prior.counts)


def _stranger_model(
    finder: PairFinder, queries: Records, counts: TermCounts, matches: Integers
) -> StrangerModel:
    """`matches` has the keys of the pairs that the rough pass took for matches."""
    left, right = random_pairs(_RANDOM_PAIRS, len(queries), len(finder.reference))
    if finder.is_self:
        left, right = (end(left, right)[left != right] for end in (np.minimum, np.maximum))
    keys = np.sort(left << 32 | right)
    keys = keys[~KeyTable(matches).holds(keys)]
    random = finder.compare(queries, keys >> 32, keys & NONE)
    kinds = finder.parser.kinds
    return StrangerModel(
        level_shares(kinds, counts, random.levels), dependences(kinds, counts, True)
    )


def _fault(found: em.Fit, scorer: PairScorer) -> str | None:
    """Why the fit cannot be used, if so. EM finds the likeliest classes, and the one that it calls
    matches may hold other pairs, such as the members of a group."""
    fields = scorer.schema.name_fields
    leading = [i for i, field in enumerate(fields) if field.kind in ("given", OWN_NAME)]
    counts = found.match_counts[leading].sum(axis=0)
    unlike = counts[Level.CONFLICT] / max(counts.sum(), _FEWEST_TO_JUDGE)
    if unlike > _MOST_UNLIKE_NAMES:
        return f"{unlike:.0%} of the pairs that it took for matches have unlike names"
    return None


def fitted_scorer(
    finder: PairFinder, counts: TermCounts, training: Training, label: str
) -> PairScorer:
    queries, frequencies, pairs, rough_log_odds, known, have_context = training
    kinds, schema = finder.parser.kinds, finder.parser.schema
    strangers, _ = both(
        lambda: _stranger_model(finder, queries, counts, pairs.take(rough_log_odds > 0).keys),
        lambda: counts.name_lifts,  # The scorer needs them next.
        finder.jobs,
    )
    prior = PairScorer(Weights.prior(schema.entity, kinds, strangers), schema, kinds, counts)

    matches = int(np.count_nonzero(rough_log_odds > 0))
    step = 1 + max(len(pairs.left) // _MOST_FITTED_PAIRS, matches // _ENOUGH_MATCHES)
    sample = _sample(prior, queries, frequencies, pairs, known, step)
    found = em.fit(prior.weights, schema.entity, kinds, sample)
    if fault := _fault(found, prior):
        notify(
            f"{label}: the fitted weights are not used, since {fault}. The prior weights stand in"
            " for them; --ignore any column that describes a group and not one of its members"
        )
        found = em.fit(prior.weights, schema.entity, kinds, sample, fits_tables=False)
    scorer = PairScorer(found.weights, schema, kinds, counts)
    if np.isnan(known).all():
        return scorer
    log_odds = scorer.log_odds(pairs, frequencies, finder.jobs)
    if scorer.has_rivals:
        shares = np.clip(shared_among_rivals(pairs.left, log_odds), 1e-6, 1 - 1e-6)
        log_odds = np.log(shares / (1 - shares))
    # A likely pair is put in doubt by its context, and then its levels do not explain its label.
    labelled = np.flatnonzero(~np.isnan(known) & ~(have_context & (log_odds >= 0)))
    found_by_labels = adjustments(
        pairs.levels[:, labelled], log_odds[labelled], known[labelled] == 1
    )
    return PairScorer(replace(found.weights, adjustments=found_by_labels), schema, kinds, counts)
