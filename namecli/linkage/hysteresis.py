"""`--previous`: it takes more evidence to change an old decision than it took to make it.

A few new rows shift every score a little, and give vague records new rivals. Clustering afresh
would then split some borderline records off in one month, and take them back in the next. So two
old clusters need higher odds to merge, and the parts of one need lower odds to stay together.

Throughout, `old_ids` has each record's earlier cluster id, or 0.
"""

from math import log

import numpy as np

from namecli.comparisons.values import Floats, Integers
from namecli.linkage.clustering import Graph, agglomerated
from namecli.linkage.stable_ids import overlaps

_ODDS_FACTOR = 9
"""The default threshold becomes 0.9 for a merge, and 0.1 for staying together."""


def merge_penalties(ours: Integers, theirs: Integers) -> Floats:
    """What pairs with these old ids lose of their log-odds."""
    return np.asarray(log(_ODDS_FACTOR) * ((ours != theirs) & (ours > 0) & (theirs > 0)))


def _homes(labels: Integers, old_ids: Integers) -> Integers:
    """For each record, the cluster that its own may rejoin, or else its own.

    A cluster that holds only records of one old cluster may rejoin the largest part of that.
    """
    known = np.flatnonzero(old_ids)
    holders, olds, sizes = overlaps(labels[known], old_ids[known])
    _, largest, old_numbers = np.unique(olds, return_index=True, return_inverse=True)
    is_splinter = np.bincount(labels)[holders] == sizes
    homes = np.arange(labels.max(initial=0) + 1)
    homes[holders[is_splinter]] = holders[largest[old_numbers[is_splinter]]]
    return homes[labels]


def reunited(
    graph: Graph, apart: Integers, labels: Integers, old_ids: Integers, threshold: float
) -> Integers:
    """The clusters after the parts of each old one have been merged again, at a lower threshold.

    Conflicts and labels still forbid a merge.
    """
    homes = _homes(labels, old_ids)
    inside = homes[graph.left] == homes[graph.right]
    graph = Graph(graph.left[inside], graph.right[inside], graph.log_odds[inside], graph.stated)
    eased = threshold / (threshold + _ODDS_FACTOR * (1 - threshold))
    return agglomerated(graph, apart, labels, eased)
