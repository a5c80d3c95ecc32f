"""Scores names in Latin letters, by logistic regression on the features of their alignment."""

from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates, Hits
from namecli.legacy.model import opened
from namecli.legacy.names import full_names, split
from namecli.name_model.model import chosen_model
from namecli.runtime.errors import OptionError
from namecli.runtime.settings import Settings
from namecli.scorers.base import Scorer
from namecli.store.names import Names


class PartScorer(Scorer):
    default_min_score = 0.5

    def __init__(self, names: Names, settings: Settings) -> None:
        super().__init__(names, settings)
        if names.level != "latin":
            raise OptionError(
                "this model reads Latin letters, so it takes no other --normalize: add -k or"
                " choose another --scorer"
            )
        self.model = opened(chosen_model(settings.models))
        self.full_names = names.structure(
            f"words {self.model.vocabulary_identity}",
            lambda: split(names.texts, self.model, names.jobs),
            full_names,
        )

    @property
    def auto_filter(self) -> str:
        return "parts"

    def verify(self, queries: Strings, candidates: Candidates) -> Hits:
        queries = queries.slice(0, len(candidates.starts) - 1)
        found = self.model.comparer.score_names(
            self.model.weights,
            full_names(split(queries, self.model)),
            self.full_names,
            queries,
            self.names.texts,
            candidates.starts,
            candidates.names,
            self.min_score,
        )
        return Hits(*found)
