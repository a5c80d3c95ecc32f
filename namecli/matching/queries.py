"""Stage 1 of matching: a batch of queries, normalised and assigned to blocks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import TYPE_CHECKING

from namecli._native.core import Strings
from namecli.matching.blocking import Blocking
from namecli.tables.records import Records
from namecli.text.normalize import Form

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from namecli.store.aliases import Aliases

PREVIEW_ROWS = 10_000


@dataclass(frozen=True)
class Queries:
    batch: Records
    """The rows as they were read, with their other columns."""
    texts: Strings
    """Each row's normalised name."""
    blocks: NDArray[np.uint32] | None
    """Each row's block, if there is any blocking."""
    source_rows: NDArray[np.int64] | None = None
    """After `with_aliases`, the position in the original batch of each query's row."""

    @classmethod
    def of(cls, batch: Records, form: Form, blocking: Blocking) -> Queries:
        return cls(batch, form.apply(batch.names), blocking.query_blocks(batch))

    def with_aliases(self, aliases: Aliases, form: Form) -> Queries:
        """One query for each name and alias of each row, as a self-join needs."""
        import numpy as np

        rows = self.batch.first + np.arange(len(self)) * self.batch.step
        source_rows, entries = aliases.of_rows(rows)
        names = aliases.names.take(entries)
        expanded = replace(self.batch.take(source_rows.astype(np.uint32)), names=names)
        return Queries(
            expanded,
            form.apply(names),
            None if self.blocks is None else self.blocks[source_rows],
            source_rows,
        )

    def __len__(self) -> int:
        return len(self.texts)

    def row_at(self, position: int) -> int:
        """The row number, in the whole input, of the query at this position."""
        position = position if self.source_rows is None else int(self.source_rows[position])
        return self.batch.first + position * self.batch.step


def preview_evidence(batches: Iterator[Records]) -> tuple[Records | None, Iterator[Records]]:
    """The first queries, if there are any, and the batches, with none consumed.

    Their cells show how the queries write their dates, which must be known before any is matched.
    """
    held: list[Records] = []
    while sum(map(len, held)) < PREVIEW_ROWS and (batch := next(batches, None)) is not None:
        held.append(batch)
    return next(Records.concatenate(held).split(PREVIEW_ROWS), None), chain(held, batches)
