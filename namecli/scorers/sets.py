"""The base of the scorers that count the features two names share."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates, Hits
from namecli.runtime.settings import Settings
from namecli.scorers.base import Scorer
from namecli.scorers.pairwise import passing, query_of_each
from namecli.store.inverted_index import InvertedIndex
from namecli.store.names import Names


class SetScorer(Scorer):
    def __init__(self, names: Names, settings: Settings) -> None:
        super().__init__(names, settings)
        self.index = InvertedIndex(
            names, f"features of {settings.scorer}", self.features, self.fingerprint()
        )

    def fingerprint(self) -> str:
        """A fingerprint of the libraries that `features` uses; see `Names.structure`."""
        return ""

    @abstractmethod
    def features(self, texts: Strings) -> Iterable[Iterable[str]]: ...

    @abstractmethod
    def coefficient(self, shared: NDArray[Any], size_sum: NDArray[Any]) -> NDArray[np.uint32]:
        """The score of two sets, from their overlap and the sum of their sizes."""

    @property
    def auto_filter(self) -> str:
        return "overlap" if self.min_score else "none"

    def verify(self, queries: Strings, candidates: Candidates) -> Hits:
        sets = self.index.sets_of(queries.slice(0, len(candidates.starts) - 1))
        shared = np.asarray(self.index.shared(sets, candidates))
        sizes = (
            np.diff(sets.starts)[query_of_each(candidates)]
            + self.index.sizes[np.asarray(candidates.names)]
        )
        return passing(candidates, self.coefficient(shared, sizes), self.min_score)
