"""Pfeifer's coefficient: |A and B| / |A or B| over digrams, with a blank at each end of a name."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.scorers.pairwise import ratio
from namecli.scorers.sets import SetScorer
from namecli.text.ngrams import ngrams


class Digram(SetScorer):
    def features(self, texts: Strings) -> Iterable[Iterable[str]]:
        return (ngrams(text, 2) for text in texts)

    def coefficient(self, shared: NDArray[Any], size_sum: NDArray[Any]) -> NDArray[np.uint32]:
        return ratio(shared, size_sum - shared)
