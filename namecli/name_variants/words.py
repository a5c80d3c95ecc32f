"""Splits a name into the words that vary, and writes a variant the way its word was written."""

import re
import unicodedata
from collections.abc import Sequence

from namecli._native.core import Strings
from namecli.phonetics.keys.metaphone import metaphone
from namecli.text.normalize import normalize_all

LONGEST_WORD = 40

_SEPARATORS = re.compile(r"([\s\-\u2010-\u2015,.;:/\\()\[\]\"“”«»&·・]+)")
_PREFIX = re.compile(r"([A-Za-z]{1,2})['’]|(Ma?c|De|Di|La|Le|Van|Fitz)(?=[A-Z])")

AFFIXES = frozenset(
    {"al", "el", "bin", "ibn", "da", "de", "del", "della", "den", "der", "di", "dos", "du", "la"}
    | {"le", "van", "von", "st", "jr", "sr", "ii", "iii", "iv", "dr", "mr", "mrs", "ms"}
)
"""Left as they are in a name that has other words."""


def split(name: str) -> list[str]:
    """Words at the even positions, which may be empty, and what parts them at the odd ones."""
    return _SEPARATORS.split(unicodedata.normalize("NFC", name.strip()))


def plain_forms(words: Sequence[str]) -> list[str]:
    """Each word in the letters a to z. Empty for an initial, a code or something overlong."""
    latin = (text.replace(" ", "") for text in normalize_all(Strings(words), "latin").tolist())
    return [
        text if text.isascii() and text.isalpha() and 1 < len(text) <= LONGEST_WORD else ""
        for text in latin
    ]


def sound(word: str) -> str:
    """A code that tells no vowels apart, even at the start. It is never empty."""
    return metaphone(word).lstrip("AEIOU") or "A"


def written_like(word: str, variant: str) -> str:
    """A lower-case variant in the word's case. A script without case gets a capital."""
    if prefix := _PREFIX.match(word):
        letters, rest = (prefix[1] or prefix[2]).lower(), word[prefix.end() :]
        tail = variant.removeprefix(letters)
        if rest and tail != variant and len(tail) > 1:
            return prefix[0] + _cased(rest, tail.lstrip("'’"))
    return _cased(word, variant)


def _cased(word: str, variant: str) -> str:
    if word.isupper():
        return variant.upper()
    if word.islower():
        return variant
    return variant.title() if variant[1:2] in ("'", "’") else variant.capitalize()
