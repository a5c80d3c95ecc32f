"""Cuts text into words, and says what stands between them."""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.text.words import Kind, kind_of

_UNKNOWN = 255
_KINDS = np.full(0x110000, _UNKNOWN, np.uint8)
_LONGEST_GAP = 100

OPENING = '"“„«(['
CLOSING = '"”“»)]'


class Gap(IntEnum):
    PARAGRAPH = 0
    STOP = 1
    """The end of a sentence, or anything else after which a capital is due."""
    OTHER = 2
    DOT = 3
    COMMA = 4
    SPACE = 5
    LINE = 6
    """A line break, or the space between columns."""
    TIE = 7
    SLASH = 8
    TIGHT_DOT = 9
    AMPERSAND = 10
    OPENING = 11
    CLOSING = 12
    APOSTROPHE = 13
    """A quote, or the silent letter of `Ahmad 'Ali`."""
    DASH = 14
    BORDER = 15
    """Between the cells of a table."""


_BLANK = r"[^\S\n\r\f\u2029]"
_BREAK = r"(?:\r\n?|\n)"
_WRAP = rf"{_BLANK}*{_BREAK}{_BLANK}*(?:(?:[>#]|//){_BLANK}*)*"
_WHITE = rf"(?:{_WRAP}|{_BLANK}*)"
_APOSTROPHE = "['‘’`]"
_PATTERNS = [
    (gap, re.compile(pattern, re.DOTALL))
    for gap, pattern in [
        (Gap.PARAGRAPH, rf".*(?:(?>{_BREAK}){_BLANK}*{_BREAK}|[\f\u2029]).*"),
        (Gap.SPACE, r"[*_]*[ \xa0\u2009\u202f\u3000]{1,2}[*_]*|[_·・]"),
        (Gap.LINE, _WHITE),
        (Gap.TIE, rf"[-\u2010\u2011\u05be](?:{_WRAP})?"),
        (Gap.BORDER, rf'{_BLANK}*\|{_BLANK}*|;|"[,;]"'),
        (Gap.SLASH, "/"),
        (Gap.TIGHT_DOT, r"\.-?"),
        (Gap.DOT, rf" ?\.{_WHITE}"),
        (Gap.COMMA, rf"(?:\.|{_APOSTROPHE})? ?[,،]{_WHITE}{_APOSTROPHE}?"),
        (Gap.AMPERSAND, rf"\.?{_WHITE}(?:&|\+){_WHITE}"),
        (Gap.APOSTROPHE, rf"{_APOSTROPHE}(?:-|{_WHITE}){_APOSTROPHE}?|(?:-|{_WHITE}){_APOSTROPHE}"),
        (Gap.DASH, " ?[-–] ?"),
        (Gap.CLOSING, f'"{_WHITE}'),
        (Gap.OPENING, rf"{_WHITE}[{re.escape(OPENING)}] ?"),
        (Gap.CLOSING, rf" ?[{re.escape(CLOSING)}]{_WHITE}"),
        (Gap.STOP, r".*[.!?:…。؟।\n\r\"“«|•].*"),
    ]
]


@lru_cache(maxsize=1 << 12)
def _gap_of(between: str) -> Gap:
    between = "".join(each for each in between if kind_of(each) != Kind.INVISIBLE)
    return next((gap for gap, pattern in _PATTERNS if pattern.fullmatch(between)), Gap.OTHER)


class Cut(NamedTuple):
    """A text's words, and after them an empty one."""

    starts: NDArray[np.intp]
    ends: NDArray[np.intp]
    is_unspaced: NDArray[np.bool_]
    """Whether it is no word, but a whole run of a script that is written without spaces."""
    words: Strings
    gaps: NDArray[np.uint8]
    """What stands before each word."""


def _kinds(points: NDArray[np.uint32]) -> NDArray[np.uint8]:
    for point in np.unique(points[_KINDS[points] == _UNKNOWN]).tolist():
        _KINDS[point] = kind_of(chr(point))
    kinds: NDArray[np.uint8] = _KINDS[points]
    return kinds


def cut(text: str) -> Cut:
    """Words have the edges that `--boundaries word` gives them, but keep a possessive."""
    kinds = _kinds(np.frombuffer(f" {text} ".encode("utf-32-le"), np.uint32))
    is_own = (kinds != Kind.ATTACHED) & (kinds != Kind.INVISIBLE)
    if not is_own.all():
        kinds = kinds[np.maximum.accumulate(np.where(is_own, np.arange(len(kinds)), 0))]
    is_inner = (kinds[:-2] == Kind.WORD) & (kinds[2:] == Kind.WORD)
    kinds[1:-1][is_inner & (kinds[1:-1] == Kind.APOSTROPHE)] = Kind.WORD
    kinds[(kinds != Kind.WORD) & (kinds != Kind.UNSPACED)] = Kind.SPACE
    edges = np.flatnonzero(kinds[:-1] != kinds[1:])
    starts = np.append(edges[kinds[edges + 1] != Kind.SPACE], len(text))
    ends = np.append(edges[kinds[edges] != Kind.SPACE], len(text))

    data = text.encode()
    firsts = np.append(np.flatnonzero(np.frombuffer(data, np.uint8) >> 6 != 0b10), len(data))
    pieces = Strings(data, np.append(0, firsts[np.stack([starts, ends], 1)]).astype(np.uint32))
    places = np.arange(len(pieces), dtype=np.uint32)
    gaps = _gaps(pieces.take(places[::2].copy()))
    return Cut(
        starts, ends, kinds[starts + 1] == Kind.UNSPACED, pieces.take(places[1::2].copy()), gaps
    )


def _gaps(between: Strings) -> NDArray[np.uint8]:
    distinct, labels = core.distinct(between)
    kinds = [_gap_of(each) if len(each) <= _LONGEST_GAP else Gap.PARAGRAPH for each in distinct]
    gaps = np.array([*kinds, Gap.OTHER], np.uint8)[np.minimum(labels, len(kinds))]
    gaps[[0, -1]] = Gap.PARAGRAPH
    return gaps
