"""Lets a copied column keep its type in a workbook or in Parquet.

Every reader gives text, which is what is compared and what CSV output holds. That text can lose
something: a sheet shows 3.14159 as `3.14`. So a reader of a typed format also gives each column's
type, and its *stored cells*, which are texts from which the values can be restored exactly:

- In a workbook or in JSON Lines, each cell has its own type, and the column's type is `CELLS`. A
  stored cell is a text as it is, or a `Value` behind a mark. An empty one is a missing value.
- In Parquet, the type has Arrow's name. A `STRING` is stored like `CELLS`, a date or a time as
  Arrow's count of units, and a number or a boolean as its exact text.
- CSV has no stored cells, and its type is `UNTYPED`. The writer sees whether it holds only numbers.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from namecli._native.core import Strings

UNTYPED, CELLS, STRING = "untyped", "cells", "string"
ARROW_TYPE = re.compile(
    r"(?P<plain>bool|u?int(8|16|32|64)|float|double|string)"
    r"|decimal(?P<bits>32|64|128|256)\((?P<precision>\d+), (?P<scale>\d+)\)"
    r"|(?P<temporal>date32|date64|time32|time64|timestamp|duration)"
    r"\[(?P<unit>day|s|ms|us|ns)(, tz=(?P<zone>.+))?]"
)
"""The types of Parquet that are kept. Any other, such as a list, is copied as a string."""

TEXT, NUMBER, BOOLEAN, DATE, TIMESTAMP, TIME = "t", "n", "b", "d", "s", "h"
_MARK = "\uffff"
_MARK_BYTES = re.compile(_MARK.encode())


class ColumnType(NamedTuple):
    """What a `Formatter` needs to know about a copied column."""

    name: str
    cells: Strings | None = None
    """All its stored cells, if the table is in memory. Otherwise they are seen batch by batch."""


class Value(NamedTuple):
    kind: str
    text: str
    """All the digits of a number, or a date or time in ISO 8601."""
    number_format: str = ""

    def marked(self) -> str:
        """As a stored cell."""
        suffix = f"\t{self.number_format}" if self.number_format else ""
        return f"{_MARK}{self.kind}{self.text}{suffix}"


class Shown(str):
    """The text of a cell that holds some other value."""

    __slots__ = ("stored",)
    stored: str


class Number(str):
    """A number as it is written, which a float would round."""

    __slots__ = ()


def shown(text: str, value: Value) -> Shown:
    cell = Shown(text)
    cell.stored = value.marked()
    return cell


EMPTY_TEXT = shown("", Value(TEXT, ""))
"""An empty string, as opposed to a missing value."""


def is_type_name(name: str) -> bool:
    return name in (UNTYPED, CELLS) or ARROW_TYPE.fullmatch(name) is not None


def has_marks(texts: Strings) -> bool:
    return _MARK_BYTES.search(texts.data) is not None


def stored_cells(cells: Sequence[str], texts: Strings) -> Strings:
    """`texts` holds the same cells, and is returned itself if they are all plain text."""
    if {*map(type, cells)} <= {str} and not has_marks(texts):
        return texts
    return Strings(map(_stored, cells))


def _stored(cell: str) -> str:
    if isinstance(cell, Number):
        return _MARK + NUMBER + cell
    if isinstance(cell, Shown):
        return cell.stored
    return Value(TEXT, cell).marked() if cell.startswith(_MARK) else cell


def value_of(stored: str) -> Value:
    """The value of a stored cell of the type `CELLS` or `STRING`."""
    if not stored.startswith(_MARK):
        return Value(TEXT, stored)
    if stored[1:2] == TEXT:
        return Value(TEXT, stored[2:])
    text, _, number_format = stored[2:].partition("\t")
    return Value(stored[1:2], text, number_format)
