"""Turns stored cells into what a sheet holds. A value that a sheet would change becomes text."""

import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from namecli.tables.column_types import (
    ARROW_TYPE,
    BOOLEAN,
    CELLS,
    DATE,
    NUMBER,
    STRING,
    TEXT,
    TIME,
    TIMESTAMP,
    Value,
    value_of,
)
from namecli.tables.typed.inference import SHEET_DIGITS, fits_sheet
from namecli.tables.workbooks.dates import serial_of
from namecli.tables.workbooks.number_formats import GENERAL

_NANOSECONDS = {"day": 86_400 * 10**9, "s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
_ISO_FORMATS = {DATE: "yyyy-mm-dd", TIMESTAMP: "yyyy-mm-dd hh:mm:ss", TIME: "hh:mm:ss"}
_FIRST_DAY = "1900-03-01"
"""Excel has no dates before 1900, and other programs disagree with it until this one."""
_UNIX_EPOCH = datetime(1970, 1, 1)


class SheetCell(NamedTuple):
    value: str | float | bool
    number_format: str
    text: str
    """The value as plain text, by which two cells are compared."""


def text_cell(text: str) -> SheetCell:
    return SheetCell(text, "@", text)


def cell_maker(type_name: str) -> Callable[[str], SheetCell]:
    """The function for the stored cells of a column of this type."""
    if type_name in (CELLS, STRING):
        return lambda stored: _cell(value_of(stored))
    if not (arrow := ARROW_TYPE.fullmatch(type_name)):
        return text_cell
    read: Callable[[str], Value] = partial(Value, BOOLEAN if type_name == "bool" else NUMBER)
    if arrow["temporal"]:
        read = partial(_temporal, arrow)
    elif arrow["scale"]:
        read = partial(_decimal, f"0.{'0' * int(arrow['scale'])}".rstrip("."))
    return lambda stored: _cell(read(stored)) if stored not in ("", "nan") else text_cell("")


def _decimal(number_format: str, text: str) -> Value:
    digits = re.sub(r"\D", "", text.rstrip("0") if "." in text else text).lstrip("0")
    return Value(NUMBER if len(digits) <= SHEET_DIGITS else TEXT, text, number_format)


def _temporal(arrow: re.Match[str], count: str) -> Value:
    nanoseconds = int(count) * _NANOSECONDS[arrow["unit"]]
    if arrow["temporal"] == "duration":
        return Value(TEXT, _duration(nanoseconds))
    seconds, rest = divmod(nanoseconds, 10**9)
    try:
        moment = _UNIX_EPOCH + timedelta(seconds=seconds)
    except OverflowError:
        return Value(TEXT, f"{Decimal(nanoseconds).scaleb(-9).normalize():f} s from 1970")
    fraction = _fraction(rest)
    if arrow["zone"]:  # A sheet has no time zones.
        iso = _in_zone(moment, arrow["zone"]).isoformat(" ")
        return Value(TEXT, iso[:19] + fraction + iso[19:])
    if arrow["temporal"] in ("time32", "time64"):
        return Value(TIME, moment.time().isoformat() + fraction)
    if nanoseconds % _NANOSECONDS["day"] == 0:
        return Value(DATE, moment.date().isoformat())
    return Value(TIMESTAMP, moment.isoformat(" ") + fraction)


def _fraction(nanoseconds: int) -> str:
    return f".{nanoseconds:09}".rstrip("0").rstrip(".")


def _duration(nanoseconds: int) -> str:
    seconds, rest = divmod(abs(nanoseconds), 10**9)
    clock = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return "-" * (nanoseconds < 0) + clock + _fraction(rest)


def _in_zone(utc: datetime, zone: str) -> datetime:
    """In UTC if the zone is unknown here."""
    from zoneinfo import ZoneInfo

    moment = utc.replace(tzinfo=UTC)
    try:
        is_offset = zone[0] in "+-"
        return moment.astimezone(
            datetime.strptime(zone, "%z").tzinfo if is_offset else ZoneInfo(zone)
        )
    except (LookupError, OSError, OverflowError, ValueError):
        return moment


def _cell(value: Value) -> SheetCell:
    kind, text, number_format = value
    if kind == BOOLEAN:
        return SheetCell(text.lower() == "true", GENERAL, text)
    if kind == NUMBER and fits_sheet(text):
        if number_format in ("", GENERAL):  # which shows a long integer with an exponent
            number_format = "0" if text.lstrip("-").isdigit() else GENERAL
        return SheetCell(float(text), number_format, text)
    if kind in _ISO_FORMATS and (kind == TIME or text >= _FIRST_DAY):
        decimals = text.partition(".")[2].rstrip("0")
        if len(decimals) <= 3:  # A sheet keeps milliseconds.
            iso_format = _ISO_FORMATS[kind] + ".000" * bool(decimals)
            return SheetCell(serial_of(text, False), number_format or iso_format, text)
    return text_cell(text)
