"""What the searches of spaced and of unspaced text share: their interface and their results."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.pairs import FULL_SCORE
from namecli.extraction.mentions.scoring.candidates import MentionCandidate, MentionCandidates

ScoreSpans: TypeAlias = Callable[[list[str]], list[MentionCandidates]]
"""Scores the texts of some spans, and gives the candidates of each."""

_STRICT_SHARE = 0.2


class Hits(NamedTuple):
    """The mention candidates that the acceptance rules let through, as columns."""

    starts: NDArray[np.int64]
    ends: NDArray[np.int64]
    sizes: NDArray[np.int64]
    """The lengths in letters, which are multiplied by the scores to rank overlapping hits."""
    names: NDArray[np.int64]
    scores: NDArray[np.int64]
    queries: list[str]
    """The texts as they were scored."""
    candidates: list[MentionCandidate]
    surnames: Iterable[tuple[str, ...]]
    """The folded words by which a later short form may refer to each hit. Most runs never read
    them, so they may be an iterator."""

    @classmethod
    def of(
        cls,
        places: NDArray[np.int64],
        queries: list[str],
        candidates: list[MentionCandidate],
        surnames: Iterable[tuple[str, ...]],
    ) -> "Hits":
        """`places` has three rows: the starts, the ends and the sizes."""
        starts, ends, sizes = places
        names, scores = (
            np.fromiter(map(attrgetter(field), candidates), np.int64) for field in ("name", "score")
        )
        return cls(starts, ends, sizes, names, scores, queries, candidates, surnames)


class BareSurname(NamedTuple):
    """A span that is a short form if the document has already named someone with this surname."""

    start: int
    end: int
    surnames: tuple[str, ...]


class SpanSearch(Protocol):
    def hits(self, score_spans: ScoreSpans) -> list[Hits]: ...

    def bare_surnames(self) -> Iterable[BareSurname]: ...


def strict_threshold(min_score: int) -> int:
    """The higher threshold for a span with little support from its context.

    It lies a fifth of the way from a full score down to `min_score`, so it is 0.9 by default. A
    candidate that reaches it is called confident.
    """
    return round(FULL_SCORE - _STRICT_SHARE * (FULL_SCORE - min_score))
