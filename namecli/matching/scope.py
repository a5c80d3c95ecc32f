"""Which rows may be paired at all, whatever their names: `--exact`, `--self` and `--clusters`."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from namecli._native.core import NONE
from namecli.matching.selection import Selection
from namecli.store.names import Names
from namecli.tables.records import Records

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from namecli.matching.blocks import Blocks


class Scope:
    """A query may match only the rows of its block, and one whose block is `NONE` matches none."""

    def __init__(self, listed: Records, names: Names, selection: Selection) -> None:
        self._names = names
        self._selection = selection
        self.blocks: Blocks | None = None
        """Those of `--exact`."""
        if selection.exact:
            from namecli.matching.blocks import Blocks

            self.blocks = Blocks(listed.exact, names)
        self.row_blocks = self._find_row_blocks()
        """Each reference row's block, or None if any row may match any query."""

    @cached_property
    def originals(self) -> NDArray[np.uint32]:
        """For each row, the first with the same name and block. An empty one is its own."""
        import numpy as np

        names = self._names.of_row().astype(np.uint64)
        blocks = np.zeros_like(names) if self.blocks is None else self.blocks.of_row
        keys = names << np.uint64(32) | blocks
        _, firsts, labels = np.unique(keys, return_index=True, return_inverse=True)
        alone = (names == NONE) | (blocks == NONE)
        return np.where(alone, np.arange(len(keys)), firsts[labels]).astype(np.uint32)

    def _find_row_blocks(self) -> NDArray[np.uint32] | None:
        """For clusters a copy has no block: its original stands for it."""
        blocks = None if self.blocks is None else self.blocks.of_row
        if not self._selection.clusters:
            return blocks
        import numpy as np

        is_original = self.originals == np.arange(len(self.originals))
        return np.where(is_original, 0 if blocks is None else blocks, NONE).astype(np.uint32)

    def query_blocks(self, batch: Records) -> NDArray[np.uint32] | None:
        if self._selection.self_join and self.row_blocks is not None:
            return self.row_blocks[batch.first :: batch.step][: len(batch)].copy()
        return None if self.blocks is None else self.blocks.of_queries(batch.exact)
