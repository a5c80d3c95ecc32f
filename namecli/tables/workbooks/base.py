"""The types that the workbook readers return, and the limits on a workbook's size."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from namecli.runtime.errors import DataError

MAX_BYTES = 1 << 30
"""The limit on each of: the file, its decompressed content, and the text of the cells read."""


class Row(NamedTuple):
    number: int
    cells: list[str]
    """From column A on."""


Sheets: TypeAlias = dict[str, Callable[[], Iterator[Row]]]
"""Maps each sheet's name to a function that reads its rows, which may include blank ones."""


def too_large(label: str) -> DataError:
    return DataError(
        f"{label}: the workbook holds over {MAX_BYTES >> 20:,} MiB when unpacked, which is the"
        " limit: save the sheet as CSV or Parquet"
    )


class TextBudget:
    """Bounds the text that a workbook gives, which shared and repeated cells can multiply."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._left = MAX_BYTES

    def spend(self, characters: int) -> None:
        self._left -= characters
        if self._left < 0:
            raise too_large(self._label)


def column_letters(position: int) -> str:
    """`A` for 0, and `AA` for 26."""
    before, last = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
