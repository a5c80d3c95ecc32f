"""Edit distances, counted in code points. The score is 1 - distance / the longer length."""

from functools import cached_property
from typing import Any, ClassVar

from namecli._native import core
from namecli._native.core import Strings
from namecli.pairs import FULL_SCORE, MAX_PAIRS, Candidates, Hits
from namecli.scorers.base import Scorer

UNLIMITED = 1 << 30


class Levenshtein(Scorer):
    default_level = "fold"
    has_distance = True
    auto_filter = "segments"
    swaps: ClassVar[bool] = False

    @property
    def max_distance(self) -> int:
        return UNLIMITED if self.settings.max_distance is None else self.settings.max_distance

    def most_edits(self, length: int) -> int:
        """The greatest distance at which anything can match a name of this length."""
        if self.min_score == 0:
            return self.max_distance
        # A longer partner allows more edits, but each extra character spends one.
        longest_partner = int(length * FULL_SCORE / (self.min_score - 0.5))
        return min(self.max_distance, core.distance_allowed(self.min_score, longest_partner))

    def verify(self, queries: Strings, candidates: Candidates) -> Hits:
        return Hits(
            *core.verify_edits(
                queries,
                self.names.texts,
                candidates.starts,
                candidates.names,
                self.max_distance,
                self.min_score,
                self.swaps,
            )
        )

    @cached_property
    def _matcher(self) -> Any:
        from rapidfuzz import distance, process

        metric = distance.OSA if self.swaps else distance.Levenshtein
        return process.Matcher(self.names.texts.tolist(), metric.distance)

    def scan(self, queries: Strings) -> Hits:
        import numpy as np

        # Any query may match every name, so this many keep the result within some 200 MB.
        texts = queries.slice(0, max(1, 16 * MAX_PAIRS // max(1, len(self.names)))).tolist()
        cutoff = self.most_edits(max(map(len, texts)))
        starts, names, _ = self._matcher.within(texts, score_cutoff=cutoff)
        near = Candidates(np.asarray(starts, np.uint32), np.asarray(names, np.uint32))
        return self.verify(queries, near)


class Osa(Levenshtein):
    """Optimal string alignment: no character is edited again after a swap."""

    swaps = True
