"""Reads a date in any common spelling, and gives every span of days that it can mean.

A day is the number YYYYMMDD, which sorts as dates do, and also holds a mistyped `19701341`. Nothing
here depends on the locale or on today's date.
"""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from anyascii import anyascii

from namecli.comparisons.kinds.base import shipped_table
from namecli.comparisons.kinds.text import list_items

YEAR, MONTH = 10_000, 100

_YEARS = range(1000, 2100)
_BUDDHIST_YEARS, _BUDDHIST_OFFSET = range(2400, 2643), 543
_LAST_SHORT_YEAR = 40  # up to here, two digits may mean this century as well as the last
_CIRCA_YEARS = 3
_LONGEST = 100

_OFFSET = r"[+-]\d\d?(?::?\d\d){0,2}(?!\d)"
_ZONE = r"z|utc|mez|mesz|msk|(?!oct|okt|sept|sat|mrt)[a-z]{2,4}t|[a-z]+/[a-z_/]+"
_TIME = re.compile(
    r"(?:(?<=\d{4})(?::|[+-](?=\d\d:))|(?<=-\d\d)[+-](?=\d\d:\d\d$)|t|\bat |\b)"
    r"(?:\d\d?:\d\d(?::\d\d(?:[.,:]\d+)?)?|(?<=\d[ -])\d\d\.\d\d\.\d\d\.\d{3,})"
    rf" *(?:[ap]\.?m\b\.?)? *(?:(?:{_ZONE})\b)? *(?:{_OFFSET})?"
    rf" *(?:(?:{_ZONE})\b|\([a-z ]+\)|\[[a-z_/]+])?"
)
_TIMESTAMP = re.compile(
    rf"(\d{{8}})[t ]?(?:[01]\d|2[0-3])(?:[0-5]\d){{1,2}}(?:\.\d+)?(?:z|{_OFFSET})?"
)
_ROMAN_MONTHS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_ERAS = {
    **dict.fromkeys(["明治", "M"], 1867),
    **dict.fromkeys(["大正", "T", "民國", "民国"], 1911),
    **dict.fromkeys(["昭和", "S"], 1925),
    **dict.fromkeys(["平成", "H"], 1988),
    **dict.fromkeys(["令和", "R"], 2018),
}
"""The year before the first of each era of Japan and of Taiwan."""
_YEAR_OF_ERA = re.compile(rf"^({'|'.join(_ERAS)}) ?(\d{{1,3}}|元)(?=年|[./]\d\d?[./]\d)")
_BUDDHIST_ERA = re.compile(r"พ\.ศ\.|\bB\.?E\b\.?")
_CIRCA = re.compile(
    r"\b(?:circa|ca?|approx(?:imately)?|about|abt|around)(?![a-z])\.?|~|(?<=\d{4})\?$"
)
_THREE_NUMBERS = re.compile(r"(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d\d?|\d{4})", re.ASCII)
"""The commonest spellings, which need none of the patterns for the others."""
_DECADE = re.compile(r"(\d{3})0'?s")
_SHORT_RANGE = re.compile(r"(\d\d)(\d\d) *[-/] *(\d\d)")
_JOINT = re.compile(r"\b(?:to|and|until|till|through|(or))\b|(,)|\.\.|[-/]")
_TOKEN = re.compile(r"\d+|[a-z]+|\?+")
_UNKNOWN = re.compile(r"x+|\?+|dd|mm|uu")
_FILLER = re.compile(
    r"st|nd|rd|th|er|of|the|del?|between|from|g|r|z|nian|yue|ri|nyeon|wol|il"
    r"|(?:mon|tues?|wed|wednes|thu|thurs?|fri|sat|satur|sun)(?:day)?"
)


class Order(Enum):
    DAY_FIRST = auto()
    MONTH_FIRST = auto()
    YEAR_FIRST = auto()
    """Only for a year of two digits."""


class Reading(NamedTuple):
    first: int
    last: int
    order: Order | None = None
    """What it takes the order of the numbers to be, where the spelling leaves that open."""
    is_real: bool = True
    """If not, it has the shape of a date but is mistyped."""


@cache
def _months() -> dict[str, int]:
    return {name: int(number) for number, *names in shipped_table("months.tsv") for name in names}


def _spans(year: str, month: str, day: str, order: Order | None = None) -> Iterator[Reading]:
    """A month or a day of 0 is unknown."""
    m, d = int(month), int(day)
    if len(year) == 2:
        years = [1900 + int(year), *([2000 + int(year)] if int(year) <= _LAST_SHORT_YEAR else [])]
    elif int(year) in _BUDDHIST_YEARS:
        years = [int(year) - _BUDDHIST_OFFSET]
    else:
        years = [int(year)] if int(year) in _YEARS else []
    if m > 12 or d > 31:
        return
    for y in years:
        first = y * YEAR + (m * MONTH + (d or 1) if m else MONTH + 1)
        last = y * YEAR + (m * MONTH + (d or 31) if m else 12 * MONTH + 31)
        yield Reading(first, last, order if m and d else None)


def _either_order(first: str, second: str, year: str) -> list[Reading]:
    if not int(first) * int(second) and (month := int(first) + int(second)) <= 12:
        return [*_spans(year, str(month), "0")]
    return [
        *_spans(year, second, first, Order.DAY_FIRST),
        *_spans(year, first, second, Order.MONTH_FIRST),
    ]


def _year_first(year: str, month: str, day: str) -> list[Reading]:
    if found := [*_spans(year, month, day)]:
        return found
    mistyped = int(year) * YEAR + int(month) * MONTH + int(day)
    return [Reading(mistyped, mistyped, is_real=False)]


def short_date(first: str, second: str, third: str) -> list[Reading]:
    """The readings of three numbers of which none has over two digits."""
    found = _either_order(first, second, third)
    if len(first) == 2 and (not found or int(second) * int(third)):
        found += _spans(first, second, third, Order.YEAR_FIRST)
    return found


def without_unusual(found: Sequence[Reading]) -> Sequence[Reading]:
    """A year of two digits is taken to come last if it can, unless its column shows otherwise."""
    return [each for each in found if each.order is not Order.YEAR_FIRST] or found


def _from_numbers(numbers: list[str]) -> list[Reading]:
    match [len(number) for number in numbers], numbers:
        case [4], [year]:
            return [*_spans(year, "0", "0")]
        case [8], [digits]:
            as_iso = _year_first(digits[:4], digits[4:6], digits[6:])
            if as_iso[0].is_real:
                return as_iso
            return _either_order(digits[:2], digits[2:4], digits[4:]) or as_iso
        case ([4, 1 | 2], [year, month]) | ([1 | 2, 4], [month, year]):
            return [*_spans(year, month, "0")]
        case [4, 1 | 2, 1 | 2], [year, month, day]:
            return _year_first(year, month, day)
        case [1 | 2, 1 | 2, 4], [first, second, year]:
            return _either_order(first, second, year)
        case [1 | 2, 1 | 2, 2], [first, second, year]:
            return short_date(first, second, year)
    return []


def _with_named_month(month: str, numbers: list[str]) -> list[Reading]:
    match [len(number) for number in numbers], numbers:
        case [4], [year]:
            return [*_spans(year, month, "0")]
        case [2, 2], [day, year]:
            return [*_spans(year, month, day)] or [*_spans(day, month, year)]
        case ([4, 1 | 2], [year, day]) | ([1 | 2, 2 | 4], [day, year]):
            return [*_spans(year, month, day)]
    return []


def _single(text: str) -> list[Reading]:
    if decade := _DECADE.fullmatch(text.strip()):
        years = [*_spans(f"{decade[1]}0", "0", "0")]
        return [Reading(year.first, year.last + 9 * YEAR) for year in years]
    numbers, months, tokens = [], [], _TOKEN.findall(text)
    for place, token in enumerate(tokens):
        # An `x` is October between two numbers, and elsewhere it is an unknown part.
        is_between = place == 1 and tokens[0].isdigit() and "".join(tokens[2:3]).isdigit()
        if token in _ROMAN_MONTHS and (token != "x" or is_between):
            months.append(str(_ROMAN_MONTHS.index(token) + 1))
        elif token.isdigit() or _UNKNOWN.fullmatch(token):
            numbers.append(token if token.isdigit() else "0")
        elif token in _months():
            months.append(str(_months()[token]))
        elif not _FILLER.fullmatch(token):
            return []
    if not months:
        return _from_numbers(numbers)
    return _with_named_month(months[0], numbers) if len(months) == 1 else []


def _joined(text: str) -> list[Reading]:
    """A range, or a choice of dates."""
    if short := _SHORT_RANGE.fullmatch(text.strip()):
        text = f"{short[1]}{short[2]}-{short[1]}{short[3]}"
    for joint in _JOINT.finditer(text):
        is_choice = bool(joint[1] or joint[2])
        rest = text[joint.end() :]
        if starts := without_unusual(_single(text[: joint.start()])):
            ends = without_unusual(_single(rest)) or (_joined(rest) if is_choice else [])
            if ends and is_choice:
                return [*starts, *ends]
            are_real = all(each.is_real for each in (*starts, *ends))
            if ends and are_real and (first := min(starts).first) <= (last := max(ends).last):
                return [Reading(first, last)]
    return []


def _in_common_era(found: re.Match[str]) -> str:
    return str(_ERAS[found[1]] + (1 if found[2] == "元" else int(found[2])))


@lru_cache(maxsize=1 << 16)
def readings(text: str) -> tuple[Reading, ...]:
    """Nothing, if the text is no date."""
    plain = _THREE_NUMBERS.fullmatch(text)
    if plain and (found := _from_numbers([plain[1], plain[3], plain[4]])):
        return tuple(found)
    if len(items := list_items(text)) > 1 or (items and ")" in text):
        each_item = [readings(item) for item in items]
        return sum(each_item, ()) if all(each_item) else ()
    if len(text) > _LONGEST:
        return ()
    text = anyascii(_YEAR_OF_ERA.sub(_in_common_era, _BUDDHIST_ERA.sub(" ", text))).lower()
    if stamp := _TIMESTAMP.fullmatch(text):
        text = stamp[1]
    text, is_approximate = _CIRCA.subn(" ", _TIME.sub(" ", text))
    found = _single(text) or _joined(text)
    if is_approximate:
        margin = _CIRCA_YEARS * YEAR
        found = [
            each._replace(first=each.first - margin, last=each.last + margin) for each in found
        ]
    return tuple(found)
