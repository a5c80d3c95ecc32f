"""Character classes for finding word boundaries, after Unicode's rules (UAX #29)."""

import unicodedata
from enum import IntEnum
from functools import cache

from namecli.text.characters import APOSTROPHES

_UNSPACED_SCRIPTS = (
    *("CJK", "IDEOGRAPHIC", "HIRAGANA", "KATAKANA", "HALFWIDTH KATAKANA", "BOPOMOFO", "YI "),
    *("THAI", "LAO", "KHMER", "MYANMAR", "TIBETAN", "TAI ", "NEW TAI", "JAVANESE", "BALINESE"),
)


class Kind(IntEnum):
    WORD = 0
    SPACE = 1
    OTHER = 2
    """Punctuation or a symbol, with an edge on each side."""
    ATTACHED = 3
    """A mark, which belongs to the character before it."""
    UNSPACED = 4
    """A letter of a script written without spaces, with an edge on each side."""
    APOSTROPHE = 5
    """Part of the word if there is a letter on each side."""
    INVISIBLE = 6


@cache
def kind_of(character: str) -> Kind:
    category = unicodedata.category(character)
    if character in APOSTROPHES:
        return Kind.APOSTROPHE
    if character.isspace():
        return Kind.SPACE
    if category[0] == "M":
        return Kind.ATTACHED
    if category[0] in "LN":
        unspaced = unicodedata.name(character, "").startswith(_UNSPACED_SCRIPTS)
        return Kind.UNSPACED if unspaced else Kind.WORD
    return Kind.INVISIBLE if category == "Cf" and character != "\u200b" else Kind.OTHER
