"""How names are compared: the options that `index`, `match` and `score` share."""

import math
from dataclasses import dataclass, fields, replace
from typing import Any

from namecli.errors import OptionError

MAX_DISTANCE = 1000
"""No two names are further apart than the longest name allowed."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """None, or an empty tuple, means that the user did not choose."""

    scorer: str | None = None
    max_distance: int | None = None
    min_score: float | None = None
    filters: tuple[str, ...] = ()
    normalize: str | None = None

    def __post_init__(self) -> None:
        if self.min_score is not None and not 0 <= self.min_score <= 1:
            raise OptionError(f"--min-score runs from 0 to 1, not {self.min_score}")
        if self.max_distance is not None and not 0 <= self.max_distance <= MAX_DISTANCE:
            raise OptionError(f"-k runs from 0 to {MAX_DISTANCE}, not {self.max_distance}")

    @classmethod
    def from_plain(cls, stored: dict[str, Any]) -> "Settings":
        try:
            return cls(**{**stored, "filters": tuple(map(str, stored["filters"]))})
        except OptionError as error:
            raise ValueError(error) from None

    def over(self, stored: "Settings") -> "Settings":
        """These settings as they apply to an index built with `stored`.

        A run that names no scorer takes what it leaves open from the index. One that names a
        scorer, or `-k`, means the same for an index as for a list.
        """
        if self.scorer is not None or self.max_distance is not None:
            return self
        given = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(stored, **{k: v for k, v in given.items() if v not in (None, ())})

    @property
    def scorer_name(self) -> str:
        if self.scorer is None and self.max_distance is None:
            raise OptionError("say how close a match must be: -k 2 allows two edits")
        return self.scorer or "levenshtein"


def lowest_passing(min_score: float) -> int:
    """The lowest score, in ten-thousandths, that prints as at least `min_score`."""
    return math.ceil(round(min_score * 10_000, 6))
