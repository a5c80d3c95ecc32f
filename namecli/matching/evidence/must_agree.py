"""`--must-agree`: rules out the pairs whose values differ in a column."""

from collections.abc import Sequence

import numpy as np

from namecli.comparisons.cells import Cells, compare_cells
from namecli.comparisons.options import rules_out
from namecli.comparisons.values import Flags, Integers
from namecli.matching.blocking import Blocking
from namecli.matching.evidence.parsed_column import parse_columns
from namecli.matching.selection import Selection
from namecli.store.reference import Reference
from namecli.tables.records import Records


class MustAgree:
    def __init__(
        self,
        reference: Reference,
        blocking: Blocking,
        selection: Selection,
        preview: Records | None,
    ) -> None:
        picker, previews = reference.picker, preview.must_agree if preview else ()
        self._columns = parse_columns(
            reference, blocking, selection, picker.must_agree, previews, noted=picker.evidence
        )
        self._is_counted = [
            not selection.self_join and position not in picker.evidence
            for position in picker.must_agree
        ]
        self._row_of_entry = blocking.row_of_entry

    def parse(self, batch: Records) -> list[Cells]:
        return [each.parse(c) for each, c in zip(self._columns, batch.must_agree, strict=True)]

    def count_unparsed(self, parsed: Sequence[Cells]) -> int:
        """The reference's cells, and those that are also `--evidence`, are counted elsewhere."""
        counts = (int(cells.are_unreadable().sum()) for cells in parsed)
        return sum(n for n, is_counted in zip(counts, self._is_counted, strict=True) if is_counted)

    def rules_out(self, parsed: Sequence[Cells], queries: Integers, entries: Integers) -> Flags:
        is_out = np.zeros(len(entries), np.bool_)
        for column, cells in zip(self._columns, parsed, strict=True):
            levels = compare_cells(column.kind.compare, cells, queries, column.cells, entries)
            is_out |= rules_out(levels)
        return is_out

    def rows_differ(self, left: Integers, right: Integers) -> Flags:
        """Whether each pair of the reference's own rows is ruled out."""
        left, right = (np.searchsorted(self._row_of_entry, rows) for rows in (left, right))
        return self.rules_out([column.cells for column in self._columns], left, right)

    def rows_are_alike(self, left: Integers, right: Integers) -> Flags:
        """Whether each pair of the reference's own rows has the very same cells."""
        left, right = (np.searchsorted(self._row_of_entry, rows) for rows in (left, right))
        cells = [column.cells for column in self._columns]
        same = [
            (c.starts[left] == c.starts[right]) & (c.sizes[left] == c.sizes[right]) for c in cells
        ]
        return np.asarray(np.all(same, axis=0))
