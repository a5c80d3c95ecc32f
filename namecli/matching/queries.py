"""The first stage of matching: a batch of queries, in the form in which it is searched."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from namecli._native.core import Strings
from namecli.matching.scope import Scope
from namecli.tables.records import Records
from namecli.text.normalize import Form

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Queries:
    batch: Records
    """The rows as they were read, with their other columns."""
    texts: Strings
    """Each row's normalised name."""
    blocks: NDArray[np.uint32] | None
    """Each row's block, if the scope has any."""

    @classmethod
    def read(cls, batch: Records, form: Form, scope: Scope) -> Queries:
        return cls(batch, form.apply(batch.names), scope.query_blocks(batch))

    def __len__(self) -> int:
        return len(self.texts)

    def row_at(self, position: int) -> int:
        """Which row of its input the query at this position is."""
        return self.batch.first + position * self.batch.step
