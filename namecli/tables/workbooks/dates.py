"""Shows a spreadsheet's count of days as the date or time that its format asks for."""

import re
from collections.abc import Callable
from datetime import datetime, time, timedelta
from functools import lru_cache

_EPOCHS = {False: datetime(1899, 12, 30), True: datetime(1904, 1, 1)}
_FALSE_LEAP_DAY = 60
"""Excel counts a 29 February 1900, so the days before it are one off."""

# In English whatever the locale, which the `calendar` module would follow.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August", "September"),
    *("October", "November", "December"),
)
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_CODE = re.compile(r"(?i)y+|m+|d+|h+|s+(\.0+)?|\[(h+|m+|s+)]|am/pm|a/p")
_ERA_CODES = frozenset(["g", "e", "e-", "r", "b"])
"""The eras of Japan and Taiwan, and the Buddhist and Hijri years. `e-` is one token."""
_ISO_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
_TIME = re.compile(r"\d+:[\d:.]+")
_UNITS = {"h": timedelta(hours=1), "m": timedelta(minutes=1), "s": timedelta(seconds=1)}


@lru_cache(maxsize=1024)
def is_date_code(token: str) -> bool:
    return _CODE.fullmatch(token) is not None and token.isascii()


def needs_iso(tokens: list[str]) -> bool:
    """Whether this format's dates would be misread: it has an era, or a short year first."""
    lowered = [token.lower() for token in tokens]
    codes = [token for token in lowered if is_date_code(token)]
    if {"g", "e"} <= {*lowered} or (codes and not _ERA_CODES.isdisjoint(lowered)):
        return True
    return codes[:1] in (["y"], ["yy"]) and any(code[0] == "d" for code in codes)


def shows_plainly(text: str, iso: str) -> bool:
    """Whether a cell shows its stored date in the common era, and with no short year first."""
    stored = _ISO_DATE.match(iso)
    numbers = [int(digits) for digits in re.findall(r"\d{1,8}", _TIME.sub("", text))]
    if not stored or stored[1] in text or len(numbers) < 2:
        return True
    year, month, day = map(int, stored.groups())
    return numbers[-1] == year % 100 and numbers[1:] != [month, day]


def serial_of(iso: str, from_1904: bool) -> float:
    """The count of days for a date or a time in ISO 8601."""
    if iso[2:3] == ":":
        moment = datetime.combine(_EPOCHS[from_1904], time.fromisoformat(iso))
    else:
        moment = datetime.fromisoformat(iso)
    days = (moment.replace(tzinfo=None) - _EPOCHS[from_1904]) / timedelta(days=1)
    return days - (not from_1904 and 2 <= days <= _FALSE_LEAP_DAY)


def moment_of(serial: float, from_1904: bool) -> datetime | None:
    """To the millisecond, which is all that a sheet keeps. None if there is no such date."""
    is_early = not from_1904 and 1 <= serial < _FALSE_LEAP_DAY
    try:
        return _EPOCHS[from_1904] + timedelta(days=is_early, milliseconds=round(serial * 864e5))
    except OverflowError:
        return None


def date_shown(
    serial: float, tokens: list[str], literal: Callable[[str], str], from_1904: bool
) -> str:
    """Empty if there is no such date. `literal` shows the tokens that are no codes."""
    codes = [token.lower() for token in tokens if is_date_code(token)]
    decimals = max(code.count("0") for code in codes)
    try:
        elapsed = timedelta(seconds=round(serial * 86400, decimals))
        is_early = not from_1904 and 1 <= serial < _FALSE_LEAP_DAY
        moment = _EPOCHS[from_1904] + elapsed + timedelta(days=is_early)
    except OverflowError:
        return ""
    fields = (_field(codes, i, moment, elapsed) for i in range(len(codes)))
    return "".join([next(fields) if is_date_code(token) else literal(token) for token in tokens])


def _field(codes: list[str], i: int, moment: datetime, elapsed: timedelta) -> str:
    code, _, decimals = codes[i].partition(".")
    letter, size = code[0], len(code)
    if letter == "[":
        return str(elapsed // _UNITS[code[1]]).zfill(size - 2)
    if letter == "a":
        return code.upper().split("/")[moment.hour >= 12]
    if letter == "y":
        return f"{moment.year:04}"[2 if size <= 2 else 0 :]
    if letter in "md" and size > 2:
        name = _MONTHS[moment.month - 1] if letter == "m" else _WEEKDAYS[moment.weekday()]
        return name[: {3: 3, 5: 1}.get(size)]
    if letter == "m":  # minutes after hours or before seconds, and else the month
        before, after = "".join(codes[i - 1 : i] if i else ()), "".join(codes[i + 1 : i + 2])
        number = moment.minute if "h" in before or "s" in after else moment.month
    elif letter == "h":
        has_halves = any(each.startswith("a") for each in codes)
        number = (moment.hour - 1) % 12 + 1 if has_halves else moment.hour
    else:
        number = moment.day if letter == "d" else moment.second
    fraction = f".{moment.microsecond:06}"[: len(decimals) + 1] if decimals else ""
    return str(number).zfill(min(size, 2)) + fraction
