"""The tokens that a canonical text is made of.

A token is one mark of punctuation, or a normalised word with these signs:

    ^ibm     in capitals, where that stands out
    gen.     with a dot, which is kept only on words whose meaning it changes
    jean-    tied to the next word
    j.r.r    spelled letter by letter; so is a/k/a
"""

from typing import Final, NamedTuple

from namecli.name_model.parsing.token_flags import Is

CAPITALS_SIGN: Final = "^"
DOT_SIGN: Final = "."
TIE_SIGN: Final = "-"

PUNCTUATION: Final = {
    ",": Is.COMMA,
    "-": Is.DASH,
    "/": Is.SLASH,
    "(": Is.OPENING,
    ")": Is.CLOSING,
    '"': Is.QUOTE,
    "·": Is.INTERPUNCT,
    "&": Is.AMPERSAND | Is.AND,
}


class Span(NamedTuple):
    """A token, or the label of an aside, and its place in the repaired cell."""

    value: str
    start: int
    end: int


def body_of(token: str) -> str:
    """The token without the signs at its ends."""
    return token.strip("^.-") or token


def key_of(token: str) -> str:
    """What the token is listed under: S.A. is found as sa, but t/a is not ta."""
    return body_of(token).replace(".", "")


def text_of(token: str) -> str:
    """The text of the word that the token makes."""
    return "and" if token == "&" else key_of(token).replace("/", "")
