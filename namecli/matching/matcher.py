"""Matches one batch of queries against the reference."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from namecli._native import core
from namecli._native.core import Strings
from namecli.errors import OptionError
from namecli.filters.base import Hints
from namecli.matching.search import prepare_search
from namecli.pairs import Array, Hits, uint32s
from namecli.settings import Settings
from namecli.store.reference import Reference
from namecli.tables.records import Records
from namecli.text.normalize import normalize_all

BATCH_ROWS = 1024
_ROWS_AT_ONCE = 1 << 15


@dataclass(frozen=True, kw_only=True)
class Selection:
    """Which matches to keep."""

    top: int | None = None
    ties: bool = False
    unmatched: bool = False
    self_join: bool = False
    """The queries are the reference's own rows, and each is compared with the rows after it."""

    def __post_init__(self) -> None:
        if self.top is not None and self.top < 1:
            raise OptionError("--top is at least 1")
        if self.ties and self.top is None:
            raise OptionError("--ties extends --top, so it needs --top")


@dataclass(frozen=True)
class Matches:
    """Output rows. An unmatched query has `NONE` for its row, score and distance."""

    queries: Array
    """Positions in the batch."""
    rows: Array
    scores: Array
    distances: Array
    counts: Counter[str]


class Matcher:
    def __init__(
        self, reference: Reference, settings: Settings, selection: Selection, jobs: int
    ) -> None:
        self.reference = reference
        self.selection = selection
        self.filter = prepare_search(reference, settings.over(reference.settings), jobs)
        self.scorer = self.filter.scorer
        self._names = names = self.filter.names
        self._top = min(selection.top or 0, names.row_count)
        with reference.checking():
            self._selector = core.Selector(
                names.row_starts,
                names.rows,
                names.row_count,
                top=self._top,
                ties=selection.ties,
                unmatched=selection.unmatched,
            )

    def _hints(self, first_row: int) -> Hints:
        if not self.selection.self_join:
            return Hints(top=self._top)
        if self.selection.unmatched:  # a row whose only partner is above it is not unmatched
            return Hints()
        return Hints(first_name=self._names.first_after(first_row))

    def _search(self, queries: Strings, first_row: int) -> Hits:
        if not len(queries) or not len(self._names):
            return Hits(uint32s([0] * (len(queries) + 1)), uint32s(), uint32s())
        return self.filter.search(queries, self._hints(first_row))

    def match(self, batch: Records) -> Iterator[Matches]:
        """The batch's matches in output order, in pieces of bounded size."""
        with self.reference.checking():
            texts = normalize_all(batch.names, self._names.level)
            first_row = batch.first if self.selection.self_join else None
            done = 0
            while done < len(texts):
                queries, labels = core.distinct(texts.slice(done, len(texts)))
                hits = self._search(queries, batch.first + done)
                counts, first = hits.counts, done
                arrays = hits.starts, hits.names, hits.scores, hits.distances
                while done < len(texts):
                    count, matched, positions, rows, scores, distances = self._selector.select(
                        *arrays, labels[done - first :], done, first_row, _ROWS_AT_ONCE
                    )
                    if not count:  # the search stopped before this query
                        break
                    counts.update(rows=count, matches=matched)
                    yield Matches(positions, rows, scores, distances, counts)
                    counts = Counter()
                    done += count
