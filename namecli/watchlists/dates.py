"""Rewrites the publishers' dates in ISO 8601, to the day, the month or the year."""

import re
from collections.abc import Sequence

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"\b(?:{'|'.join(_MONTHS)})[a-z]*\b"
_YEAR = r"(?:1[3-9]|20)\d\d(?!\d)"
_DATE = (
    rf"{_YEAR}(?:-\d\d(?:-\d\d)?|/\d\d/\d\d)(?!\d)|\d\d?\.\d\d?\.{_YEAR}"
    rf"|(?:(?:\d\d?|dd)/)?(?:\d\d?|mm)/{_YEAR}"  # The UK writes an unknown day as `dd`.
    rf"|(?:\d\d?[ -])?{_MONTH}(?:[ -]{_YEAR}|-\d\d(?!\d))"
    rf"|{_YEAR}"
)
_DATE_OR_RANGE = re.compile(
    rf"(circa |approximately )?({_DATE})(?: to ({_DATE}))?|between ({_DATE}) and ({_DATE})",
    re.IGNORECASE,
)
_FIRST_OF_THE_1900S = 20
"""A year of two digits, which a workbook may show, is in the 1900s from this one on."""


def iso_date(year: str, month: str = "", day: str = "") -> str:
    """A month or a day that is no positive number is unknown."""
    date = year
    for part in (month, day):
        if not (year and part.isdecimal() and part.strip("0")):
            break
        date += f"-{part:0>2}"
    return date


def _iso(date: str) -> str:
    parts = re.split(r"[ ./-]", date.lower())
    if len(parts[0]) == len("YYYY") and parts[0].isdecimal():
        return iso_date(*parts)
    year, month, *day = reversed(parts)
    if len(year) == len("YY"):
        year = ("19" if int(year) >= _FIRST_OF_THE_1900S else "20") + year
    if month[:3] in _MONTHS:
        month = str(_MONTHS.index(month[:3]) + 1)
    elif day and month.isdecimal() and int(month) > len(_MONTHS):
        month, day = day[0], [month]
    return iso_date(year, month, *day)


def dates_in(*texts: str) -> list[str]:
    """Such as `1962-11-23`, `circa 1962` or `1960 to 1962`. In figures, the day comes first."""
    return [
        "circa " * bool(circa) + " to ".join(map(_iso, filter(None, dates)))
        for text in texts
        for circa, *dates in _DATE_OR_RANGE.findall(text)
    ]


def births_in(*texts: str) -> list[str]:
    """As `dates_in`, but a text with figures that cannot be read is kept as it is.

    The exception is a date whose year the UK marks as unknown, such as `15/08/19yy`.
    """
    return [
        date
        for text in texts
        for date in dates_in(text) or [text] * bool(re.search(r"\d", text) and "yy" not in text)
    ]


def without_dates(text: str) -> str:
    """The text with a semicolon in place of each date that is more than a year."""
    return re.sub(
        rf"(?<![\w/-])(?:{_YEAR}-\d\d-\d\d|\d\d?[./]\d\d?[./]{_YEAR}"
        rf"|(?:\d\d? )?{_MONTH}\.?(?: \d\d?,?)? ?{_YEAR})(?![\w/-])",
        ";",
        text,
        flags=re.IGNORECASE,
    )


def without_other_calendars(born: Sequence[str]) -> Sequence[str]:
    """Drops the Hijri dates of a party that also has a Gregorian one, since they match nothing."""
    return [date for date in born if not re.match(r"(circa )?1[34]\d\d", date)] or born
