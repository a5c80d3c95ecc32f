"""Chooses one type for a column whose input states none, from the classes of all its cells."""

import re
from collections.abc import Set
from decimal import Decimal

from namecli._native.core import Strings
from namecli.tables import column_types
from namecli.tables.column_types import CELLS, STRING, UNTYPED, value_of

SHEET_DIGITS = 15
"""A spreadsheet program shows no more digits of a number, and drops the rest when it is edited."""
INFERRED = (UNTYPED, CELLS)

_TEXT, _INTEGER, _LONG, _DOUBLE = column_types.TEXT, "integer", "long", "double"
_PLAIN_NUMBER = re.compile(r"(?!-0\.?0*$)-?(?:0|([1-9][0-9]{0,18}))(?:\.([0-9]{1,20}))?")
_INTEGER_TEXT = re.compile(r"-?[0-9]+")
_TYPES = [
    ({_INTEGER, _LONG}, "int64"),
    ({column_types.BOOLEAN}, "bool"),
    ({column_types.DATE}, "date32[day]"),
    ({column_types.DATE, column_types.TIMESTAMP}, "timestamp[us]"),
    ({column_types.TIME}, "time64[us]"),
]


def fits_sheet(number: str) -> bool:
    return _class_of_number(number) in (_INTEGER, _DOUBLE)


def _class_of_number(text: str) -> str:
    if _INTEGER_TEXT.fullmatch(text):
        if len(text.lstrip("-")) <= SHEET_DIGITS:
            return _INTEGER
        return _LONG if len(text) <= 20 and -(2**63) <= int(text) < 2**63 else _TEXT
    try:
        is_exact = (exact := Decimal(text)).is_finite() and Decimal(repr(float(text))) == exact
    except (ArithmeticError, ValueError):
        return _TEXT
    return _DOUBLE if is_exact else _TEXT


def _class_of_stored(stored: str) -> str:
    kind, text, _ = value_of(stored)
    return _class_of_number(text) if kind == column_types.NUMBER else kind


def _class_of_text(text: str) -> str:
    """A number only if it would be read back as the same text.

    `1.25` is "real 2", for its two decimals. `1.50` is "fixed 2", since it needs exactly two.
    """
    if not (number := _PLAIN_NUMBER.fullmatch(text)):
        return _TEXT
    whole, fraction = number.groups("")
    if not fraction:
        return _class_of_number(text)
    is_shortest = not text.endswith("0") and repr(float(text)) == text
    if len(whole) + len(fraction) > SHEET_DIGITS:
        return _DOUBLE if is_shortest else _TEXT
    return f"{'real' if is_shortest else 'fixed'} {len(fraction)}"


def classes_of(type_name: str, cells: Strings) -> frozenset[str]:
    """The classes of the cells that are not empty, as far as it takes to see that they are text."""
    found: set[str] = set()
    class_of = _class_of_stored if type_name == CELLS else _class_of_text
    for each in map(class_of, filter(None, cells)):
        if each not in found:
            found.add(each)
            if common_type(found) == STRING:
                break
    return frozenset(found)


def common_type(classes: Set[str]) -> str:
    """The type, by Arrow's name, that holds cells of all these classes without loss."""
    if not classes:
        return STRING
    if name := next((name for held, name in _TYPES if classes <= held), None):
        return name
    words = [each.partition(" ") for each in classes]
    kinds, scales = {kind for kind, _, _ in words}, {scale for _, _, scale in words}
    if kinds <= {_INTEGER, _DOUBLE, "real"}:
        return "double"
    if kinds <= {"real", "fixed"} and len(scales) == 1:
        return f"decimal128(18, {scales.pop()})"
    return STRING


def sheet_type(type_name: str, classes: Set[str]) -> str:
    """The type of a column in a workbook, where stored cells need not share one."""
    if type_name != UNTYPED:
        return type_name
    common = common_type(classes)
    return common if common != STRING and classes.isdisjoint([_LONG, _DOUBLE]) else UNTYPED
