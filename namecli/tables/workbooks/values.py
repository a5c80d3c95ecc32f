"""Decides whether a sheet's number is an amount, a date or time, or a code such as `01001`."""

import re
from datetime import time
from functools import lru_cache
from math import isfinite

from namecli.tables.column_types import BOOLEAN, DATE, NUMBER, TIME, TIMESTAMP, Value, shown
from namecli.tables.workbooks.dates import is_date_code, moment_of
from namecli.tables.workbooks.number_formats import GENERAL, first_section, number_format

_CODE = re.compile(r"^[^.]*0#*0|[0#][^0#,.]+[0#]|[0#]\.[0#]*\.|^[^0#]*a[^.,]*$")
"""The outline of a format that pads with zeros, splits the digits, or puts letters before them."""


def boolean_cell(is_true: bool) -> str:
    text = "TRUE" if is_true else "FALSE"
    return shown(text, Value(BOOLEAN, text))


def exact(amount: float) -> str:
    return str(int(amount)) if amount.is_integer() and abs(amount) <= 2**53 else repr(amount)


def number_cell(amount: float, code: str, from_1904: bool) -> str:
    """The text that the format shows, with the value behind it unless that text is the value."""
    text = number_format(code, from_1904)(amount)
    kind = _kind_of_format(code)
    if kind is None or not isfinite(amount):
        return text
    if kind == NUMBER:
        return shown(text, Value(NUMBER, exact(amount), code if first_section(code) else ""))
    if (moment := moment_of(amount, from_1904)) is None:
        return text
    if kind == TIME and 0 <= amount < 1:
        return shown(text, Value(TIME, moment.time().isoformat(), code))
    if kind == DATE and moment.time() == time():
        return shown(text, Value(DATE, moment.date().isoformat(), code))
    return shown(text, Value(TIMESTAMP, moment.isoformat(" "), code))


@lru_cache(maxsize=1024)
def _kind_of_format(code: str) -> str | None:
    """None for a code or a duration, which is copied as the text that it shows."""
    tokens = [] if code == GENERAL else first_section(code)
    if letters := {token[0].lower() for token in tokens if is_date_code(token)}:
        if "[" in letters:
            return None
        if letters.isdisjoint("hs"):
            return DATE
        return TIME if letters.isdisjoint("yd") else TIMESTAMP
    if any(token.lower() in ("e+", "e-") for token in tokens) or {"/", "?"} <= {*tokens}:
        return NUMBER
    return None if _CODE.search("".join(map(_outline, tokens))) else NUMBER


def _outline(token: str) -> str:
    """`a` for literal letters, and a space for any other literal."""
    if token in ("0", "#", ",", "."):
        return token
    if token == "?" or token.lower() == "general":
        return "#"
    return "a" if token[0] not in "[_*" and any(map(str.isalpha, token)) else " "
