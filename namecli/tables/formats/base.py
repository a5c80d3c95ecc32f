"""What the reader of each format provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from namecli._native.core import Strings

CELLS_AT_ONCE = 1 << 22
FIRST_ROWS = 1000
"""The most rows that are looked at to choose the columns."""


class Batch(NamedTuple):
    columns: list[Strings]
    """The requested columns, in the order of `wanted`."""
    lines: Sequence[int]
    stored: Sequence[Strings] = ()
    """Their stored cells, if the format has types."""


class Format(ABC):
    columns: list[str]
    """The headers. An empty input has none."""
    types: Sequence[str] = ()
    """The columns' types, if the format has any. `column_types.py` explains them."""

    @abstractmethod
    def batches(self, needed: Sequence[int], wanted: Sequence[int]) -> Iterator[Batch]:
        """The rows that are not blank. It is an error if one lacks a `needed` cell.

        Both are ascending, and `wanted` includes `needed`.
        """

    @abstractmethod
    def first_cells(self, position: int) -> Sequence[str] | Strings:
        """A column's first cells. It consumes no row, and leaves errors to `batches`."""

    @property
    def is_without_rows(self) -> bool:
        """Whether it is certain, without reading on, that there is no row."""
        return not self.columns

    def stored_bytes(self, wanted: Sequence[int]) -> int | None:
        """The uncompressed size of these columns, if it is known without reading them."""
        return None
