"""Parses the cells of a column into values, each distinct cell once, and compares such columns."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.arrays.numbering import numbered
from namecli.arrays.ragged import owned_ranges
from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.kinds.text import plain
from namecli.comparisons.placeholders import is_missing
from namecli.comparisons.values import Flags, Integers, Level, Value, Values, take
from namecli.runtime.errors import DataError

MAX_VALUES = 1000

Comparer = Callable[[Values, Values], Integers]
"""A kind's `compare` or `estimate`."""

_WHOLE_NUMBER = re.compile(r"(\d+)\.0")
_UNREAD_CHANCE = 0.01
_CELLS_AT_ONCE = 1 << 16
_VALUE_PAIRS_AT_ONCE = 1 << 18


def _parts(cell: str) -> list[str]:
    if ";" not in cell and ".0" not in cell:
        return [cell.strip()]
    parts = map(str.strip, cell.split(";"))
    return [whole[1] if (whole := _WHOLE_NUMBER.fullmatch(part)) else part for part in parts]


def texts_in(cells: Iterable[str]) -> Iterator[str]:
    """The values that some cells hold, as written."""
    return (text for cell in cells for text in _parts(cell) if not is_missing(text))


def _values(cell: str, kind: Kind) -> list[Value]:
    values: list[Value] = []
    for text in [cell.strip()] if kind.is_one_value else _parts(cell):
        if text in kind.not_missing or not is_missing(text, kind.has_fillers):
            values += kind.read(text) or [Value(f"?{plain(text)}", _UNREAD_CHANCE, is_read=False)]
    return values if len(values) < 2 else list(dict.fromkeys(values))


@dataclass(frozen=True)
class Cells:
    """A parsed column. Row `i` has the values from `starts[i]` on, `sizes[i]` of them."""

    texts: Strings
    starts: NDArray[np.int32]
    sizes: NDArray[np.int32]
    values: Values

    @classmethod
    def read(cls, texts: Strings, kind: Kind, column: str) -> "Cells":
        distinct, labels = core.distinct(texts)
        cells, parts, counts = iter(distinct), [Values.of([])], list[int]()
        while parsed := [_values(cell, kind) for cell in islice(cells, _CELLS_AT_ONCE)]:
            counts += map(len, parsed)
            parts.append(Values.of([value for values in parsed for value in values]))
        sizes = np.array([*counts, 0], np.int32)  # An empty cell is the one after the last.
        if sizes.max() > MAX_VALUES:
            raise DataError(
                f"the cell {distinct[int(sizes.argmax())][:40]!r} in {column!r} has over"
                f" {MAX_VALUES:,} values: is this the right column?"
            )
        starts, rows = sizes.cumsum(dtype=np.int32) - sizes, np.minimum(labels, len(distinct))
        return cls(texts, starts[rows], sizes[rows], kind.finished(Values.concatenate(parts)))

    def take(self, rows: Integers) -> "Cells":
        return replace(
            self, texts=take(self.texts, rows), starts=self.starts[rows], sizes=self.sizes[rows]
        )

    def held(self) -> tuple[Integers, Integers]:
        """Every value of every row: the rows, and the values."""
        return owned_ranges(self.starts, self.sizes)

    def first_hashes(self) -> NDArray[np.uint64]:
        """The hash of each row's first value, or 0 if it is blank."""
        hashes = np.r_[self.values.hashes, np.uint64(0)]
        return np.asarray(hashes[np.where(self.sizes > 0, self.starts, -1)])

    def are_unreadable(self) -> Flags:
        """Whether each row has a value that is not of the column's kind."""
        before = np.r_[0, np.cumsum(~self.values.are_read)]
        return np.asarray(before[self.starts + self.sizes] > before[self.starts])


def compare_values(compare: Comparer, left: Values, right: Values) -> Integers:
    """A value that cannot be read may agree or be a typo, but it conflicts with nothing."""
    levels = compare(left, right)
    are_read = left.are_read & right.are_read
    if are_read.all():
        return levels
    as_text = np.where(left.hashes == right.hashes, Level.AGREES, Level.UNREADABLE)
    return np.where(are_read | ((levels > Level.CLOSE) & (levels < Level.AGREES)), levels, as_text)


class ValuePairs(NamedTuple):
    positions: Integers
    """Of some pairs of rows in which neither cell is blank."""
    sizes: Integers
    """How many pairs of values each of those has."""
    keys: Integers
    """Each pair of values, as `left << 32 | right`."""


def value_pairs(
    left: Cells, left_rows: Integers, right: Cells, right_rows: Integers
) -> Iterator[ValuePairs]:
    """Pairs each value of one cell with each value of the other, in lots of bounded size."""
    ours = left.starts, left.sizes, left_rows.astype(np.uint32)
    theirs = right.starts, right.sizes, right_rows.astype(np.uint32)
    done = 0
    while done < len(left_rows):
        done, positions, sizes, keys = core.pair_values(*ours, *theirs, done, _VALUE_PAIRS_AT_ONCE)
        if len(keys):
            yield ValuePairs(
                np.frombuffer(positions, np.int64),
                np.frombuffer(sizes, np.int32),
                np.frombuffer(keys, np.int64),
            )


def compare_cells(
    compare: Comparer, left: Cells, left_rows: Integers, right: Cells, right_rows: Integers
) -> NDArray[np.uint8]:
    """The level of each pair of rows, which is the best among the pairs of their values."""
    levels = np.zeros(len(left_rows), np.uint8)
    if not (len(left.values.hashes) and len(right.values.hashes)):
        return levels
    for lot, sizes, keys in value_pairs(left, left_rows, right, right_rows):
        # The same two values often meet again and again, and are then compared once.
        distinct, labels = numbered(keys)
        ours, theirs = distinct >> 32, distinct & NONE
        found = compare_values(compare, left.values.take(ours), right.values.take(theirs))
        found = found.astype(np.uint8).take(labels)
        is_single = len(found) == len(lot)
        levels[lot] = found if is_single else np.maximum.reduceat(found, sizes.cumsum() - sizes)
    return levels
