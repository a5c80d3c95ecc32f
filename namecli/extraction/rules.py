"""What counts as an occurrence of a name."""

from collections.abc import Callable
from dataclasses import dataclass

from namecli.errors import OptionError
from namecli.settings import MAX_DISTANCE

MAX_SPAN = 4000
"""The most code points of the original that a span covers. It lets text be searched in windows."""

MAX_CONTEXT = 10_000

SCALES: dict[str, Callable[[int], int]] = {
    "strict": lambda length: length // 6,
    "loose": lambda length: 1 if length < 6 else 2 if length < 12 else MAX_DISTANCE,
    "none": lambda _: MAX_DISTANCE,
}
BOUNDARIES = ("word", "none")
OVERLAPS = ("best", "all")


@dataclass(frozen=True, kw_only=True)
class Rules:
    max_distance: int = 2
    scale: str = "strict"
    boundaries: str = "word"
    overlaps: str = "best"
    normalize: str = "fold"
    context: int | None = None
    filter: str = "auto"
    prefix_length: int | None = None
    ngram_size: int | None = None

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
            ("--scale", self.scale, tuple(SCALES)),
            ("--boundaries", self.boundaries, BOUNDARIES),
            ("--overlaps", self.overlaps, OVERLAPS),
        ]:
            if choice not in choices:
                raise OptionError(f"{option} is one of {', '.join(choices)}, not {choice!r}")

    def edits_at(self, length: int) -> int:
        """The most edits allowed for a normalised name of this length."""
        return min(self.max_distance, SCALES[self.scale](length))
