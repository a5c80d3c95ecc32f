"""The options of `extract`, and the checks on them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields

from namecli.runtime.errors import OptionError
from namecli.runtime.settings import MAX_DISTANCE, Settings
from namecli.store.models import Model

MAX_SPAN = 4000
"""The longest span, in code points of the original text. Windows overlap by at least this."""

MAX_CONTEXT = 10_000

SCALES: dict[str, Callable[[int], int]] = {
    "strict": lambda length: length // 6,
    "loose": lambda length: 1 if length < 6 else 2 if length < 12 else MAX_DISTANCE,
    "none": lambda _: MAX_DISTANCE,
}
"""For each `--scale`, the edits that a name of some length is allowed, before `-k` caps them."""
BOUNDARIES = ("word", "none")
OVERLAPS = ("best", "all")
SCORERS = ("levenshtein", "name")

_NAME_SCORER_MARGIN = 2000
"""The name scorer's rules look at most this many characters beyond a span."""

_EDIT_OPTIONS = {
    "max_distance": "-k",
    "scale": "--scale",
    "boundaries": "--boundaries",
    "normalize": "--normalize",
    "filter": "--filter",
    "prefix_length": "--prefix-length",
    "ngram_size": "--ngram-size",
}
_NAME_SCORER_OPTIONS = {
    "min_score": "--min-score",
    "kind": "--kind",
    "models": "--model",
    "short_forms": "--short-forms",
    "explain": "--explain",
}


@dataclass(frozen=True, kw_only=True)
class ExtractOptions:
    max_distance: int = 2
    scale: str = "strict"
    boundaries: str = "word"
    overlaps: str = "best"
    normalize: str = "fold"
    context: int | None = None
    filter: str = "auto"
    prefix_length: int | None = None
    ngram_size: int | None = None
    scorer: str = SCORERS[0]
    min_score: float | None = None
    kind: str | None = None
    models: tuple[Model, ...] = ()
    short_forms: bool = False
    explain: bool = False

    def __post_init__(self) -> None:
        for option, value, lowest, highest in [
            ("-k", self.max_distance, 0, MAX_DISTANCE),
            ("--context", self.context, 0, MAX_CONTEXT),
            ("--prefix-length", self.prefix_length, 1, 100),
            ("--ngram-size", self.ngram_size, 1, 10),
        ]:
            if value is not None and not lowest <= value <= highest:
                raise OptionError(f"{option} runs from {lowest} to {highest}, not {value}")
        for option, choice, choices in [
            ("--scorer", self.scorer, SCORERS),
            ("--scale", self.scale, tuple(SCALES)),
            ("--boundaries", self.boundaries, BOUNDARIES),
            ("--overlaps", self.overlaps, OVERLAPS),
        ]:
            if choice not in choices:
                raise OptionError(f"{option} is one of {', '.join(choices)}, not {choice!r}")
        self.refuse_other_scorers(
            field.name for field in fields(self) if getattr(self, field.name) != field.default
        )
        Settings(min_score=self.min_score, kind=self.kind, models=self.models)

    def refuse_other_scorers(self, given: Iterable[str]) -> None:
        """Raises if one of the given options applies only to the scorer that was not chosen."""
        for name in given:
            if self.by_name and name in _EDIT_OPTIONS:
                raise OptionError(
                    f"{_EDIT_OPTIONS[name]} is for the search by edits, and not for --scorer name,"
                    " which --min-score makes stricter or looser"
                )
            if not self.by_name and name in _NAME_SCORER_OPTIONS:
                raise OptionError(f"{_NAME_SCORER_OPTIONS[name]} needs --scorer name")

    @property
    def by_name(self) -> bool:
        return self.scorer == "name"

    @property
    def margin(self) -> int:
        """How many characters around a span are looked at or shown."""
        return max(self.context or 0, _NAME_SCORER_MARGIN if self.by_name else 0)

    def edits_at(self, length: int) -> int:
        """The most edits allowed for a normalised name of this length."""
        return min(self.max_distance, SCALES[self.scale](length))
