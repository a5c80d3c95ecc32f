"""The name scorer's candidate generation, which `namecli.name_model.candidates` implements."""

from namecli._native.core import Strings
from namecli.arrays.pairs import MAX_PAIRS, Candidates
from namecli.filters.base import Filter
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
        parameters = candidates.SearchParameters.of(len(self.names), scorer.min_score)
        with scorer.using():
            self.generator = self.names.structure(
                f"postings {scorer.key}",
                lambda: candidates.search_structure(scorer.model, scorer.encoded, self.names.jobs),
                lambda stored: candidates.generator(
                    scorer.model, scorer.encoded, stored, parameters
                ),
            )

    def candidates(self, queries: Strings) -> Candidates:
        return self.candidates_from(queries, 0)

    def candidates_from(self, queries: Strings, first_name: int) -> Candidates:
        encoded = self._scorer.cells_of(queries)
        with self._scorer.using():
            starts, names, retrieved, _ = self.generator.find(encoded, first_name, MAX_PAIRS)
        return Candidates(starts, names, pruned=retrieved - len(names), encoded_queries=encoded)
