"""No filtering: every pair is a candidate. This is the baseline for the other filters."""

from namecli._native.core import Strings
from namecli.arrays.pairs import MAX_PAIRS, Candidates, Hits
from namecli.filters.base import FusedFilter, Hints


class Exhaustive(FusedFilter):
    def is_replaced_by_blocks(self, are_small: bool) -> bool:
        return are_small or not self.is_automatic

    def candidates(self, queries: Strings) -> Candidates:
        import numpy as np

        size = len(self.names)
        count = min(len(queries), max(1, MAX_PAIRS // max(1, size)))
        starts = np.arange(count + 1, dtype=np.uint32) * np.uint32(size)
        return Candidates(starts, np.tile(np.arange(size, dtype=np.uint32), count))

    @property
    def is_fused(self) -> bool:
        return self.scorer.can_scan

    def scored_candidates(self, queries: Strings, hints: Hints) -> Hits:
        hits = self.scorer.scan(queries)
        pairs = (len(hits.starts) - 1) * len(self.names)
        hits.counts.update(candidates=pairs, verifications=pairs)
        return hits
