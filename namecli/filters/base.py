"""What every filter provides."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates, Hits
from namecli.scorers.base import Scorer


class Hints(NamedTuple):
    """What the job is going to discard anyway. A filter may ignore them."""

    top: int = 0
    """If not 0, the hits that score below a query's `top` best names."""
    first_name: int = 0
    """The names numbered below this."""


class Filter(ABC):
    """Finds candidates among the scorer's names. Several threads may call it at once.

    A filter builds what it needs in `__init__`, through `Names.structure`, so that an index can
    store it.
    """

    def __init__(self, scorer: Scorer, name: str) -> None:
        self.name = name
        self.scorer = scorer
        self.names = scorer.names
        self.settings = scorer.settings
        self.is_automatic = False
        """Whether `--filter auto` chose it, and not the user."""

    def yields_to_blocks(self, are_small: bool) -> bool:
        """Whether, with `--exact`, all the names in a query's block are the candidates instead."""
        return self.is_automatic and are_small

    @abstractmethod
    def candidates(self, queries: Strings) -> Candidates:
        """The candidates of the first queries: of all, unless `MAX_PAIRS` is reached."""

    def search(self, queries: Strings, hints: Hints) -> Hits:
        """Filter and verify. A filter that can do both in one pass overrides this."""
        candidates = self.candidates(queries)
        hits = self.scorer.verify(queries, candidates)
        pairs = len(candidates.names)
        hits.counts.update(candidates.counts, candidates=pairs, verifications=pairs)
        return hits
