"""Compares queries with every name, through rapidfuzz."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from rapidfuzz.process import Matcher

from namecli._native.core import Strings
from namecli.arrays.pairs import MAX_PAIRS, Candidates


class Scanner:
    def __init__(self, texts: Strings, metric: Callable[..., Any]) -> None:
        self._matcher: Any = Matcher(texts.tolist(), metric)
        # A query may match every name, so the number of queries bounds the size of a result.
        self._queries_at_once = max(1, 2 * MAX_PAIRS // max(1, len(texts)))

    def within(self, queries: Sequence[str], cutoff: float) -> Candidates:
        """The pairs that reach the cutoff, for the first queries."""
        starts, names, _ = self._matcher.within(
            queries[: self._queries_at_once], score_cutoff=cutoff
        )
        return Candidates(np.asarray(starts, np.uint32), np.asarray(names, np.uint32))
