"""Passes every candidate, so that a filter can be evaluated by itself."""

from namecli._native.core import Strings
from namecli.arrays.pairs import FULL_SCORE, Candidates, Hits, uint32s
from namecli.runtime.errors import OptionError
from namecli.scorers.base import Scorer


class Unscored(Scorer):
    takes_k = True  # for the filters that need it

    @property
    def auto_filter(self) -> str:
        raise OptionError("--scorer none lists a filter's candidates, so it needs a --filter")

    def verify(self, queries: Strings, candidates: Candidates) -> Hits:
        scores = uint32s([FULL_SCORE] * len(candidates.names))
        return Hits(candidates.starts, candidates.names, scores)
