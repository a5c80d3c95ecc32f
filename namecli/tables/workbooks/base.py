"""What the readers of workbooks give, and how much of it they may."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from namecli.runtime.errors import DataError

MAX_BYTES = 1 << 30
"""Of the file, of all that it unpacks to, and of the text in the cells that are read."""


class Row(NamedTuple):
    number: int
    cells: list[str]
    """From column A on."""


Sheets: TypeAlias = dict[str, Callable[[], Iterator[Row]]]
"""By each sheet's name, what reads its rows. Blank ones may be among them."""


def too_large(label: str) -> DataError:
    return DataError(
        f"{label}: the workbook holds over {MAX_BYTES >> 20:,} MiB when unpacked, which is the"
        " limit: save the sheet as CSV or Parquet"
    )


class Allowance:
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
