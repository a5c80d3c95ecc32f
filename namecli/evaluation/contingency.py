"""Lines a run's clusters up with the gold entities, and finds the size of each overlap."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.evaluation.clustered import Overlap, Overlaps, Partition


def _numbers(texts: Strings) -> NDArray[np.int64]:
    return np.asarray(core.distinct(texts)[1], np.int64)


def _group_sizes(keys: NDArray[np.int64]) -> NDArray[np.int64]:
    _, groups, sizes = np.unique(keys, return_inverse=True, return_counts=True)
    return np.asarray(sizes[groups])


class Contingency:
    """A row that gold lacks is an entity of its own. One that the run lacks is in no cluster."""

    def __init__(self, gold: Partition, run: Partition) -> None:
        self.gold_rows, self.run_rows = len(gold.ids), len(run.ids)
        self.ids, rows = core.distinct(Strings.concatenate([gold.ids, run.ids]))
        """The gold's ids, and then those that only the run has."""
        in_run = np.asarray(rows, np.int64)[self.gold_rows :]
        entities = np.r_[_numbers(gold.labels), np.arange(self.gold_rows, len(self.ids))]
        clusters = _numbers(run.labels)
        self._sizes = np.zeros((len(Overlap._fields), len(self.ids)), np.int64)
        self._sizes[0] = _group_sizes(entities)
        self._sizes[1, in_run] = _group_sizes(clusters)
        self._sizes[2, in_run] = _group_sizes(entities[in_run] << 32 | clusters)

    @property
    def has_right_pairs(self) -> bool:
        return bool((self._sizes[0] > 1).any())

    def missing_ids(self) -> Strings:
        """Those that the run lacks."""
        return self.ids.take(np.flatnonzero(self._sizes[1] == 0).astype(np.uint32))

    def unjudged_ids(self) -> Strings:
        return self.ids.slice(self.gold_rows, len(self.ids))

    def by_row(self) -> Iterator[tuple[str, Overlap]]:
        yield from zip(self.ids, map(Overlap, *self._sizes.tolist()), strict=True)

    def overlaps(self) -> Overlaps:
        counted = Counter(zip(*self._sizes.tolist(), strict=True))
        return {Overlap(*sizes): rows for sizes, rows in counted.items()}
