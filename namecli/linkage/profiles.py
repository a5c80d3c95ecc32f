"""The second stage of clustering: compares whole clusters, field by field.

Average linkage is too cautious where records are sparse. One that has only a name and a town says
little about another that has only a surname and a birthday, although their cluster has all four.
So each field's likelihood ratio is averaged over the pairs across two clusters that state the
field, and the model scores those means as it would one pair. A conflict counts in full, however
many vague records stand beside it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import NONE
from namecli.arrays.numbering import KeyTable, numbered, unordered_keys
from namecli.comparisons.values import Flags, Floats, Integers, Level, are_known
from namecli.linkage.clustering import RIVAL_MARGIN
from namecli.linkage.comparing import Pairs
from namecli.linkage.hysteresis import merge_penalties
from namecli.linkage.model import RULED_OUT, PairScorer, against_others, lots, match_log_odds
from namecli.linkage.rivals import runner_up
from namecli.runtime.parallel import in_order

_MOST_ROUNDS = 8
_WEAKEST_LINK = -5.0
"""Two clusters are compared if some pair across them has these log-odds."""


class Merged(NamedTuple):
    labels: Integers
    log_odds: Floats
    """For each record, those of the merge that took it into a larger cluster, or minus infinity."""
    near_misses: tuple[Integers, Floats]
    """Some pairs of clusters that stayed apart, as `lower << 32 | higher`, and their log-odds."""


def _profile_log_odds(
    scorer: PairScorer,
    pairs: Pairs,
    keys: Integers,
    labels: Integers,
    definite: NDArray[np.bool_],
    jobs: int,
) -> Floats:
    """For each of these pairs of clusters. `pairs` are the scored pairs across them."""
    weights, table = scorer.weights, KeyTable(keys)
    counts = np.array([np.bincount(labels, row) for row in definite])
    possible = counts[:, keys >> 32] * counts[:, keys & NONE]
    log_m = [*map(weights.log_m_of, weights.classes)]

    def of_lot(lot: Pairs) -> list[tuple[Integers, Floats, Floats]]:
        """The keys that these pairs have, and for each the count and the sum of their ratios."""
        evidence = scorer.evidence(lot, scorer.counts.reference)
        met, places = numbered(table.positions(unordered_keys(labels[lot.left], labels[lot.right])))
        scored = np.zeros((len(definite), len(met)))
        sums = np.zeros((len(log_m), *scored.shape))
        for field, (stated, levels) in enumerate(zip(definite, lot.levels, strict=True)):
            # An initial speaks only where a cluster has no full name.
            counted = (stated[lot.left] & stated[lot.right]) | (possible[field][met] == 0)[places]
            chosen = np.flatnonzero(counted & are_known(levels))
            own, codes = places[chosen], evidence.codes[field][chosen]
            inverse_u = np.exp(-evidence.log_u[field][chosen])
            scored[field] = np.bincount(own, minlength=len(met))
            for total, logs in zip(sums[:, field], (each[field] for each in log_m), strict=True):
                if logs is not None:
                    total[:] = np.bincount(own, np.exp(logs).take(codes) * inverse_u, len(met))
        return [(met, scored, sums)]

    scored, sums = np.zeros(possible.shape), np.zeros((len(log_m), *possible.shape))
    for met, own_scored, own_sums in in_order(of_lot, lots(pairs), jobs):
        scored[:, met] += own_scored
        sums[:, :, met] += own_sums

    # The pairs that were never scored count as conflicts.
    unscored, by_class = np.maximum(possible - scored, 0), np.zeros((len(log_m), len(keys)))
    for number, field in np.ndindex(*sums.shape[:2]):
        if (logs := log_m[number][field]) is not None:
            total = sums[number, field] + unscored[field] * np.exp(logs[Level.CONFLICT])
            count = scored[field] + unscored[field]
            by_class[number] += np.log(np.where(count > 0, total, 1) / np.maximum(count, 1))
    by_class += scorer.log_priors[:, None]
    binding = [field.must_agree for field in scorer.schema.fields]
    is_unchecked = ((possible > 0) & (scored == 0))[binding].any(axis=0)
    log_odds = match_log_odds(by_class[0], against_others(by_class))
    return np.where(is_unchecked, RULED_OUT, log_odds.round(3))


def _are_chosen(keys: Integers, log_odds: Floats, sizes: Integers) -> Flags:
    """Each other's best choice, where the smaller cluster has no other that is about as good."""
    ends, both = np.r_[keys >> 32, keys & NONE], np.tile(log_odds, 2)
    # The small differences break ties between equal pairs in a fixed way.
    both = both - RULED_OUT + np.tile(np.arange(len(keys)), 2) * 1e-4 / max(1, len(keys))
    leads = (both - runner_up(ends, both)).reshape(2, -1)
    of_smaller = np.where(sizes[keys >> 32] <= sizes[keys & NONE], leads[0], leads[1])
    return np.asarray((leads > 0).all(axis=0) & (of_smaller >= RIVAL_MARGIN))


def merged_by_profile(
    scorer: PairScorer,
    pairs: Pairs,
    log_odds: Floats,
    labels: Integers,
    definite: NDArray[np.bool_],
    old_ids: Integers,
    threshold: float,
    jobs: int,
) -> Merged:
    """`definite` has a row for each field: whether each record has a definite value in it."""
    least = np.log(threshold / (1 - threshold))
    joined_at = np.full(len(labels), -np.inf)
    changed = np.ones(len(labels), np.bool_)
    known_keys, known = np.zeros(0, np.int64), np.zeros(0)
    for _ in range(_MOST_ROUNDS):
        across = labels[pairs.left] != labels[pairs.right]
        pairs, log_odds, sizes = pairs.take(across), log_odds[across], np.bincount(labels)
        left, right = labels[pairs.left], labels[pairs.right]
        pair_keys = unordered_keys(left, right)
        is_new = (sizes[left] + sizes[right] > 2) & (changed[left] | changed[right])
        keys = np.sort(numbered(pair_keys[is_new & (log_odds >= _WEAKEST_LINK)])[0])
        keys = keys[~KeyTable(numbered(pair_keys[log_odds == RULED_OUT])[0]).holds(keys)]
        found = _profile_log_odds(
            scorer, pairs.take(KeyTable(keys).holds(pair_keys)), keys, labels, definite, jobs
        )
        is_near = found >= min(least, _WEAKEST_LINK)
        known_keys = keys = np.r_[known_keys, keys[is_near]]
        known = found = np.r_[known, found[is_near]]
        old = np.zeros(len(sizes), np.int64)
        np.maximum.at(old, labels, old_ids)
        chosen = found >= least + merge_penalties(old[keys >> 32], old[keys & NONE])
        chosen[chosen] = _are_chosen(keys[chosen], found[chosen], sizes)
        if not chosen.any():
            break

        first, second = keys[chosen] >> 32, keys[chosen] & NONE
        kept = np.where(sizes[first] <= sizes[second], second, first)
        targets, at = np.arange(len(sizes)), np.full(len(sizes), -np.inf)
        targets[first + second - kept], at[first + second - kept] = kept, found[chosen]
        joined_at, labels = np.maximum(joined_at, at[labels]), targets[labels]
        changed = np.zeros(len(sizes), np.bool_)
        changed[first] = changed[second] = True
        is_unchanged = ~(changed[keys >> 32] | changed[keys & NONE])
        known_keys, known = keys[is_unchanged], found[is_unchanged]
    return Merged(labels, joined_at, (known_keys, known))
