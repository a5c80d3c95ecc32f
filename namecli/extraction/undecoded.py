"""Notices for text that is encoded in a way that the search does not undo, and so may hide names.

The search by edits takes the text as it stands. The name scorer decodes most things, but not all.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from namecli._native import core
from namecli.extraction.passages import Passages
from namecli.runtime.notices import notify
from namecli.text import escapes
from namecli.text.rewriting import Rewritten, Rule

_Sign: TypeAlias = Callable[[str], Iterable[int]]
"""Gives the offsets at which a text shows some encoding, in order."""

_MOST_PLACES = 3
_HEADER_REACH = 1500
_LONGEST_WORD = 30
_BLANK_LINE = re.compile(r"\n\r?\n|\f")


def _pattern(source: str) -> _Sign:
    """Start a pattern with a literal character, which `re` finds many times faster than a class."""
    return lambda text: (match.start() for match in re.finditer(source, text))


def _letters_from(rule: Rule) -> _Sign:
    return lambda text: (start for start, _, decoded in rule(text) if decoded.isalpha())


_ENCODING = r"-(?i:transfer-encoding:[ \t]*)"
_QUOTED_PRINTABLE = f"{_ENCODING}(?i:quoted-printable)"
_OTHER_CHARSET = re.compile(
    r"""charset=["']?+(?!utf-?8|us-ascii|iso-8859-15?\b|windows-1252)\w""", re.IGNORECASE
)
_CUE_ARROW = r"--> (?<=:[0-9]{2}[.,][0-9]{3} --> )[0-9]"
_LETTER = r"[^\W\d_]"


def _header_block(text: str, place: int) -> str:
    before, after = text[max(place - _HEADER_REACH, 0) : place], text[place : place + _HEADER_REACH]
    return _BLANK_LINE.split(before)[-1] + _BLANK_LINE.split(after)[0]


def _other_charsets(text: str) -> list[int]:
    """Where escaped bytes are in neither UTF-8 nor Windows-1252, by a header or by their look."""
    if "=" not in text and "%" not in text and "\x1b" not in text:
        return []
    found = [
        start
        for start in _pattern(_QUOTED_PRINTABLE)(text)
        if _OTHER_CHARSET.search(_header_block(text, start))
    ]
    rest = Rewritten(text).after(
        escapes.encoded_words, escapes.soft_line_breaks, escapes.utf8_bytes
    )
    for source in (
        escapes.ENCODED_WORD.pattern,
        "=[89A-F][0-9A-F](?:=[89A-F][0-9A-F]){3}",
        "%[89A-F][0-9A-F](?:%[89A-F][0-9A-F]){3}",
        r"\x1b\$[B@]",  # ISO-2022-JP
    ):
        starts = np.fromiter(_pattern(source)(rest.text), np.int64)
        found += rest.in_original(starts, starts + 1)[0].tolist()
    return sorted(found)


def _spacing_accents(text: str) -> Iterator[int]:
    """An acute accent counts only before a vowel, as it is often typed for an apostrophe."""
    for accent, following in [*((each, _LETTER) for each in "¨˜ˆˇ¸˘˚˝˛˙"), ("´", "[aeiıou]")]:
        if accent in text:
            yield from _pattern(f"{accent}(?<={_LETTER}.) ?{following}")(text)


def _spaced_letters(text: str) -> Iterator[int]:
    """Several letters that each stand alone. A pattern would be slow, as it would stop at each
    space."""
    is_space = np.frombuffer(text.encode("latin-1", "replace"), np.uint8) == ord(" ")
    is_start = is_space[:-6] & is_space[2:-4] & is_space[4:-2] & is_space[6:]
    for start in np.flatnonzero(is_start).tolist():
        if start and text[start - 1 : start + 8 : 2].isalpha():
            yield start


def _hyphenated_names(text: str) -> Iterator[int]:
    """Capitalised words that a hyphen divides at the end of a line."""
    for start in _pattern(rf"-(?<={_LETTER}-)\r?\n{_LETTER}")(text):
        if text[max(start - _LONGEST_WORD, 0) : start].split()[-1][0].isupper():
            yield start


_FOR_ANY_SEARCH: dict[str, list[_Sign]] = {
    "a part in base64 was not searched; save the e-mail's text and attachments, and search those": [
        _pattern(f"{_ENCODING}(?i:base64)")
    ],
    "some letters are only glyph numbers, as in (cid:12), so names with them may be missed; extract"
    " the PDF's text in another way": [_pattern(r"\(cid:[0-9]+\)")],
}
_FOR_NAME_SCORER: dict[str, list[_Sign]] = _FOR_ANY_SEARCH | {
    "some text is escaped in a character set that was not decoded, so names in it may be missed;"
    " save it as UTF-8": [_other_charsets],
    "e-mail or subtitles were searched a line at a time, so a name that runs over two lines is"
    " missed; search each file as one document": [
        _pattern(rf"{_QUOTED_PRINTABLE}[ \t]*\f"),
        _pattern(rf"{_CUE_ARROW}[^\n\f]{{0,120}}\f"),
    ],
}
_FOR_EDITS: dict[str, list[_Sign]] = _FOR_ANY_SEARCH | {
    f"{what}, so names may be missed; --scorer name reads such text": signs
    for what, signs in {
        "the search by edits does not decode e-mail, or escapes such as \\u00fc, %20 and &uuml;": [
            _pattern(_QUOTED_PRINTABLE),
            _pattern(escapes.ENCODED_WORD.pattern),
            *map(_letters_from, (escapes.utf8_bytes, escapes.unicode_escapes, escapes.entities)),
            _pattern(f"%20(?<={_LETTER}%20){_LETTER}"),
            _pattern(rf"&nbsp;(?<={_LETTER}&nbsp;){_LETTER}"),
            _pattern(rf"=(?<={_LETTER}=)\r?\n{_LETTER}"),
            _pattern(r"\\n[A-Z][a-z]"),
            _pattern("Ã[\x80-¿]"),  # mojibake
        ],
        "the search by edits does not join subtitles": [_pattern(_CUE_ARROW)],
        "the search by edits does not mend hyphenated words, or loose accents, ligatures and"
        " letters, as PDFs give them": [
            _hyphenated_names,
            _spacing_accents,
            _pattern(r" f(?<=[a-z] f)(?:f[il]?|[il]) [a-z]"),
            _spaced_letters,
        ],
    }.items()
}


class Undecoded(NamedTuple):
    message: str
    document: str
    line: int


def find_undecoded(batch: Passages, by_name: bool) -> list[Undecoded]:
    """For each kind of encoding, the first place in each passage that has it."""
    text, starts, owned = batch.joined()
    found = []
    for message, signs in (_FOR_NAME_SCORER if by_name else _FOR_EDITS).items():
        if places := sorted(place for sign in signs for place in sign(text) if place in owned):
            firsts = {bisect_right(starts, place) - 1: place for place in reversed(places)}
            for passage, place in reversed(firsts.items()):
                breaks = core.count_lines(text[starts[passage] : place].encode())
                line = batch.lines[passage] + breaks
                found.append(Undecoded(message, batch.documents[passage], line))
    return found


class UndecodedNotices:
    """Gives one notice for each kind of encoding in a run, which names the first few documents."""

    def __init__(self) -> None:
        self._firsts: dict[str, list[Undecoded]] = {}
        self._latest: dict[str, tuple[str, int]] = {}
        """For each message, the last document that had it, and how many have."""

    def add(self, found: list[Undecoded]) -> None:
        for each in found:
            document, count = self._latest.get(each.message, (None, 0))
            if each.document != document:
                self._latest[each.message] = each.document, count + 1
                if count < _MOST_PLACES:
                    self._firsts.setdefault(each.message, []).append(each)

    def send(self) -> None:
        for message, firsts in self._firsts.items():
            places = [f"document {each.document}, line {each.line}" for each in firsts]
            more = self._latest[message][1] - len(firsts)
            notify(f"{'; '.join(places)}{f'; and {more:,} more' * (more > 0)}: {message}")
