"""Reads the bare numbers that programs write for dates.

Any code or amount could look like one, so only a column that is known to hold dates reads them.
"""

import re
from datetime import date, timedelta

from namecli.comparisons.kinds.date_spellings import MONTH, YEAR, Reading, readings, short_date

_SPREADSHEET_EPOCH, _UNIX_EPOCH = date(1899, 12, 30), date(1970, 1, 1)
_SERIALS = range(100, 73_051)  # to the end of 2099
_UNIX_DAYS = range(-62_091, 47_482)  # from 1800 to 2099
_UNIX_TICKS_A_DAY = (86_400, 86_400_000, 86_400_000_000, 86_400_000_000_000)
_SERIAL = re.compile(r"([1-9]\d{2,4})(?:\.\d{1,12})?", re.ASCII)
_LONG_NUMBER = re.compile(r"-\d{5,19}|\d{9,19}", re.ASCII)


def _day_after(epoch: date, days: int) -> list[Reading]:
    day = epoch + timedelta(days)
    number = day.year * YEAR + day.month * MONTH + day.day
    return [Reading(number, number)]


def is_serial(text: str) -> bool:
    """Whether this is a spreadsheet's count of days, and too long to be a year."""
    return len(text) == 5 and text.isascii() and text.isdigit() and int(text) in _SERIALS


def number_readings(text: str, among_serials: bool) -> list[Reading]:
    """A count of days has under five digits before 1927, and is then read only `among_serials`."""
    if len(text) == 6 and text.isascii() and text.isdigit():
        as_month = readings(f"{text[:4]}-{text[4:]}") if text[:2] in ("18", "19", "20") else ()
        months = [each for each in as_month if each.last - each.first < MONTH]
        return [*short_date(text[:2], text[2:4], text[4:]), *months]
    serial = _SERIAL.fullmatch(text)
    if serial and (is_serial(serial[1]) or (among_serials and int(serial[1]) in _SERIALS)):
        return _day_after(_SPREADSHEET_EPOCH, int(serial[1]))
    # Unix time is believed only at midnight, which also shows what unit it counts.
    for ticks in _UNIX_TICKS_A_DAY[::-1] if _LONG_NUMBER.fullmatch(text) else ():
        days, rest = divmod(int(text), ticks)
        if not rest and days in _UNIX_DAYS:
            return _day_after(_UNIX_EPOCH, days)
    return []
