"""Finds the listed names in batches of passages."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli.extraction.found import Found
from namecli.extraction.overlaps import BestSpans
from namecli.extraction.passages import Passages
from namecli.extraction.rules import MAX_SPAN, Rules
from namecli.extraction.spotters import SPOTTERS
from namecli.store.nameless import note_nameless
from namecli.store.reference import Reference
from namecli.tables.pieces import ROWS_AT_ONCE
from namecli.text.tracing import CAN_START, POSSESSIVE, trace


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


class Extractor:
    def __init__(self, reference: Reference, rules: Rules, jobs: int) -> None:
        self.reference = reference
        self.rules = rules
        kind = SPOTTERS[rules.filter]
        with reference.preparing(rules.normalize, jobs) as names:
            self._spotter = kind(names, rules)
            row_starts, self._rows = names.row_lists()
        self.rows_without_name = note_nameless(reference, names)
        self._row_starts = row_starts.astype(np.int64)

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker gets the dictionary with its structures, and sets up the search again."""
        return Extractor, (self.reference, self.rules, 1)

    def search(self, batch: Passages) -> Iterator[Searched]:
        """Every occurrence that starts in the batch. Batches are independent of each other."""
        text = trace(batch.texts, self.rules.normalize, self.rules.boundaries == "word")
        own_end = core.NONE if batch.own_end is None else batch.own_end
        foreign = (text.starts < batch.own_start) | (text.starts >= own_end)
        text = text._replace(marks=text.marks & ~(foreign * np.uint8(CAN_START)))
        with self.reference.using():
            spots = self._spotter.spot(text)

        firsts, lasts = np.asarray(spots.starts), np.asarray(spots.ends) - np.uint32(1)
        order = np.argsort(firsts, kind="stable")
        order = order[(text.ends[lasts] - text.starts[firsts])[order] <= MAX_SPAN]
        firsts, lasts = firsts[order], lasts[order]
        names, distances, name_lengths = (
            np.asarray(column)[order]
            for column in (spots.names, spots.distances, spots.name_lengths)
        )
        which = (np.searchsorted(text.bounds, firsts, "right") - 1).astype(np.uint32)
        starts, ends = text.starts[firsts], text.ends[lasts]
        texts, breaks = core.excerpts(batch.texts, which, starts, ends, 0)
        context = self.rules.context
        longer = np.maximum(name_lengths, lasts - firsts + 1).astype(np.int64)
        found = Found(
            documents=batch.documents.take(which),
            texts=texts,
            contexts=core.excerpts(batch.texts, which, starts, ends, context)[0]
            if context
            else texts,
            passages=which,
            lines=np.asarray(batch.lines, np.uint32)[which] + np.asarray(breaks),
            starts=starts + np.uint32(batch.offset),
            ends=ends + np.uint32(batch.offset),
            names=names,
            distances=distances,
            matched=longer - distances - (text.marks[lasts] & POSSESSIVE != 0),
        )
        spots.counts["rows"] = len(batch.texts) if batch.own_end is None else 0
        spots.counts["characters"] = len(foreign) - int(foreign.sum())
        next_start = None if batch.own_end is None else batch.offset + batch.own_end
        yield Searched(found, next_start, spots.counts)

    def select(self, searches: Iterable[Searched]) -> Iterator[Occurrences]:
        """The rows to write, from the searches of consecutive batches."""
        best = BestSpans()
        for found, next_start, counts in searches:
            if self.rules.overlaps == "best":
                found = best.settle(found, next_start)
            for lot in self._lots(found):
                positions, rows = self._records(lot)
                counts["matches"] = len(rows)
                yield Occurrences(lot.take(positions), rows, counts)
                counts = Counter()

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
        positions = np.repeat(np.arange(len(found)), sizes)
        rows = self._rows[np.arange(len(positions)) + (firsts + sizes - sizes.cumsum())[positions]]
        keys = [found.distances, found.ends, found.starts, found.passages]
        order = np.lexsort([rows, *(key[positions] for key in keys)])
        positions, rows = positions[order], rows[order]
        if aliases := self.reference.aliases:  # of a row's names, only the nearest counts
            hits = np.stack([*(key[positions] for key in keys[1:]), aliases.owners[rows]])
            firsts = np.sort(np.unique(hits, axis=1, return_index=True)[1])
            return positions[firsts], rows[firsts]
        return positions, rows
