"""Shares the probability of a match among the rows that compete for it, and picks the winner."""

from typing import NamedTuple

import numpy as np

from namecli.arrays.numbering import pair_keys
from namecli.arrays.ragged import ranks_in
from namecli.comparisons.values import Floats, Integers

STATUSES = ("match", "ambiguous", "none")
MATCH, AMBIGUOUS, NO_MATCH = range(len(STATUSES))

_LOWEST_SHOWN = 0.001
_MOST_ROUNDS = 100
_TOLERANCE = 1e-4
_HIGHEST_LOG_ODDS = 30.0
_MOST_CROWDING = 100


def _odds(queries: Integers, log_odds: Floats) -> tuple[Floats, Floats]:
    """The odds of each pair and of no match for its query, on a scale that cannot overflow."""
    best = np.zeros(queries.max(initial=0) + 1)
    np.maximum.at(best, queries, log_odds)
    return np.exp(log_odds - best[queries]), np.exp(-best[queries])


def shared_among_rivals(queries: Integers, log_odds: Floats) -> Floats:
    """Each pair's probability, given that a query has at most one match."""
    odds, unmatched = _odds(queries, log_odds)
    return np.asarray(odds / (unmatched + np.bincount(queries, odds)[queries]))


def _others(groups: Integers, numbers: Floats) -> Floats:
    """For each number, the sum of the others in its group."""
    return np.asarray(np.maximum(np.bincount(groups, numbers)[groups] - numbers, 0))


def shared_both_ways(queries: Integers, rows: Integers, log_odds: Floats, size: int) -> Floats:
    """Each pair's probability, given also that each of the `size` rows has at most one match.

    This is loopy belief propagation on the bipartite graph of pairs, after Williams and Lau (2014).
    """
    # A query that has a match finds it among the rows that no other query has taken.
    taken = min(shared_among_rivals(queries, log_odds).sum(), size)
    crowding = min(size / (size - taken + 1), _MOST_CROWDING)
    log_odds = log_odds + round(float(np.log(max(1.0, crowding))), 2)
    # Very high odds would swamp the others in the sums below. They are compressed smoothly, since
    # clipping would lose their order.
    excess = np.maximum(log_odds - _HIGHEST_LOG_ODDS + 10, 0)
    odds = np.exp(log_odds - excess + 10 * np.tanh(excess / 10))

    is_free = np.ones(len(odds))
    for _ in range(_MOST_ROUNDS):
        claims = odds / (1 + _others(queries, odds * is_free))
        is_free, before = 1 / (1 + _others(rows, claims)), is_free
        if np.abs(is_free / before - 1).max(initial=0) < _TOLERANCE:
            break
    odds *= is_free
    return np.asarray(odds / (1 + np.bincount(queries, odds)[queries]))


class Choices(NamedTuple):
    """The output rows of `join`, by query and then best first."""

    queries: Integers
    pairs: Integers
    """Positions among the scored pairs, or -1 for a query that is shown alone."""
    scores: Floats
    statuses: Integers
    """Positions in `STATUSES`."""

    def counts(self) -> dict[str, int]:
        matched = int(np.count_nonzero(self.statuses == MATCH))
        ambiguous = len(np.unique(self.queries[self.statuses == AMBIGUOUS]))
        return {"rows_matched": matched, "matches": matched, "rows_ambiguous": ambiguous}


def _best_of_each_entity(queries: Integers, entities: Integers, log_odds: Floats) -> Integers:
    """The rows of one entity are no rivals, so only the best of them stands for it."""
    order = np.lexsort((-log_odds, entities, queries))
    keys = pair_keys(queries, entities)[order]
    return np.sort(order[np.diff(keys, prepend=-1) != 0])


def runner_up(groups: Integers, scores: Floats) -> Floats:
    """For each pair, the highest score of another pair in its group."""
    order = np.lexsort((-scores, groups))
    groups, scores = groups[order], scores[order]
    firsts = np.searchsorted(groups, groups)
    seconds = np.r_[scores[1:] * (groups[1:] == groups[:-1]), 0][firsts]
    found = np.empty(len(order))
    found[order] = np.where(firsts == np.arange(len(order)), seconds, scores[firsts])
    return found


def choose(
    queries: Integers,
    entities: Integers,
    log_odds: Floats,
    *,
    query_count: int,
    threshold: float,
    top: int | None,
    rival_rows: int | None,
) -> Choices:
    """`rival_rows` is the size of the reference if queries compete for its rows, as well."""
    pairs = _best_of_each_entity(queries, entities, log_odds)
    queries, entities, log_odds = queries[pairs], entities[pairs], log_odds[pairs]
    if rival_rows is None:
        scores = shared_among_rivals(queries, log_odds).round(4)
        rivals, totals = runner_up(queries, scores), np.bincount(queries, scores)[queries]
    else:
        scores = shared_both_ways(queries, entities, log_odds, rival_rows).round(4)
        rivals = np.maximum(runner_up(queries, scores), runner_up(entities, scores))
        totals = np.maximum(*(np.bincount(side, scores)[side] for side in (queries, entities)))

    # A pair is ambiguous if it is at least half as likely as its best rival, that rival is at least
    # a quarter as likely as the pair, and all the rivals together reach the threshold.
    contends = (2 * scores >= rivals) & (totals >= threshold) & (4 * rivals >= scores)
    contends &= scores >= _LOWEST_SHOWN
    is_match = (scores >= threshold) & (2 * rivals < scores)
    statuses = np.select([is_match, contends], [MATCH, AMBIGUOUS], NO_MATCH)
    order = np.lexsort((-log_odds, -scores, statuses, queries))
    is_shown = (statuses != NO_MATCH) | ((scores >= _LOWEST_SHOWN) & (top is not None))
    order = order[is_shown[order]]
    order = order[ranks_in(queries[order]) < (top or 1)]

    alone = np.setdiff1d(np.arange(query_count), queries[order])
    columns = [
        np.r_[shown[order], np.broadcast_to(blank, alone.shape)]
        for shown, blank in ((queries, alone), (pairs, -1), (scores, np.nan), (statuses, NO_MATCH))
    ]
    by_query = np.argsort(columns[0], kind="stable")
    return Choices(*(column[by_query] for column in columns))
