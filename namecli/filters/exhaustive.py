"""No filter at all: the yardstick for the others."""

from namecli._native.core import Strings
from namecli.arrays.pairs import MAX_PAIRS, Candidates, Hits
from namecli.filters.base import Filter, Hints


class Exhaustive(Filter):
    def yields_to_blocks(self, are_small: bool) -> bool:
        return are_small or not self.is_automatic

    def candidates(self, queries: Strings) -> Candidates:
        import numpy as np

        size = len(self.names)
        count = min(len(queries), max(1, MAX_PAIRS // max(1, size)))
        starts = np.arange(count + 1, dtype=np.uint32) * np.uint32(size)
        return Candidates(starts, np.tile(np.arange(size, dtype=np.uint32), count))

    def search(self, queries: Strings, hints: Hints) -> Hits:
        hits = self.scorer.scan(queries)
        if hits is None:
            return super().search(queries, hints)
        pairs = (len(hits.starts) - 1) * len(self.names)
        hits.counts.update(candidates=pairs, verifications=pairs)
        return hits
