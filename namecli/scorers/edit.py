"""Edit distances, counted in code points. The score is 1 - distance / the longer length."""

from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import FULL_SCORE, Candidates, Hits
from namecli.scorers.base import Scorer

if TYPE_CHECKING:
    from namecli.scorers.scanning import Scanner


class Levenshtein(Scorer):
    default_level = "fold"
    has_distance = takes_k = can_scan = True
    swaps: ClassVar[bool] = False
    form = "spelling"
    """What `texts` holds. It is part of the key of each structure that a filter builds on them."""

    @property
    def auto_filter(self) -> str:
        return "segments"

    @property
    def texts(self) -> Strings:
        """The names in the form in which their edits are counted. An empty one matches nothing."""
        return self.names.texts

    def transcribe(self, queries: Strings) -> Strings:
        """The queries in the same form as `texts`."""
        return queries

    def most_edits(self, length: int) -> int:
        """The greatest distance at which anything can match a name of this length."""
        if self.min_score == 0:
            return self.max_distance
        # A longer query is allowed more edits, but each extra character costs one of them.
        longest_partner = int(length * FULL_SCORE / (self.min_score - 0.5))
        return min(self.max_distance, core.distance_allowed(self.min_score, longest_partner))

    def verify(self, queries: Strings, candidates: Candidates) -> Hits:
        return Hits(
            *core.verify_edits(
                self.transcribe(queries),
                self.texts,
                candidates.starts,
                candidates.names,
                self.max_distance,
                self.min_score,
                self.swaps,
            )
        )

    @cached_property
    def _scanner(self) -> "Scanner":
        from rapidfuzz import distance

        from namecli.scorers.scanning import Scanner

        return Scanner(self.texts, (distance.OSA if self.swaps else distance.Levenshtein).distance)

    def scan(self, queries: Strings) -> Hits:
        texts = self.transcribe(queries).tolist()
        near = self._scanner.within(texts, self.most_edits(max(map(len, texts))))
        return self.verify(queries, near)


class Osa(Levenshtein):
    """Optimal string alignment: no character is edited again after a swap."""

    swaps = True
