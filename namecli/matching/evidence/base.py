"""What a `Matcher` needs of comparison weights, be they fixed or those of a fitted model."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

from namecli._native.core import Strings
from namecli.comparisons.values import Flags, Floats
from namecli.matching.blocking import Blocking
from namecli.matching.queries import Queries
from namecli.matching.ranking import Matches
from namecli.matching.row_pairs import RowPairs
from namecli.matching.selection import Selection
from namecli.scorers.base import Scorer
from namecli.store.reference import Reference
from namecli.tables.records import Records


class Weights(Protocol):
    """Threads share one, so its methods must not change it."""

    def parse(self, cells: Sequence[Strings], /) -> Any:
        """Parses a batch's `evidence` columns. The next two methods are given the result."""

    def count_unparsed(self, parsed: Any, /) -> int:
        """How many of the batch's cells are not of their column's kind."""

    def rescore(
        self, queries: Queries, parsed: Any, found: RowPairs, positions: range, /
    ) -> RowPairs:
        """The pairs that pass, in any order, of the queries at these positions of the batch.

        `found` has their pairs by name. Others may be added, within the queries' blocks.
        """

    def totals(self, batch: Records, matches: Matches, /) -> Floats:
        """The sum of the weights that `explain` shows, for matches that all have a row."""

    def agreements(self, batch: Records, matches: Matches, /) -> Flags:
        """Whether each of those matches agrees, in a row for each of the `evidence` columns."""

    def explain(self, batch: Records, matches: Matches, /) -> Strings:
        """What the columns did to each of the matches. An unmatched query gets an empty text."""


WeightsFactory: TypeAlias = Callable[
    [Reference, Scorer, Blocking, Selection, Records | None], Weights
]
"""The last argument is that of `preview_evidence`. It is called before the search is set up, so it
may lower the scorer's `min_score`. Each Dask worker calls it again, so it must be picklable.
"""
