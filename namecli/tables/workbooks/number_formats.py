"""Shows a number as its cell's format does (ECMA-376, part 1, section 18.8.31).

That is what makes `01001` of a postcode and `23 Nov 1962` of a count of days. A format that would
lose an id's digits (scientific, fractions, or one that shows nothing) gives the plain number.
One whose date would be misread (`yy/mm/dd`, or a year of an era) gives ISO 8601.
"""

import operator
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache, partial
from math import isfinite
from typing import NamedTuple

from namecli.tables.workbooks.dates import date_shown, is_date_code, needs_iso

GENERAL = "General"

# Formats that a file knows only by number. Those that follow the reader's locale become ISO 8601.
BUILT_IN = {
    0: GENERAL,
    1: "0",
    2: "0.00",
    3: "#,##0",
    4: "#,##0.00",
    9: "0%",
    10: "0.00%",
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    22: "yyyy-mm-dd hh:mm",
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mm:ss.0",
    **dict.fromkeys([14, *range(27, 32), 36, *range(50, 59), 71, 72, 81], "yyyy-mm-dd"),
    **dict.fromkeys([21, *range(32, 36)], "h:mm:ss"),
    **dict.fromkeys([37, 38], "#,##0;(#,##0)"),
    **dict.fromkeys([39, 40], "#,##0.00;(#,##0.00)"),
}

_LONGEST_CODE = 255
_TOKEN = re.compile(
    r'(?is)"[^"]*"|[\\_*].|\[[^]]*]|general|am/pm|a/p|e[-+]|y+|m+|d+|h+|s+(?:\.0{1,3})?|.'
)
_CONDITION = re.compile(r"\[([<>]=?|<>|=)\s*(-?\d+(?:\.\d*)?)]")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_PLACEHOLDERS = {"0": "0", "?": " ", "#": ""}
"""What each shows where the number has no digit for it."""
_EXACT = Context(prec=1200, rounding=ROUND_HALF_UP)


class _Section(NamedTuple):
    """The part of a format that applies to some numbers."""

    tokens: list[str]
    applies: Callable[[float], bool]
    shows_sign: bool


def general(value: float) -> str:
    """To the 15 digits that a spreadsheet keeps, however narrow the column is."""
    if value.is_integer() and abs(value) <= 2**53:
        return str(int(value))
    text = f"{value:.15g}"
    return f"{Decimal(text):f}" if 1e-10 < abs(value) < 1e21 else text.upper()


@lru_cache(maxsize=1024)
def number_format(code: str, from_1904: bool) -> Callable[[float], str]:
    """`from_1904` is the workbook's choice of the day from which dates are counted."""
    if code == GENERAL or len(code) > _LONGEST_CODE:
        return general
    return partial(_shown, _sections(code), from_1904)


@lru_cache(maxsize=1024)
def first_section(code: str) -> list[str]:
    """The tokens of the part for positive numbers. There are none in a format for text."""
    sections = _sections(code) if len(code) <= _LONGEST_CODE else []
    return sections[0].tokens if sections else []


def _sections(code: str) -> list[_Section]:
    """Unless they have conditions, they are for positive numbers, negative ones and zero."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    parts = [part for part in parts[:3] if "@" not in part]
    usual = [[], [(">", 0.0)], [(">=", 0.0), ("<", 0.0)], [(">", 0.0), ("<", 0.0), ("=", 0.0)]]
    sections: list[_Section] = []
    has_conditions = any(_CONDITION.fullmatch(token) for part in parts for token in part)
    for tokens, (sign, limit) in zip(parts, usual[len(parts)], strict=True):
        stated = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
        if stated:
            sign, limit = stated[1], float(stated[2])
        elif len(sections) == len(parts) - 1 and (has_conditions or not sections):
            sign, limit = "<=", float("inf")
        applies = partial(_compare, _COMPARISONS[sign], limit)
        if needs_iso(tokens):
            has_time = any(token.lower() in ("h", "hh") for token in tokens)
            tokens = _TOKEN.findall("yyyy-mm-dd hh:mm:ss" if has_time else "yyyy-mm-dd")
        sections.append(_Section(tokens, applies, not (sign == "<" and limit <= 0)))
    return sections


def _compare(compare: Callable[[float, float], bool], limit: float, value: float) -> bool:
    return compare(value, limit)


def _shown(sections: list[_Section], from_1904: bool, value: float) -> str:
    section = next((each for each in sections if each.applies(value)), None)
    if section is None or not isfinite(value) or _loses_digits(section.tokens):
        return general(value)
    if any(map(is_date_code, section.tokens)):
        text = date_shown(value, section.tokens, _literal, from_1904)
    elif text := _digits_shown(abs(value), section.tokens).strip():
        is_negative = value < 0 and section.shows_sign and re.search("[1-9]", text)
        text = f"-{text}" if is_negative else text
    return text.strip() or general(value)


def _loses_digits(tokens: list[str]) -> bool:
    return ("/" in tokens and "?" in tokens) or any(t.lower() in ("e+", "e-") for t in tokens)


def _literal(token: str) -> str:
    if len(token) == 1:
        return token
    if token.startswith("[$"):  # a currency, then a locale
        return token[2:-1].partition("-")[0]
    return {'"': token[1:-1], "\\": token[1], "_": " ", "*": "", "[": ""}.get(token[0], token)


def _digits_shown(value: float, tokens: list[str]) -> str:
    shown = [general(value) if t.lower() == "general" else _literal(t) for t in tokens]
    places = [i for i, token in enumerate(tokens) if token in _PLACEHOLDERS]
    if not places:
        return "".join(shown)
    point = tokens.index(".") if "." in tokens else len(tokens)
    whole_places, fraction_places = ([i for i in places if (i > point) == b] for b in (False, True))

    # A comma between digits groups them, and one after them divides by a thousand.
    is_grouped, power = False, 2 * tokens.count("%")
    for i in range(places[0], len(tokens)):
        if tokens[i] == "," and not shown[i - 1].strip("0#?"):
            shown[i] = ""
            if whole_places and i < whole_places[-1]:
                is_grouped = True
            else:
                power -= 3
    scaled = Decimal(f"{value:.15g}").scaleb(power, _EXACT)
    rounded = scaled.quantize(Decimal(1).scaleb(-len(fraction_places)), context=_EXACT)
    whole, _, fraction = f"{rounded:f}".partition(".")

    fraction = fraction.rstrip("0")
    for count, i in enumerate(fraction_places):
        shown[i] = fraction[count : count + 1] or _PLACEHOLDERS[tokens[i]]
    whole = whole.lstrip("0")
    left = max(len(whole) - len(whole_places), 0)
    for count, i in enumerate(reversed(whole_places)):
        digit = whole[-1 - count] if count < len(whole) else _PLACEHOLDERS[tokens[i]]
        shown[i] = _grouped(digit, count) if is_grouped else digit
    # The digits for which there is no place go before the first.
    extra = [
        _grouped(d, len(whole) - 1 - n) if is_grouped else d for n, d in enumerate(whole[:left])
    ]
    shown.insert(whole_places[0] if whole_places else point, "".join(extra))
    return "".join(shown)


def _grouped(digit: str, digits_after: int) -> str:
    return f"{digit}," if digit.isdigit() and digits_after and digits_after % 3 == 0 else digit
