"""The third stage of matching: from the names found to pairs of rows, each query's best first."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from namecli._native import core
from namecli.arrays.pairs import Array
from namecli.matching.blocking import Scope
from namecli.matching.name_search import Found
from namecli.matching.queries import Queries
from namecli.matching.selection import Selection
from namecli.store.names import Names
from namecli.tables.pieces import ROWS_AT_ONCE
from namecli.tables.records import Records


@dataclass(frozen=True)
class Matches:
    """Output rows. An unmatched query has `NONE` for its row, score and distance."""

    first: int
    """The `first` of their batch."""
    queries: Array
    """Positions in the batch."""
    rows: Array
    """Positions in `Reference.entries`."""
    scores: Array
    distances: Array
    counts: Counter[str]
    name_scores: "Array | None" = None
    """If the scores may differ from them."""
    query_names: core.Strings | None = None
    """The names that matched, if the queries have aliases."""

    def names_asked(self, batch: Records) -> core.Strings:
        return batch.names.take(self.queries) if self.query_names is None else self.query_names

    def final_counts(self) -> Counter[str]:
        """For matches that no later stage changes."""
        return Counter({**self.counts, "rows_matched": core.count_matched(self.queries, self.rows)})


class Ranker:
    def __init__(self, names: Names, scope: Scope, selection: Selection, top: int) -> None:
        """Unless `top` is 0, only each query's `top` best rows are kept."""
        self._self_join = selection.self_join
        self._selector = core.Selector(
            row_starts=names.row_starts,
            rows=_rows_by_block(names, scope),
            row_count=names.row_count,
            row_blocks=scope.row_blocks,
            top=top,
            ties=selection.keeps_ties,
            unmatched=selection.unmatched,
        )

    def rank(self, queries: Queries, found: Found) -> Iterator[Matches]:
        """In pieces of bounded size. A query's pairs are never split between two."""
        batch, hits = queries.batch, found.hits
        counts, done = hits.counts, 0
        while done < len(found.labels):
            count, matched, positions, rows, scores, distances = self._selector.select(
                starts=hits.starts,
                names=hits.names,
                scores=hits.scores,
                distances=hits.distances,
                labels=found.labels[done:],
                start=found.start + done,
                blocks=queries.blocks,
                own_rows=(batch.first, batch.step) if self._self_join else None,
                max_rows=ROWS_AT_ONCE,
            )
            counts.update(rows=count, matches=matched)
            yield Matches(batch.first, positions, rows, scores, distances, counts)
            counts = Counter()
            done += count


def _rows_by_block(names: Names, scope: Scope) -> Array:
    """Each name's rows, with those of one block together."""
    if scope.row_blocks is None:
        return names.rows
    import numpy as np

    name_of_row, rows = names.of_row(), np.asarray(names.rows)
    return np.asarray(rows[np.lexsort((scope.row_blocks[rows], name_of_row[rows]))])
