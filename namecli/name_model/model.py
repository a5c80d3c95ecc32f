"""The name scorer's model, opened for the compiled stages."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_model.embeddings import WordModel, vocabulary
from namecli.name_model.parsing import parse_all
from namecli.store.models import Model, find_model, shipped_model
from namecli.store.names import Structure

TYPE = "scorer"

_LAYOUT = ("cell_starts", "reading_flags", "reading_starts", "words", "roles")


class NameModel(WordModel):
    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__(data)
        self.data = data
        self.identity = str(data["identity"])
        """Differs whenever what an index stores of the names may."""
        self.classifier = core.PairClassifier(self.token_pairs, data)
        self._kind_guess = core.KindClassifier(data["kind_guess"])

    def encode_cells(self, texts: Strings, kind: str, jobs: int = 1) -> Structure:
        """Plain data for `cells`, from the reader's canonical texts."""
        parses = parse_all(texts, kind)
        layout = {field: getattr(parses, field) for field in _LAYOUT}
        return {"vocabulary": self.encode(parses.vocabulary, jobs), **layout}

    def cells(self, encoded: Structure) -> core.Cells:
        layout = (encoded[field] for field in _LAYOUT)
        return core.Cells(vocabulary(encoded["vocabulary"]), self._kind_guess, *layout)


def chosen_model(models: Iterable[Model]) -> Model:
    return find_model(models, TYPE) or shipped_model(TYPE)


def is_format1(model: Model) -> bool:
    """Such a model is run by `namecli.legacy`."""
    return "traits" in model.data


@lru_cache(maxsize=4)
def opened(model: Model) -> NameModel:
    with model.checking():
        return NameModel(model.data)
