"""Reaches names through their words, for the name scorer: see `namecli.name_model.candidates`."""

from collections import Counter

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import MAX_PAIRS, Candidates, Hits
from namecli.filters.base import Filter, Hints
from namecli.name_model import candidates
from namecli.runtime.errors import OptionError
from namecli.scorers.base import Scorer
from namecli.scorers.name import Name


class NameCandidates(Filter):
    def __init__(self, scorer: Scorer, name: str) -> None:
        super().__init__(scorer, name)
        if not isinstance(scorer, Name):
            raise OptionError("--filter parts needs --scorer name")
        self._scorer = scorer
        reach = candidates.SearchParameters.of(len(self.names), scorer.min_score)
        with scorer.using():
            self.generator = self.names.structure(
                f"postings {scorer.key}",
                lambda: candidates.search_structure(scorer.model, scorer.encoded, self.names.jobs),
                lambda stored: candidates.generator(scorer.model, scorer.encoded, stored, reach),
            )

    def _find(self, queries: core.Cells, first_name: int) -> Candidates:
        with self._scorer.using():
            starts, names, looked_at, _ = self.generator.find(queries, first_name, MAX_PAIRS)
        return Candidates(starts, names, Counter(sifted=looked_at))

    def candidates(self, queries: Strings) -> Candidates:
        found = self._find(self._scorer.cells_of(queries), 0)
        return Candidates(found.starts, found.names)

    def search(self, queries: Strings, hints: Hints) -> Hits:
        cells = self._scorer.cells_of(queries)
        found = self._find(cells, hints.first_name)
        hits = self._scorer.score(cells, found)
        hits.counts.update(candidates=found.counts["sifted"], verifications=len(found.names))
        return hits
