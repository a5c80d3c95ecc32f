"""Candidates, which a filter gives to a scorer, and hits, which the scorer returns.

Both hold one list of names for each query, in compressed sparse row (CSR) form: query `i` has the
positions `starts[i]:starts[i + 1]`. A name is its number among the reference's distinct names.

To bound its memory, a filter may return lists for only the first queries of a batch, but for at
least one. The caller then asks again for the rest.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from namecli._native.core import Cells

Array: TypeAlias = "memoryview | NDArray[Any]"
"""Unsigned 32-bit numbers."""

FULL_SCORE = 10_000
"""Scores are integers in ten-thousandths, so a threshold sees exactly the printed value."""

MAX_PAIRS = 1 << 20
"""Once a filter has this many pairs, it leaves the remaining queries for its next call."""


def uint32s(numbers: Iterable[int] = ()) -> memoryview:
    return memoryview(array("I", numbers))


@dataclass
class Candidates:
    """The names worth scoring. A query's list holds no name twice."""

    starts: Array
    names: Array
    counts: Counter[str] = field(default_factory=Counter)
    """Figures for `--stats`."""
    pruned: int = 0
    """How many further candidates a pre-ranker dropped. `--stats` counts them too."""
    encoded_queries: Cells | None = None
    """The name model's encoding of the queries, if the filter made it, for the scorer to reuse."""

    @classmethod
    def from_lists(cls, lists: Iterable[Collection[int]]) -> Candidates:
        starts, names = array("I", [0]), array("I")
        for found in lists:
            names.extend(found)
            starts.append(len(names))
            if len(names) >= MAX_PAIRS:
                break
        return cls(memoryview(starts), memoryview(names))

    def lists(self) -> Iterator[list[int]]:
        for i in range(len(self.starts) - 1):
            yield self.names[self.starts[i] : self.starts[i + 1]].tolist()


@dataclass
class Hits:
    """The candidates that passed the threshold, in no particular order."""

    starts: Array
    names: Array
    scores: Array
    distances: Array = field(default_factory=uint32s)
    """Empty unless the scorer measures a distance."""
    counts: Counter[str] = field(default_factory=Counter)
