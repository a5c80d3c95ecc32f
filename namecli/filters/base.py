"""What every filter provides."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates, Hits
from namecli.scorers.base import Scorer


class Hints(NamedTuple):
    """What the later stages will discard anyway, so that a filter may skip it."""

    top: int = 0
    """Unless this is 0, hits that score below a query's `top` best names are discarded."""
    first_name: int = 0
    """Names with a lower number are discarded. In a self-join, they have only earlier rows."""


class Filter(ABC):
    """Generates candidates among the scorer's names. The caller then passes them to the scorer.

    A filter builds what it needs in `__init__`, through `Names.structure`, so that an index can
    store it. Several threads may call it at once.
    """

    def __init__(self, scorer: Scorer, name: str) -> None:
        self.name = name
        self.scorer = scorer
        self.names = scorer.names
        self.settings = scorer.settings
        self.is_automatic = False
        """Whether `--filter auto` chose it, and not the user."""

    @abstractmethod
    def candidates(self, queries: Strings) -> Candidates:
        """Each query's candidates. After `MAX_PAIRS` pairs, later queries may be left out."""

    def candidates_from(self, queries: Strings, first_name: int) -> Candidates:
        """As `candidates`, but a filter may skip the names numbered below `first_name`."""
        return self.candidates(queries)

    def is_replaced_by_blocks(self, are_small: bool) -> bool:
        """Whether, with `--exact`, all the names in a query's block are the candidates instead."""
        return self.is_automatic and are_small


class FusedFilter(Filter):
    """The exception to "filter, then score": with some scorers, it does both in one pass.

    That avoids listing the candidates, of which there may be far more than there are hits.
    """

    @property
    @abstractmethod
    def is_fused(self) -> bool:
        """Whether it can do so with this scorer. If not, it is used like any other filter."""

    @abstractmethod
    def scored_candidates(self, queries: Strings, hints: Hints) -> Hits:
        """The hits that the scorer would find among the candidates. Call it only if `is_fused`."""
