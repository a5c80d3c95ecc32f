"""`--previous`: an old cluster stays together on less evidence than it took to form.

A few new rows shift every score a little, and give vague records new rivals. Clustering afresh
would then split some borderline records off in one month, and take them back in the next.
"""

import numpy as np

from namecli.arrays.numbering import first_positions, numbered
from namecli.comparisons.values import Integers
from namecli.linkage.clustering import Graph, regrouped

_EASING = 9
"""The odds that the threshold asks for are divided by this, so that 0.5 becomes 0.1."""


def _homes(labels: Integers, old_ids: Integers) -> Integers:
    """For each record, the cluster that its own may rejoin, or else its own.

    A cluster that holds only records of one old cluster may rejoin the largest part of that.
    """
    known = np.flatnonzero(old_ids)
    parts = numbered(labels[known].astype(np.int64) << 32 | old_ids[known])[1]
    sizes = np.bincount(parts)
    order = np.argsort(-sizes, kind="stable")
    members, sizes = known[first_positions(parts)][order], sizes[order]
    olds = numbered(old_ids[members])[1]
    largest = labels[members[first_positions(olds)]]
    is_splinter = np.bincount(labels)[labels[members]] == sizes
    homes = np.arange(labels.max(initial=0) + 1)
    homes[labels[members[is_splinter]]] = largest[olds[is_splinter]]
    return homes[labels]


def reunited(
    graph: Graph, apart: Integers, labels: Integers, old_ids: Integers, threshold: float
) -> Integers:
    """`old_ids` has each record's earlier cluster id, or 0. Conflicts and labels still forbid."""
    eased = threshold / (threshold + _EASING * (1 - threshold))
    return regrouped(graph, apart, labels, _homes(labels, old_ids), eased)
