"""Matches one batch of queries against the reference. Each stage has a file.

1. `queries.py` normalises the names, and `blocking.py` gives each query its block.
2. `name_search.py` generates candidates among the reference's distinct names, and scores them.
3. `ranking.py` expands each name to its entries, sorts each query's pairs and applies `--top`.
4. `rescoring.py` runs only for the options that change or drop pairs, such as `--evidence`.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from namecli.matching.accounting import count_unmatchable
from namecli.matching.blocking import Blocking
from namecli.matching.name_search import NameSearch
from namecli.matching.queries import Queries
from namecli.matching.ranking import Matches, Ranker
from namecli.matching.search import prepare_search, resolved
from namecli.matching.selection import Selection
from namecli.runtime.accounting import in_weak_scripts, note_weak_scripts
from namecli.runtime.errors import OptionError
from namecli.runtime.settings import Settings
from namecli.store.reference import Reference
from namecli.tables.records import Records

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from namecli.arrays.pairs import Array
    from namecli.matching.cleared import Cleared
    from namecli.matching.evidence.base import Weights, WeightsFactory
    from namecli.matching.evidence.must_agree import MustAgree
    from namecli.matching.rescoring import Rescorer

BATCH_ROWS = 1024


class Matcher:
    def __init__(
        self,
        reference: Reference,
        settings: Settings,
        selection: Selection,
        jobs: int,
        cleared: Cleared | None = None,
        preview: Records | None = None,
        make_weights: WeightsFactory | None = None,
    ) -> None:
        """`preview` is that of `preview_evidence`. `make_weights` replaces the fixed weights."""
        if cleared and selection.clusters:
            raise OptionError("--clusters lists rows and not pairs, so it takes no --cleared")
        self.reference = reference
        self.selection = selection
        self.settings = resolved(settings, reference.settings)
        self.cleared = cleared
        self._preview = preview
        self._make_weights = make_weights
        self.scorer, filter = prepare_search(reference, self.settings, jobs)
        self.names = self.scorer.names
        self.weights: Weights | None = None
        self.must_agree: MustAgree | None = None
        self._rescorer: Rescorer | None = None
        early = selection  # what stages 2 and 3 may select
        with reference.using():
            self.blocking = Blocking(reference, self.names, selection)
            if selection.evidence and not make_weights:
                from namecli.matching.evidence.weights import ComparisonWeights

                make_weights = ComparisonWeights
            if make_weights:
                self.weights = make_weights(
                    reference, self.scorer, self.blocking, selection, preview
                )
            if selection.must_agree:
                from namecli.matching.evidence import must_agree

                self.must_agree = must_agree.MustAgree(reference, self.blocking, selection, preview)
            if self.weights or self.must_agree or cleared or selection.per_id or reference.aliases:
                from namecli.matching import rescoring

                self._rescorer = rescoring.Rescorer(
                    reference, self.blocking, selection, self.weights, self.must_agree, cleared
                )
                early = self._rescorer.early_selection()
            top = min(early.top or 0, self.names.row_count)
            self._search = NameSearch(filter, self.scorer, self.blocking.exact, selection, top)
            self._ranker = Ranker(self.names, self.blocking, early, top)

    def __reduce__(self) -> tuple[Any, ...]:
        """A Dask worker gets the reference with its structures, and sets up the search again."""
        chosen = self.reference, self.settings, self.selection
        return Matcher, (*chosen, 1, self.cleared, self._preview, self._make_weights)

    def note_listed_scripts(self) -> None:
        """Gives a notice if some of the reference's distinct names are in weak scripts."""
        with self.reference.using():
            if not self.names.are_ascii:
                note_weak_scripts(self.reference.label, self.scorer.weak_scripts(self.names.texts))

    @cached_property
    def _kinds_of_entries(self) -> NDArray[np.uint8]:
        """Both lookups end in a 0, to which `NONE` is clipped."""
        import numpy as np

        of_names = np.pad(np.asarray(self.names.kinds), (0, 1))
        return np.pad(of_names.take(self.names.of_row(), mode="clip"), (0, 1))

    def listed_kinds(self, entries: Array) -> bytes:
        """The kinds that these entries are scored with, or nothing; see `Names.kinds`."""
        if not self.names.kinds:
            return b""
        import numpy as np

        return self._kinds_of_entries.take(np.asarray(entries), mode="clip").tobytes()

    def match(self, batch: Records) -> Iterator[Matches]:
        """The batch's matches in output order, in pieces of bounded size."""
        form = self.names.form
        with self.reference.using():
            queries = Queries.of(batch, form, self.blocking)
            if self.selection.self_join and self.reference.aliases:
                queries = queries.with_aliases(self.reference.aliases, form)
            pieces: Iterator[Matches] = (
                piece
                for name_hits in self._search.search(queries)
                for piece in self._ranker.rank(queries, name_hits)
            )
            if self._rescorer:
                pieces = self._rescorer.rescore(batch, queries, pieces)
            counts = count_unmatchable(batch, queries)
            counts.update(in_weak_scripts(self.scorer.weak_scripts(queries.texts)))
            for piece in pieces:
                piece.counts.update(counts)
                counts.clear()
                yield piece
