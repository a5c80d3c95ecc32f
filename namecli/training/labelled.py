"""Reads pairs of names with a label that says whether they match."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.name_model.parsing import tokenize_all
from namecli.runtime.errors import DataError, at_line
from namecli.runtime.notices import notify
from namecli.tables.pairs import pair_pickers
from namecli.tables.reader import Table

_LABELS = {"true": True, "yes": True, "false": False, "no": False}


class Labelled(NamedTuple):
    """Pairs of names as they were written. Each cell holds a name."""

    left: Strings
    right: Strings
    labels: NDArray[np.bool_]

    def take(self, wanted: NDArray[np.bool_]) -> "Labelled":
        rows = np.flatnonzero(wanted).astype(np.uint32)
        return Labelled(self.left.take(rows), self.right.take(rows), self.labels[rows])


def _label(cell: str) -> bool | None:
    """A spreadsheet may show a 1 as 1.00."""
    try:
        return {1.0: True, 0.0: False}.get(float(cell))
    except ValueError:
        return _LABELS.get(cell.strip().lower())


def _label_position(table: Table, column: str | None) -> int:
    if column:
        return table.header.position(column)
    for header in ("label", "match"):  # in that order, since `namecli match` writes names in match
        if (position := table.header.find(header)) is not None:
            return position
    raise table.header.error("name the column of labels with --label-column")


def read_labelled(
    table: Table, left: Sequence[str], right: Sequence[str], label_column: str | None
) -> Labelled:
    if table.is_empty:
        raise DataError(f"{table.label}: the file is empty")
    pickers = pair_pickers(table.header, left, right)
    position = _label_position(table, label_column)
    sides: tuple[list[Strings], ...] = [], []
    labels: list[bool] = []
    for rows in table.batches([*pickers[0].names, *pickers[1].names, position], ()):
        for side, picker in zip(sides, pickers, strict=True):
            side.append(picker.names_of(rows))
        for line, cell in zip(rows.lines, rows.columns[position], strict=True):
            if (label := _label(cell)) is None:
                cause = f"the label {cell[:40]!r} is neither 1 nor 0: add a column `label`"
                raise at_line(table.label, line, cause)
            labels.append(label)

    first, second = map(Strings.concatenate, sides)
    usable = np.flatnonzero(
        np.minimum(*(np.diff(tokenize_all(side).offsets) for side in (first, second)))
    )
    if skipped := len(labels) - len(usable):
        notify(f"{table.label}: {skipped:,} pair(s) with no usable name are left out")
    kept = np.array(labels, bool)[usable]
    if kept.all() or not kept.any():
        raise DataError(f"{table.label}: training needs both pairs labelled 1 and pairs labelled 0")
    positions = usable.astype(np.uint32)
    return Labelled(first.take(positions), second.take(positions), kept)
