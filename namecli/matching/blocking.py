"""Which rows may be paired at all, whatever their names: `--exact`, `--self` and `--clusters`."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from namecli._native import core
from namecli._native.core import NONE
from namecli.matching.selection import Selection
from namecli.store.names import Names
from namecli.store.reference import Reference
from namecli.tables.records import Records

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from namecli.matching.blocks import Blocks


class Scope:
    """A query may match only the rows of its block, and one whose block is `NONE` matches none."""

    def __init__(self, reference: Reference, names: Names, selection: Selection) -> None:
        self._reference = reference
        self._names = names
        self._selection = selection
        self.blocks: Blocks | None = None
        """Those of `--exact`."""
        if selection.exact:
            from namecli.matching.blocks import Blocks

            self.blocks = Blocks(reference.entries.exact, names)
        self.row_blocks = self._find_row_blocks()
        """Each reference entry's block, or None if any row may match any query."""
        self._own_blocks = None
        if selection.self_join and self.row_blocks is not None:
            self._own_blocks = self.row_blocks[self._first_entries]

    @cached_property
    def owners(self) -> NDArray[np.uint32]:
        """Each entry's row."""
        import numpy as np

        aliases = self._reference.aliases
        return aliases.owners if aliases else np.arange(self._names.row_count, dtype=np.uint32)

    @cached_property
    def ids(self) -> NDArray[np.uint32]:
        """A number for each entry's id. A row without one is a party of its own."""
        import numpy as np

        distinct, labels = core.distinct(self._reference.entries.ids)
        numbers = np.array(labels)
        nameless = numbers == NONE
        numbers[nameless] = len(distinct) + np.unique(self.owners[nameless], return_inverse=True)[1]
        return numbers

    @property
    def parties(self) -> NDArray[np.uint32]:
        """One number for the entries of which a query gets only the best."""
        return self.ids if self._selection.per_id else self.owners

    @cached_property
    def _first_entries(self) -> NDArray[np.uint32] | slice:
        aliases = self._reference.aliases
        return aliases.starts[:-1] if aliases else slice(None)

    @cached_property
    def originals(self) -> NDArray[np.uint32]:
        """For each row, the first with the same name, block, aliases and evidence.

        An empty one is its own.
        """
        import numpy as np

        picker, rows = self._reference.picker, self._reference.rows
        names = self._names.of_row()[self._first_entries].astype(np.uint64)
        blocks = (
            np.zeros_like(names) if self.blocks is None else self.blocks.of_row[self._first_entries]
        )
        keys = names << np.uint64(32) | blocks
        for position in (*picker.aliases, *picker.evidence):
            cells = np.asarray(core.distinct(rows.columns[position])[1])
            keys = (
                np.unique(keys, return_inverse=True)[1].astype(np.uint64) << np.uint64(32) | cells
            )
        _, firsts, labels = np.unique(keys, return_index=True, return_inverse=True)
        alone = (names == NONE) | (blocks == NONE)
        return np.where(alone, np.arange(len(keys)), firsts[labels]).astype(np.uint32)

    def _find_row_blocks(self) -> NDArray[np.uint32] | None:
        """For clusters a copy has no block: its original stands for it."""
        blocks = None if self.blocks is None else self.blocks.of_row
        if not self._selection.clusters:
            return blocks
        import numpy as np

        is_original = self.originals[self.owners] == self.owners
        return np.where(is_original, 0 if blocks is None else blocks, NONE).astype(np.uint32)

    def query_blocks(self, batch: Records) -> NDArray[np.uint32] | None:
        if self._own_blocks is not None:
            return self._own_blocks[batch.first :: batch.step][: len(batch)].copy()
        return None if self.blocks is None else self.blocks.of_queries(batch.exact)
