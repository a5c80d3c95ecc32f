"""What the searches of spaced and of unspaced text share: their interface and their results."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol, TypeAlias

from namecli.arrays.pairs import FULL_SCORE
from namecli.extraction.mentions.scoring.candidates import MentionCandidate, MentionCandidates

ScoreSpans: TypeAlias = Callable[[list[str]], list[MentionCandidates]]
"""Scores the texts of some spans, and gives the candidates of each."""

_STRICT_SHARE = 0.2


class Hit(NamedTuple):
    """A mention candidate that the acceptance rules let through, with its place in the text."""

    start: int
    end: int
    size: int
    """Its length in letters, which is multiplied by the score to rank overlapping hits."""
    query: str
    """The text as it was scored."""
    candidate: MentionCandidate
    surnames: tuple[str, ...]
    """The folded words by which a later short form may refer to it."""


class BareSurname(NamedTuple):
    """A span that is a short form if the document has already named someone with this surname."""

    start: int
    end: int
    surnames: tuple[str, ...]


class SpanSearch(Protocol):
    def hits(self, score_spans: ScoreSpans) -> list[Hit]: ...

    def bare_surnames(self) -> Iterable[BareSurname]: ...


def strict_threshold(min_score: int) -> int:
    """The higher threshold for a span with little support from its context.

    It lies a fifth of the way from a full score down to `min_score`, so it is 0.9 by default. A
    candidate that reaches it is called confident.
    """
    return round(FULL_SCORE - _STRICT_SHARE * (FULL_SCORE - min_score))
