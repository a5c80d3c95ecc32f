"""What the searches of spaced and of unspaced text both give."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol, TypeAlias

from namecli.arrays.pairs import FULL_SCORE
from namecli.extraction.mentions.scoring.fits import Fit, Fits

Fitting: TypeAlias = Callable[[list[str]], list[Fits]]

_DOUBT_ALLOWED = 0.2


class Hit(NamedTuple):
    start: int
    end: int
    size: int
    """What it counts for against the spans that overlap it."""
    query: str
    """The text as it was scored."""
    fit: Fit
    surnames: tuple[str, ...]
    """The folded words by which the rest of the document may refer to it."""


class Bare(NamedTuple):
    """What would be a mention if the document had already named someone with this surname."""

    start: int
    end: int
    surnames: tuple[str, ...]


class Search(Protocol):
    def hits(self, fitting: Fitting) -> list[Hit]: ...

    def bare_surnames(self) -> Iterable[Bare]: ...


def sure_score(min_score: int) -> int:
    """The threshold for a span that has little but its spelling: 0.9 at the default."""
    return round(FULL_SCORE - _DOUBT_ALLOWED * (FULL_SCORE - min_score))
