"""Matches one batch of queries against the reference, in stages of a file each.

1. `queries.py` reads the batch, and `scope.py` says which rows each query may meet.
2. `finding.py` finds and scores distinct names. It knows nothing of their rows.
3. `ranking.py` turns each name into its rows, and orders and cuts each query's pairs.
4. `revising.py`, if an option calls for it, changes or drops pairs and then cuts for itself.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from namecli._native.core import Strings
from namecli.matching.blocking import Scope
from namecli.matching.name_search import Finder
from namecli.matching.queries import Queries
from namecli.matching.ranking import Matches, Ranker
from namecli.matching.search import prepare_search, resolved
from namecli.matching.selection import Selection
from namecli.matching.unsearched import unsearched
from namecli.runtime.errors import OptionError
from namecli.runtime.notices import notify
from namecli.runtime.settings import Settings
from namecli.store.reference import Reference
from namecli.tables.records import Records

if TYPE_CHECKING:
    from namecli.matching.cleared import Cleared
    from namecli.matching.evidence import Weigher
    from namecli.matching.rescoring import Reviser

BATCH_ROWS = 1024


class Matcher:
    def __init__(
        self,
        reference: Reference,
        settings: Settings,
        selection: Selection,
        jobs: int,
        cleared: Cleared | None = None,
        preview: Sequence[Strings] = (),
    ) -> None:
        """`preview` has the first queries' cells of evidence; see `preview.py`."""
        if cleared and selection.clusters:
            raise OptionError("--clusters lists rows and not pairs, so it takes no --cleared")
        self.reference = reference
        self.selection = selection
        self.settings = resolved(settings, reference.settings)
        self._cleared = cleared
        self._preview = preview
        self.filter = prepare_search(reference, self.settings, jobs)
        self.scorer = self.filter.scorer
        self.weigher: Weigher | None = None
        self._reviser: Reviser | None = None
        names, ranked = self.filter.names, selection
        with reference.using():
            self.scope = Scope(reference, names, selection)
            if selection.evidence:
                from namecli.matching import evidence

                self.weigher = evidence.Weigher(
                    reference, self.scorer, self.scope, selection.self_join, preview
                )
            if self.weigher or cleared or selection.per_id or reference.aliases:
                from namecli.matching import rescoring

                self._reviser = rescoring.Reviser(
                    reference, self.scope, selection, self.weigher, cleared
                )
                ranked = self._reviser.beforehand()
            early_top = min(ranked.top or 0, names.row_count)
            self._finder = Finder(self.filter, self.scope.blocks, selection, early_top)
            self._ranker = Ranker(names, self.scope, ranked, early_top)

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker gets the reference with its structures, and sets up the search again."""
        chosen = self.reference, self.settings, self.selection
        return Matcher, (*chosen, 1, self._cleared, self._preview)

    def match(self, batch: Records) -> Iterator[Matches]:
        """The batch's matches in output order, in pieces of bounded size."""
        form = self.filter.names.form
        with self.reference.using():
            queries = Queries.read(batch, form, self.scope)
            if self.selection.self_join and self.reference.aliases:
                queries = queries.with_aliases(self.reference.aliases, form)
            pieces = (
                piece
                for found in self._finder.find(queries)
                for piece in self._ranker.rank(queries, found)
            )
            counts = unsearched(batch, queries)
            for piece in self._reviser.revise(batch, queries, pieces) if self._reviser else pieces:
                piece.counts.update(counts)
                counts.clear()
                yield piece


def note_unreadable(counts: Counter[str]) -> None:
    """After a run, from the counts of all its pieces."""
    if cells := counts["unreadable_evidence"]:
        notify(
            f"{cells:,} of the queries' cells of --evidence could not be read as the reference's"
            " kind of value, such as a date, and lowered no score; --explain marks them"
        )
