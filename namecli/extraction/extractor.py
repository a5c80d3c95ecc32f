"""Finds the listed names in batches of passages."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.arrays.ragged import owned_ranges
from namecli.extraction.edits import EditFinder
from namecli.extraction.found import Found, Located
from namecli.extraction.mentions.short_forms import ShortForms
from namecli.extraction.overlaps import BestSpans
from namecli.extraction.passages import Passages
from namecli.extraction.rules import Rules
from namecli.store.nameless import note_nameless
from namecli.store.reference import Reference
from namecli.tables.pieces import ROWS_AT_ONCE


class Searched(NamedTuple):
    found: Found
    next_start: int | None
    """Where the document's next window begins, if it has one."""
    counts: Counter[str]


class Occurrences(NamedTuple):
    """Output rows: one for each record of each name found."""

    found: Found
    rows: NDArray[np.uint32]
    counts: Counter[str]


class Finder(Protocol):
    def locate(self, batch: Passages) -> tuple[Located, Counter[str]]:
        """The occurrences that start in the batch's own range, in order; and some counts."""


class Extractor:
    def __init__(self, reference: Reference, rules: Rules, jobs: int) -> None:
        self.reference = reference
        self.rules = rules
        self._finder: Finder
        if rules.by_name:
            from namecli.extraction.mentions.finder import MentionFinder, settings_for
            from namecli.scorers.name import Name

            self.settings = settings_for(rules, reference.settings)
            with reference.preparing(Name.form_for(self.settings), jobs) as names:
                self._finder = MentionFinder(Name(names, self.settings), rules)
                row_starts, self._rows = names.row_lists()
        else:
            with reference.preparing(rules.normalize, jobs) as names:
                self._finder = EditFinder(names, rules)
                row_starts, self._rows = names.row_lists()
        self.rows_without_name = note_nameless(reference, names)
        self._row_starts = row_starts.astype(np.int64)

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker gets the dictionary with its structures, and sets up the search again."""
        return Extractor, (self.reference, self.rules, 1)

    def search(self, batch: Passages) -> Iterator[Searched]:
        """Every occurrence that starts in the batch. Batches are independent of each other."""
        with self.reference.using():
            located, counts = self._finder.locate(batch)
        counts["rows"] = len(batch.texts) if batch.own_end is None else 0
        next_start = None if batch.own_end is None else batch.offset + batch.own_end
        yield Searched(Found.of(batch, located, self.rules.context), next_start, counts)

    def select(self, searches: Iterable[Searched]) -> Iterator[Occurrences]:
        """The rows to write, from the searches of consecutive batches."""
        best, short_forms = BestSpans(), ShortForms()
        for found, next_start, counts in searches:
            if self.rules.short_forms:
                found = short_forms.resolve(found, continues=next_start is not None)
            if self.rules.overlaps == "best":
                found = best.settle(found, next_start)
            for lot in self._lots(found):
                positions, rows = self._records(lot)
                counts["matches"] = len(rows)
                yield Occurrences(lot.take(positions), rows, counts)
                counts = Counter()

    def explanations(self, found: Found, rows: NDArray[np.uint32]) -> Strings:
        from namecli.extraction.mentions.explaining import explain

        return explain(found, self.reference.entries.names.take(rows), self.settings)

    def _lots(self, found: Found) -> Iterator[Found]:
        """Whole spans in output order, few enough that their rows take little memory."""
        order = np.lexsort([found.ends, found.starts, found.passages])
        spans = np.stack([found.passages, found.starts, found.ends])[:, order].astype(np.int64)
        firsts = np.flatnonzero(np.diff(spans, prepend=-1).any(axis=0))
        sizes = np.diff(self._row_starts[np.add.outer(found.names[order], [0, 1])]).ravel()
        lots = (sizes.cumsum() - sizes)[firsts] // ROWS_AT_ONCE
        return map(found.take, np.split(order, firsts[1:][np.diff(lots) > 0]))

    def _records(self, found: Found) -> tuple[NDArray[np.intp], NDArray[np.uint32]]:
        """Each occurrence once for every row that has its name, in output order."""
        firsts = self._row_starts[found.names]
        sizes = self._row_starts[found.names + 1] - firsts
        positions, places = owned_ranges(firsts, sizes)
        rows = self._rows[places]
        keys = [found.distances, found.ends, found.starts, found.passages]
        order = np.lexsort([rows, *(key[positions] for key in keys)])
        positions, rows = positions[order], rows[order]
        if aliases := self.reference.aliases:  # of a row's names, only the nearest counts
            hits = np.stack([*(key[positions] for key in keys[1:]), aliases.owners[rows]])
            firsts = np.sort(np.unique(hits, axis=1, return_index=True)[1])
            return positions[firsts], rows[firsts]
        return positions, rows
