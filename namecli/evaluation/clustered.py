"""Measures of a clustering against the true entities: pairwise counts, and B-cubed.

Both come from the sizes in the contingency table of entities by clusters (`contingency.py`), so no
pair is ever listed.
"""

from collections.abc import Iterable, Mapping
from math import fsum
from typing import NamedTuple, TypeAlias

from namecli._native.core import Strings
from namecli.evaluation.counted import Counts


class Partition(NamedTuple):
    """Rows in groups, which are entities or clusters. No text is empty, and no id comes twice."""

    ids: Strings
    labels: Strings
    """The rows of one group have the same label."""


class Overlap(NamedTuple):
    """A row's entity, its cluster and the rows that are in both, by size. Each includes the row."""

    entity: int
    cluster: int
    shared: int

    @property
    def pairs(self) -> Counts:
        """The pairs that this row is in."""
        return Counts(self.entity - 1, max(self.cluster - 1, 0), max(self.shared - 1, 0))


Overlaps: TypeAlias = Mapping[Overlap, int]
"""How many rows have each overlap."""


def pair_counts(overlaps: Overlaps) -> Counts:
    """The pairs that share an entity, a cluster, and both. Each pair has two rows."""
    parts = [Counts(*(rows * n for n in each.pairs)) for each, rows in overlaps.items()]
    return Counts(*(twice // 2 for twice in Counts.total(parts)))


def bcubed_precision(overlaps: Overlaps) -> float:
    clustered = [(each, rows) for each, rows in overlaps.items() if each.cluster]
    total = fsum(rows * each.shared / each.cluster for each, rows in clustered)
    return total / (sum(rows for _, rows in clustered) or 1)


def bcubed_recall(overlaps: Overlaps) -> float:
    total = fsum(rows * each.shared / each.entity for each, rows in overlaps.items())
    return total / (sum(overlaps.values()) or 1)


def bcubed_f1(overlaps: Overlaps) -> float:
    precision, recall = bcubed_precision(overlaps), bcubed_recall(overlaps)
    return 2 * precision * recall / (precision + recall or 1)


def transitive_closure(ids: Iterable[str], pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """The entities that these pairs of the ids connect, by union-find with path halving."""
    parents = {id: id for id in ids}

    def root(id: str) -> str:
        while (parent := parents[id]) != id:
            parents[id] = parents[parent]
            id = parents[id]
        return id

    for left, right in pairs:
        parents[root(left)] = root(right)
    return {id: root(id) for id in parents}
