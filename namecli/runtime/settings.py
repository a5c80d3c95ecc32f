"""How names are compared: the options that `index`, `match` and `score` share."""

import math
from dataclasses import dataclass, fields, replace
from types import UnionType
from typing import Any

from namecli.name_model import KINDS
from namecli.runtime.errors import OptionError
from namecli.store.container import require
from namecli.store.models import Model

MAX_DISTANCE = 1000
"""No two names are further apart than the longest name allowed."""

_ORGANIZATION = "organization"

_STORED_TYPES: dict[str, type | UnionType] = {
    "scorer": str,
    "max_distance": int,
    "min_score": float | int,
    "normalize": str,
    "ngram_size": int,
    "kind": str,
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """None, or an empty tuple, means that the user did not choose."""

    scorer: str | None = None
    max_distance: int | None = None
    min_score: float | None = None
    filters: tuple[str, ...] = ()
    normalize: str | None = None
    ngram_size: int | None = None
    kind: str | None = None
    models: tuple[Model, ...] = ()
    """At most one of each type. A lexicon is one of them."""

    def __post_init__(self) -> None:
        if self.min_score is not None and not 0 <= self.min_score <= 1:
            raise OptionError(f"--min-score runs from 0 to 1, not {self.min_score}")
        if self.max_distance is not None and not 0 <= self.max_distance <= MAX_DISTANCE:
            raise OptionError(f"-k runs from 0 to {MAX_DISTANCE}, not {self.max_distance}")
        if self.ngram_size is not None and not 1 <= self.ngram_size <= 10:
            raise OptionError(f"--ngram-size runs from 1 to 10, not {self.ngram_size}")
        if self.kind is not None and self.kind not in (*KINDS, _ORGANIZATION):
            raise OptionError(f"--kind is one of {', '.join(KINDS)}, not {self.kind!r}")
        if len({model.type for model in self.models}) < len(self.models):
            raise OptionError("--model names two models of one type")

    @property
    def files(self) -> list[str]:
        """Where the models were read from."""
        return [model.label for model in self.models]

    def _values(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def plain(self) -> dict[str, Any]:
        return {**self._values(), "models": [model.content() for model in self.models]}

    @classmethod
    def from_plain(cls, stored: dict[str, Any], label: str) -> "Settings":
        filters = tuple(map(str, stored["filters"]))
        models = tuple(Model.from_content(content, label) for content in stored["models"])
        for name, kind in _STORED_TYPES.items():
            require(isinstance(stored.get(name), kind | None), f"its {name} is of the wrong type")
        try:
            return cls(**{**stored, "filters": filters, "models": models})
        except OptionError as error:
            raise ValueError(error) from None

    def over(self, stored: "Settings") -> "Settings":
        """These settings, merged with the `stored` settings of an index.

        A run that names no scorer takes every option that it does not set from the index. A run
        that names a scorer, or `-k`, takes only the index's models, and only of types that it
        lacks.
        """
        models = tuple({model.type: model for model in (*stored.models, *self.models)}.values())
        if self.scorer is not None or self.max_distance is not None:
            return replace(self, models=models)
        given = {name: value for name, value in self._values().items() if value not in (None, ())}
        return replace(stored, **{**given, "models": models})

    @property
    def scorer_name(self) -> str:
        return self.scorer or ("name" if self.max_distance is None else "levenshtein")

    @property
    def kind_name(self) -> str:
        return "organisation" if self.kind == _ORGANIZATION else self.kind or "auto"


def lowest_passing(min_score: float) -> int:
    """The lowest score, in ten-thousandths, that prints as at least `min_score`."""
    return math.ceil(round(min_score * 10_000, 6))
