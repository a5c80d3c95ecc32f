"""Blanks out the parts of e-mail addresses, web addresses, dates and markup that are not a name."""

import re
from typing import Final

from namecli.name_model.parsing.lazy_regex import lazy_regex
from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.tokens import Span

_HOST = r"[\w-]++(?:\.[\w-]++)++"
_EMAIL = lazy_regex(rf"(?<![\w.+'%-])(?:mailto:)?(?P<box>[\w.+'%-]++)@(?P<host>{_HOST})", re.I)
_WEB = lazy_regex(rf"\b(?:https?://(?:www\.)?|www\.)(?P<host>{_HOST})(?:/[^\s,)]*)?", re.I)
_BARE_DOMAIN = lazy_regex(
    r"(?<=\w{3})\.(?:(?:com?|org|net|gov|ac|edu)\.[a-z]{2}|com|net|org|gov|edu|biz|info|io)\b", re.I
)
_PUBLIC_SUFFIX = lazy_regex(r"(?:\.(?:com?|org|net|gov|ac|edu)(?=\.\w\w$))?\.[\w-]+$", re.I)
_NOT_OF_A_NAME = lazy_regex(r"\+.*|(?<=[^\W\d])[._-]?\d+")
_DATE = lazy_regex(
    r"(?<![\d./-])(?:(\d\d?[./-]\d\d?[./-])(?:1[89]|20)\d\d|(?:1[89]|20)\d\d([./-]\d\d?[./-]\d\d?))"
    r"(?![\d/-])"
)
# HTML, and the colour codes of terminals, such as `grep --color` leaves.
_TAG = lazy_regex(r"(?i:</?(?:b|i|u|p|br|em|strong|span|div|td)/?>)|\x1b\[[0-9;]*+[mK]")
_LETTER = lazy_regex(r"[^\W\d_]")

TRIGGERS: Final = lazy_regex(r"(?i:[@<\x1b]|://|www\.|\w{3}\.[a-z]{2}|\d[./-]\d\d?[./-]\d)")
"""A quick test: text that does not match this has nothing to blank out."""


def blank_out(text: str) -> tuple[str, list[Span]]:
    """The text with those parts replaced by spaces, and their spans, each with a label."""
    if not TRIGGERS.search(text):
        return text, []
    asides: list[Span] = []
    for find in (_markup, _addresses, _domains, _dates):
        found = [span for span in find(text) if span.start < span.end]
        characters = list(text)
        for _, start, end in found:
            characters[start:end] = " " * (end - start)
        text = "".join(characters)
        asides += found
    return text, asides


def _markup(text: str) -> list[Span]:
    return [Span("markup", *tag.span()) for tag in _TAG.finditer(text)]


def _addresses(text: str) -> list[Span]:
    """An address beside a name is blanked out whole. If it stands alone, the name in it is kept."""
    pattern = _EMAIL if _EMAIL.search(text) else _WEB
    addresses = list(pattern.finditer(text))
    if _LETTER.search(pattern.sub("", text)):
        return [Span("address", *address.span()) for address in addresses]
    return [span for address in addresses for span in _around_the_name(address)]


def _around_the_name(address: re.Match[str]) -> list[Span]:
    """The spans around an address's name, which is its mailbox if that is personal, or its host."""
    box = address.groupdict().get("box")
    if box and box.lower() not in lexicon().sets["shared mailboxes"]:
        start, end = address.span("box")
        extras = _NOT_OF_A_NAME.finditer(address.string, start, end)
        return [
            Span("address", address.start(), start),
            *(Span("address", *extra.span()) for extra in extras),
            Span("domain", end, address.end()),
        ]
    start = address.start("host")
    end = start + len(_PUBLIC_SUFFIX.sub("", address["host"]))
    return [Span("address", address.start(), start), Span("domain", end, address.end())]


def _domains(text: str) -> list[Span]:
    return [Span("domain", *domain.span()) for domain in _BARE_DOMAIN.finditer(text)]


def _dates(text: str) -> list[Span]:
    """The day and month of each numeric date. The year stays, because years are compared."""
    return [Span("date", *date.span(1 if date[1] else 2)) for date in _DATE.finditer(text)]
