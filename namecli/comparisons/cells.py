"""Reads the cells of a column into values, each distinct cell once."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.ragged import owned_ranges
from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.kinds.text import plain
from namecli.comparisons.values import Flags, Integers, Value, Values
from namecli.runtime.errors import DataError

MAX_VALUES = 1000

# What people and programs write for a missing value.
_MISSING = re.compile(
    r"[\W_0]*|#?n/?a|n\.a\.?|<na>|na[nt]|nil|null|none|\\n|unknown|not known|missing"
    r"|(?:0001-01-01|1900-01-01|9999-12-31)(?:[ t]00:00.*)?|0?1[/.]0?1[/.]1900|19000101|99991231",
    re.IGNORECASE,
)
_WHOLE_NUMBER = re.compile(r"(\d+)\.0")
_UNREAD_CHANCE = 0.01


def _parts(cell: str) -> Iterator[str]:
    for part in map(str.strip, cell.split(";")):
        whole = part.endswith(".0") and _WHOLE_NUMBER.fullmatch(part)
        yield whole[1] if whole else part


def _is_missing(text: str) -> bool:
    return text != "0" and _MISSING.fullmatch(text) is not None


def texts_in(cells: Iterable[str]) -> Iterator[str]:
    """The values that some cells hold, as written."""
    return (text for cell in cells for text in _parts(cell) if not _is_missing(text))


def _values(cell: str, kind: Kind) -> list[Value]:
    values: list[Value] = []
    for text in _parts(cell):
        if text in kind.not_missing or not _is_missing(text):
            values += kind.read(text) or [Value(f"?{plain(text)}", _UNREAD_CHANCE, is_read=False)]
    return values if len(values) < 2 else list(dict.fromkeys(values))


@dataclass(frozen=True)
class Cells:
    """Row `i` has the values from `starts[i]` on, `sizes[i]` of them."""

    texts: Strings
    starts: Integers
    sizes: Integers
    values: Values

    @classmethod
    def read(cls, texts: Strings, kind: Kind, column: str) -> "Cells":
        distinct, labels = core.distinct(texts)
        values: list[Value] = []
        bounds = [0]
        for cell in distinct:
            values += _values(cell, kind)
            if len(values) - bounds[-1] > MAX_VALUES:
                raise DataError(
                    f"--evidence {column}: the cell {cell[:40]!r} has over {MAX_VALUES:,} values:"
                    " is this the right column?"
                )
            bounds.append(len(values))
        edges = np.array([*bounds, len(values)])  # an empty cell is the one after the last
        cells = np.minimum(labels, len(distinct))
        return cls(texts, edges[cells], np.diff(edges)[cells], Values.of(values))

    def held(self) -> tuple[Integers, Integers]:
        """Every value of every row: the rows, and the values."""
        return owned_ranges(self.starts, self.sizes)

    def are_unreadable(self) -> Flags:
        """Whether each row has a value that is not of the column's kind."""
        before = np.r_[0, np.cumsum(~self.values.are_read)]
        return np.asarray(before[self.starts + self.sizes] > before[self.starts])
