"""Groups records into entities by average linkage, in which an unscored pair counts as 0.

Average linkage alone lets vague records bridge others that conflict: enough copies of `J Smith`
would join James to Julia. So two clusters merge only if, for each identifying field, the records
that state that field also match across the two. A vague record that fits two such clusters equally
well is then left on its own.

Each round merges all pairs of clusters that are each other's best choice (reciprocal nearest
neighbours). For average linkage, that gives the clusters of merging the best pair each time.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import NONE
from namecli.arrays.numbering import KeyTable, first_positions, numbered
from namecli.comparisons.values import Flags, Floats, Integers
from namecli.linkage.model import probabilities
from namecli.runtime.parallel import in_order

_PARTS = 2
RIVAL_MARGIN = 1.0
"""A rival cluster is as good as a record's own if its log-odds are at most this much lower."""


class Graph(NamedTuple):
    """Scored pairs of records. The pairs of a record with itself are passed over."""

    left: Integers
    right: Integers
    log_odds: Floats
    stated: NDArray[np.bool_]
    """A row for each identifying field: whether each record has a definite value in it."""


class Constraints(NamedTuple):
    groups: Integers
    """For each record, the lowest record that it must share a cluster with, or itself."""
    apart: Integers
    """Two rows of records: each of the first must not share a cluster with the one below it."""


class _Edges(NamedTuple):
    """Between clusters. Row 0 of `sums` adds up the probabilities of all pairs, each later row
    those of the pairs that state a field, and the last row counts the pairs that must stay
    apart."""

    left: Integers
    right: Integers
    sums: NDArray[np.float32]

    def between(self, labels: Integers) -> "_Edges":
        """The edges between the clusters into which these are merged."""
        left, right = labels[self.left].astype(np.int64), labels[self.right]
        kept = left != right
        keys = (np.minimum(left, right) << 32 | np.maximum(left, right))[kept]
        keys, places = numbered(keys)
        sums = [np.bincount(places, row, len(keys)) for row in self.sums.compress(kept, axis=1)]
        return _Edges(keys >> 32, keys & NONE, np.array(sums, np.float32))

    def where(self, chosen: Flags) -> "_Edges":
        return _Edges(self.left[chosen], self.right[chosen], self.sums.compress(chosen, axis=1))

    def linkage(self, sizes: Floats, threshold: float) -> tuple[Floats, Flags]:
        """Each edge's mean probability, and whether a field or a label forbids the merge."""
        is_forbidden = self.sums[-1] > 0
        for sums, counts in zip(self.sums[1:-1], sizes[1:], strict=True):
            is_forbidden |= sums < counts[self.left] * counts[self.right] * threshold / 2
        means = self.sums[0] / (sizes[0][self.left] * sizes[0][self.right])
        return means.round(5), is_forbidden


def _edges_of(graph: Graph, apart: Integers) -> _Edges:
    scores = probabilities(graph.log_odds).round(5).astype(np.float32)
    kept = (scores > 0) & (graph.left != graph.right)
    left, right, scores = graph.left[kept], graph.right[kept], scores[kept]
    sums = np.zeros((len(graph.stated) + 2, len(left) + apart.shape[1]), np.float32)
    sums[0, : len(left)], sums[-1, len(left) :] = scores, 1
    sums[1:-1, : len(left)] = scores * (graph.stated[:, left] & graph.stated[:, right])
    return _Edges(np.r_[left, apart[0]], np.r_[right, apart[1]], sums)


def _sizes(graph: Graph, labels: Integers) -> Floats:
    """For each cluster: its records, and then how many of them state each field."""
    return np.array([np.bincount(labels, row, len(labels)) for row in (None, *graph.stated)], float)


def _roots(parents: Integers) -> Integers:
    while ((above := parents[parents]) != parents).any():
        parents = above
    return parents


def _agglomerated(graph: Graph, edges: _Edges, labels: Integers, threshold: float) -> Integers:
    count, sizes, edges = len(labels), _sizes(graph, labels), edges.between(labels)
    parents = labels.copy()
    while len(edges.left):
        means, is_forbidden = edges.linkage(sizes, threshold)
        chosen = np.flatnonzero((means >= threshold) & ~is_forbidden)
        left, right = edges.left[chosen], edges.right[chosen]
        # Ties are broken in a scattered order, so that a large clique merges in few rounds.
        ranks = np.rint(means[chosen] * 1e5).astype(np.int64) << 32 | chosen * 2654435761 & NONE
        best = np.full(count, -1)
        np.maximum.at(best, left, ranks)
        np.maximum.at(best, right, ranks)
        mutual = (best[left] == ranks) & (best[right] == ranks)
        merged = np.arange(count)
        parents[right[mutual]] = merged[right[mutual]] = left[mutual]
        sizes[:, left[mutual]] += sizes[:, right[mutual]]
        # A cluster without a choice now will have none later, since means only average out.
        edges = edges.where((best[edges.left] >= 0) & (best[edges.right] >= 0)).between(merged)
    return _roots(parents)


def _in_parts(
    graph: Graph, edges: _Edges, groups: Integers, threshold: float, jobs: int
) -> Integers:
    """No cluster spans two connected components, so those are shared out among the threads."""
    labels, ends = groups.copy(), (groups[edges.left], groups[edges.right])
    strong = edges.sums[0] >= threshold
    parts = components(len(groups), ends[0][strong], ends[1][strong])[groups]
    is_inside, part_of_edge = parts[edges.left] == parts[edges.right], parts[edges.left] % _PARTS

    def of_part(part: int) -> list[Integers]:
        own = edges.where(is_inside & (part_of_edge == part))
        return [_agglomerated(graph, own, groups, threshold)]

    for part, found in enumerate(in_order(of_part, range(_PARTS), jobs)):
        labels[parts % _PARTS == part] = found[parts % _PARTS == part]
    return labels


def _torn(graph: Graph, edges: _Edges, labels: Integers, threshold: float) -> Integers:
    """The records that fit another cluster, which conflicts with their own, about as well."""
    between = edges.between(labels)
    is_forbidden = between.linkage(_sizes(graph, labels), threshold)[1]
    conflicts = (between.left << 32 | between.right)[is_forbidden]
    is_open = np.bincount(np.r_[conflicts >> 32, conflicts & NONE], minlength=len(labels)) > 0
    likely = (probabilities(graph.log_odds) >= threshold) & (graph.left != graph.right)
    likely &= is_open[labels[graph.left]] | is_open[labels[graph.right]]
    records = np.r_[graph.left[likely], graph.right[likely]]
    own, other = labels[records], labels[np.r_[graph.right[likely], graph.left[likely]]]
    log_odds = np.tile(graph.log_odds[likely], 2)
    is_rival = KeyTable(conflicts).holds(np.minimum(own, other) << 32 | np.maximum(own, other))
    best_own, best_rival = np.full((2, len(labels)), -np.inf)
    np.maximum.at(best_own, records[own == other], log_odds[own == other])
    np.maximum.at(best_rival, records[is_rival], log_odds[is_rival])
    sizes = _sizes(graph, labels)
    is_vague = (~graph.stated & (sizes[1:, labels] > 0)).any(axis=0)
    return np.flatnonzero(is_vague & (best_rival > best_own - RIVAL_MARGIN))


def components(count: int, left: Integers, right: Integers) -> Integers:
    """For each record, the lowest one that these pairs connect it with."""
    labels: Integers = np.arange(count)
    while len(left):
        ours, theirs = labels[left], labels[right]
        np.minimum.at(labels, np.maximum(ours, theirs), np.minimum(ours, theirs))
        labels = _roots(labels)
        apart = labels[left] != labels[right]
        left, right = left[apart], right[apart]
    return labels


def cluster(
    graph: Graph, threshold: float, constraints: Constraints | None = None, jobs: int = 1
) -> Integers:
    """A number for each record, which the records of one cluster share."""
    count = graph.stated.shape[1]
    groups, apart = constraints or Constraints(np.arange(count), np.zeros((2, 0), np.int64))
    edges = _edges_of(graph, apart)
    labels = _in_parts(graph, edges, groups, threshold, jobs)
    if not len(graph.stated):
        return labels
    torn = _torn(graph, edges, labels, threshold)
    torn = torn[np.bincount(groups)[groups[torn]] == 1]
    labels[torn] = count + torn
    return numbered(labels)[1]


def regrouped(
    graph: Graph, apart: Integers, labels: Integers, families: Integers, threshold: float
) -> Integers:
    """Merges further within each family of clusters. The result has the label of a part."""
    numbers = numbered(labels)[1]
    edges = _edges_of(graph, apart)
    edges = edges.where(families[edges.left] == families[edges.right])
    return labels[_agglomerated(graph, edges, first_positions(numbers)[numbers], threshold)]
