"""Rewrites the name in a passport's machine-readable zone (MRZ) or on an airline ticket.

Both become `SMITH, JOHN`. The layout of the zone is that of ICAO Doc 9303.
"""

import re
from collections.abc import Iterator
from typing import Final

from namecli.name_model.parsing.lazy_regex import lazy_regex
from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.token_flags import Is
from namecli.name_model.parsing.tokens import Span
from namecli.text.rewriting import Edit

_ZONE = lazy_regex(r"[A-Z0-9<\s]+")
_LINE = lazy_regex(r"\S+")
_LINE_LENGTHS = {88: 44, 72: 36, 90: 30}
"""The length of each line in a zone of this length, if its line breaks were lost."""
_WITH_A_HEADER = (36, 44)
_HEADER = lazy_regex("[PVIAC](?:(?P<letter>[A-Z])|<)(?:[A-Z]{3}|D<<)(?=[A-Z]+(?:<[A-Z]+)*<<)")
_FEWEST_DIGITS = 6
_SEPARATOR = lazy_regex("(?<=[A-Z0-9])<<(?=[A-Z0-9])")

AIRLINE_SLASH: Final = lazy_regex("[A-Z]{2}/[A-Z]{2}")
_AIRLINE = lazy_regex(
    r"\s*+(?P<number>\d\d?\.\d?[ ]?)?(?P<family>[A-Z]++(?:[ '-][A-Z]++){0,3})(?P<slash>/)"
    r"(?P<given>[A-Z]++(?:[ -][A-Z]++){0,4})\.?\s*+"
)
_TITLE = "MRS|MR|MS|MISS|MSTR|DR|PROF"
_TITLE_APART = lazy_regex(f"^(?:{_TITLE}) | (?:{_TITLE})$")
# The exceptions are names such as Mrinal, Williams, Adams, Aleksandr and Badr.
_TITLE_BEFORE = lazy_regex("(?:MRS(?![CHPTV])|MR(?!I[DGNT])|MSTR)(?=[A-Z]{3})")
_TITLE_AFTER = lazy_regex(
    "(?<=[A-Z]{2})(?:MRS|MR|MSTR|MISS|(?<!LLIA)(?<!ADA)(?<!BRA)(?<!SHA)(?<!FIL)(?<!FAR)MS"
    "|(?<=[A-Z]{4})(?<!AN)DR)$"
)
_FEWEST_LETTERS = 7
"""Two words with a slash, no title and fewer letters than this are acronyms: AC/DC."""


def read_zone(text: str) -> tuple[str, list[Span]]:
    """The text with only the name left of a zone, and what was set aside. It keeps its length."""
    if "<<" not in text or not _ZONE.fullmatch(text):
        return text, []
    asides = []
    for start, end in _lines(text):
        if sum(map(str.isdigit, text[start:end])) >= _FEWEST_DIGITS:
            asides.append(Span("document", start, end))
        elif (header := _HEADER.match(text, start, end)) and (
            end - start in _WITH_A_HEADER or (text[start] in "PVI" and not header["letter"])
        ):
            asides.append(Span("document", *header.span()))
    for _, start, end in asides:
        text = text[:start] + " " * (end - start) + text[end:]
    return _SEPARATOR.sub(", ", text, count=1).replace("<", " "), asides


def _lines(text: str) -> Iterator[tuple[int, int]]:
    for line in _LINE.finditer(text):
        size = _LINE_LENGTHS.get(len(line[0]), len(line[0]))
        yield from ((start, start + size) for start in range(line.start(), line.end(), size))


def airline_form(text: str) -> Iterator[Edit]:
    """The edits that turn `1.SMITH/JOHNMR` into `SMITH, JOHN MR`."""
    found = "/" in text and AIRLINE_SLASH.search(text) and _AIRLINE.fullmatch(text)
    if not found or _is_an_organisation(found):
        return
    given, start = found["given"], found.start("given")
    cut = None
    if not (has_title := bool(_TITLE_APART.search(given))):
        if title := _TITLE_AFTER.search(given):
            cut = start + title.start()
        elif title := _TITLE_BEFORE.match(given):
            cut = start + title.end()
    words = found["family"] + given
    is_bare = " " not in words and len(words) >= _FEWEST_LETTERS
    if has_title or cut or found["number"] or is_bare:
        if found["number"]:
            yield *found.span("number"), " "
        yield *found.span("slash"), ","
        if cut:
            yield cut, cut, " "


def _is_an_organisation(found: re.Match[str]) -> bool:
    lists = lexicon()
    return any(
        word in lists.sets["generic words"] or lists.flags.get(word, 0) & Is.UNMISTAKABLE
        for word in f"{found['family']} {found['given']}".lower().split()
    )
