"""The first stage of matching: a batch of queries, in the form in which it is searched."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from namecli._native.core import Strings
from namecli.matching.blocking import Scope
from namecli.tables.records import Records
from namecli.text.normalize import Form

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from namecli.store.aliases import Aliases


@dataclass(frozen=True)
class Queries:
    batch: Records
    """The rows as they were read, with their other columns."""
    texts: Strings
    """Each row's normalised name."""
    blocks: NDArray[np.uint32] | None
    """Each row's block, if the scope has any."""
    askers: NDArray[np.int64] | None = None
    """If rows were spread out to a query for each of their names, each one's place in the batch."""

    @classmethod
    def read(cls, batch: Records, form: Form, scope: Scope) -> Queries:
        return cls(batch, form.apply(batch.names), scope.query_blocks(batch))

    def with_aliases(self, aliases: Aliases, form: Form) -> Queries:
        """In a self-join, a row asks under each of its names."""
        import numpy as np

        rows = self.batch.first + np.arange(len(self)) * self.batch.step
        askers, entries = aliases.of_rows(rows)
        names = aliases.names.take(entries)
        spread = replace(self.batch.take(askers.astype(np.uint32)), names=names)
        return Queries(
            spread, form.apply(names), None if self.blocks is None else self.blocks[askers], askers
        )

    def __len__(self) -> int:
        return len(self.texts)

    def row_at(self, position: int) -> int:
        """Which row of its input the query at this position is."""
        position = position if self.askers is None else int(self.askers[position])
        return self.batch.first + position * self.batch.step
