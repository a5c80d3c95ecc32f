"""The learned scorer for people's names; docs/name-scorer.md describes it."""

from namecli._native.core import Strings
from namecli.errors import OptionError
from namecli.pairs import Candidates, Hits
from namecli.parts.model import part_model_for
from namecli.parts.words import full_names, split
from namecli.scorers.base import Scorer
from namecli.settings import Settings
from namecli.store.names import Names


class Name(Scorer):
    default_min_score = 0.5

    def __init__(self, names: Names, settings: Settings) -> None:
        super().__init__(names, settings)
        if names.level != "latin":
            raise OptionError(
                "the name scorer reads Latin letters, so it takes no other --normalize: add -k or"
                " choose another --scorer"
            )
        self.model = part_model_for(settings.models)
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
        found = self.model.judge.score_names(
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
