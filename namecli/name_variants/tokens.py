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
"""Particles, titles and suffixes. They are not varied in a name that has other words."""


def split(name: str) -> list[str]:
    """Alternating words and separators. The words, at the even positions, may be empty."""
    return _SEPARATORS.split(unicodedata.normalize("NFC", name.strip()))


def plain_forms(words: Sequence[str]) -> list[str]:
    """Transliterates each word to the letters a to z.

    A word that should not be varied gives an empty text: an initial, a word with digits, or one
    that is too long.
    """
    latin = (text.replace(" ", "") for text in normalize_all(Strings(words), "latin").tolist())
    return [
        text if text.isascii() and text.isalpha() and 1 < len(text) <= LONGEST_WORD else ""
        for text in latin
    ]


def sound_key(word: str) -> str:
    """The Metaphone code without its leading vowel, so that Osama and Usama agree. Never empty."""
    return metaphone(word).lstrip("AEIOU") or "A"


def written_like(word: str, variant: str) -> str:
    """Gives a lower-case variant the word's letter case, and keeps a prefix such as `O'` or `Mc`.

    If the word's script has no case, the variant is capitalised.
    """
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
