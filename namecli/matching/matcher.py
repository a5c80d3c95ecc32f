"""Matches one batch of queries against the reference, in stages of a file each.

1. `queries.py` reads the batch, and `scope.py` says which rows each query may meet.
2. `finding.py` finds and scores distinct names. It knows nothing of their rows.
3. `ranking.py` turns each name into its rows, and orders and cuts each query's pairs.
"""

from collections.abc import Iterator
from typing import Any

from namecli.matching.finding import Finder
from namecli.matching.queries import Queries
from namecli.matching.ranking import Matches, Ranker
from namecli.matching.scope import Scope
from namecli.matching.search import prepare_search, resolved
from namecli.matching.selection import Selection
from namecli.settings import Settings
from namecli.store.reference import Reference
from namecli.tables.records import Records

BATCH_ROWS = 1024


class Matcher:
    def __init__(
        self, reference: Reference, settings: Settings, selection: Selection, jobs: int
    ) -> None:
        self.reference = reference
        self.selection = selection
        self.settings = resolved(settings, reference.settings)
        self.filter = prepare_search(reference, self.settings, jobs)
        self.scorer = self.filter.scorer
        names = self.filter.names
        # Cutting early is sound only while no later stage drops a pair or changes its score.
        early_top = min(selection.top or 0, names.row_count)
        with reference.using():
            self.scope = Scope(reference.records, names, selection)
            self._finder = Finder(self.filter, self.scope.blocks, selection, early_top)
            self._ranker = Ranker(names, self.scope, selection, early_top)

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker gets the reference with its structures, and sets up the search again."""
        return Matcher, (self.reference, self.settings, self.selection, 1)

    def match(self, batch: Records) -> Iterator[Matches]:
        """The batch's matches in output order, in pieces of bounded size."""
        with self.reference.using():
            queries = Queries.read(batch, self.filter.names.form, self.scope)
            for found in self._finder.find(queries):
                yield from self._ranker.rank(queries, found)
