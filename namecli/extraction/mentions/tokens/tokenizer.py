"""The tokenizer for running text. It also classifies the gap between each two tokens."""

import re
from functools import lru_cache
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.extraction.mentions.tokens import classes
from namecli.name_model.parsing.tokenizer.characters import ATTACHED

_BETWEEN, _SPACED, _UNSPACED = range(3)
_KIND_OF_CLASS = np.zeros(256, np.uint8)
_KIND_OF_CLASS[list(classes.SPACED.encode())] = _SPACED
_KIND_OF_CLASS[list(classes.UNSPACED.encode())] = _UNSPACED
_AS_THE_PARSER = "',&"
"""A gap's mark of one of these classes is replaced by its class. Other marks keep their own look,
which tells an opening quote from a closing one, and a dash from a hyphen."""
_LONGEST_GAP = 100

OPENING = '"“„«(['
CLOSING = '"”“»)]'


class Gap:
    """The kind of spacing and punctuation between two tokens.

    It is no enum, because numpy compares an array of bytes far faster with a plain integer.
    """

    PARAGRAPH: Final = 0
    STOP: Final = 1
    """The end of a sentence, or anything else after which a capital is expected."""
    OTHER: Final = 2
    DOT: Final = 3
    COMMA: Final = 4
    SPACE: Final = 5
    LINE: Final = 6
    """A line break, or the space between columns."""
    HYPHEN: Final = 7
    SLASH: Final = 8
    TIGHT_DOT: Final = 9
    """A dot with no space after it, as in `U.S` or `sergei.lavrin`."""
    AMPERSAND: Final = 10
    OPENING: Final = 11
    CLOSING: Final = 12
    APOSTROPHE: Final = 13
    """A quote, or the silent letter of `Ahmad 'Ali`."""
    DASH: Final = 14
    CELL_BORDER: Final = 15
    """The separator between two cells of a table."""
    COUNT: Final = 16


_BLANK = r"[^\S\n\r\f\u2029]"
_BREAK = r"(?:\r\n?|\n)"
_WRAP = rf"{_BLANK}*{_BREAK}{_BLANK}*(?:(?:[>#]|//){_BLANK}*)*"
_WHITE = rf"(?:{_WRAP}|{_BLANK}*)"
_PATTERNS = [
    (gap, re.compile(pattern, re.DOTALL))
    for gap, pattern in [
        (Gap.PARAGRAPH, rf".*(?:(?>{_BREAK}){_BLANK}*{_BREAK}|[\f\u2029]).*"),
        (Gap.SPACE, r"[*_]*[ \xa0\u2009\u202f\u3000]{1,2}[*_]*|[_·・]"),
        (Gap.LINE, _WHITE),
        (Gap.HYPHEN, rf"[-\u2010\u2011\u05be](?:{_WRAP})?"),
        (Gap.CELL_BORDER, rf'{_BLANK}*\|{_BLANK}*|;|"[,;]"'),
        (Gap.SLASH, "/"),
        (Gap.TIGHT_DOT, r"\.-?"),
        (Gap.DOT, rf" ?\.{_WHITE}"),
        (Gap.COMMA, rf"[.']? ?,{_WHITE}'?"),
        (Gap.AMPERSAND, rf"\.?{_WHITE}&{_WHITE}"),
        (Gap.APOSTROPHE, rf"'(?:-|{_WHITE})'?|(?:-|{_WHITE})'"),
        (Gap.DASH, " ?[-–] ?"),
        (Gap.CLOSING, f'"{_WHITE}'),
        (Gap.OPENING, rf"{_WHITE}[{re.escape(OPENING)}] ?"),
        (Gap.CLOSING, rf" ?[{re.escape(CLOSING)}]{_WHITE}"),
        (Gap.STOP, r".*[.!?:…。؟।\n\r\"“«|•].*"),
    ]
]


@lru_cache(maxsize=1 << 12)
def _gap_of(between: str) -> int:
    between = "".join(
        found if found in _AS_THE_PARSER else each
        for each, found in zip(between, map(classes.class_of, between), strict=True)
        if found != ATTACHED
    )
    return next((gap for gap, pattern in _PATTERNS if pattern.fullmatch(between)), Gap.OTHER)


class Tokenized(NamedTuple):
    """The tokens of a text, followed by an empty sentinel token."""

    starts: NDArray[np.intp]
    ends: NDArray[np.intp]
    is_unspaced: NDArray[np.bool_]
    """Whether the token is a whole run of a script that is written without spaces."""
    words: Strings
    gaps: NDArray[np.uint8]
    """The `Gap` before each token."""


def tokenize(text: str) -> Tokenized:
    """A token is a run of letters and digits, with any apostrophes between them."""
    codes = classes.class_codes(f" {text} ")
    # A combining mark or an invisible character takes the class of the character before it.
    is_own = codes != ord(ATTACHED)
    if not is_own.all():
        codes = codes[np.maximum.accumulate(np.where(is_own, np.arange(len(codes)), 0))]
    kinds = _KIND_OF_CLASS[codes]
    apostrophes = np.flatnonzero(codes == ord("'"))
    is_inner = (kinds[apostrophes - 1] == _SPACED) & (kinds[apostrophes + 1] == _SPACED)
    kinds[apostrophes[is_inner]] = _SPACED
    edges = np.flatnonzero(kinds[:-1] != kinds[1:])
    starts = np.append(edges[kinds[edges + 1] != _BETWEEN], len(text))
    ends = np.append(edges[kinds[edges] != _BETWEEN], len(text))

    # Slice the UTF-8 bytes into alternating gaps and tokens. `firsts` has each character's offset.
    data = text.encode()
    firsts = np.append(np.flatnonzero(np.frombuffer(data, np.uint8) >> 6 != 0b10), len(data))
    segments = Strings(data, np.append(0, firsts[np.stack([starts, ends], 1)]).astype(np.uint32))
    positions = np.arange(len(segments), dtype=np.uint32)
    gaps = _gaps(segments.take(positions[::2].copy()))
    return Tokenized(
        starts,
        ends,
        kinds[starts + 1] == _UNSPACED,
        segments.take(positions[1::2].copy()),
        gaps,
    )


def _gaps(between: Strings) -> NDArray[np.uint8]:
    distinct, labels = core.distinct(between)
    kinds = [_gap_of(each) if len(each) <= _LONGEST_GAP else Gap.PARAGRAPH for each in distinct]
    gaps = np.array([*kinds, Gap.OTHER], np.uint8)[np.minimum(labels, len(kinds))]
    gaps[[0, -1]] = Gap.PARAGRAPH
    return gaps
