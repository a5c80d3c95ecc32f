"""What each normalisation level replaces a character with.

The rules apply to single characters of composed (NFC) text. The compiled loop can then use one
look-up table, and each character of the result can be traced to its place in the original.
"""

import unicodedata
from functools import cache

APOSTROPHES = frozenset("'`´‘’‚‛′‵ʹʻʼʽʾʿˈˊˋ՚׳ꞌ")

# Marks that only guide pronunciation, and that writers add or omit at will. The marks of other
# scripts are vowels or part of the letter, and stay.
_OPTIONAL_MARKS = (
    range(0x0300, 0x0370),  # accents
    range(0x0483, 0x048A),  # Cyrillic
    range(0x0591, 0x05C8),  # Hebrew points
    range(0x0610, 0x061B),  # Arabic
    range(0x064B, 0x0653),
    range(0x0670, 0x0671),
    range(0x1AB0, 0x1B00),
    range(0x1DC0, 0x1E00),
    range(0x20D0, 0x2100),
    range(0xFE00, 0xFE30),  # variation selectors, half marks
    range(0xE0100, 0xE01F0),
)
_TATWEEL = "\u0640"

# Letters in their own right, though Unicode can write them with an accent.
_OWN_LETTERS = frozenset("йїўѓќ")


def replacement(character: str, level: str) -> str:
    if level == "none":
        return character
    if level == "case":
        return _without_case(character)
    return _fold(character) if level == "fold" else _latin(character)


def _without_case(character: str) -> str:
    """Case-fold a character, so that both cases of a letter give the same code points.

    Case folding decomposes ΐ. The result must equal that for its capital, which is Ϊ and an accent.
    """
    folded = character.casefold()
    return unicodedata.normalize("NFC", folded.upper()).casefold() if len(folded) > 1 else folded


def _transliterate(text: str) -> str:
    from anyascii import anyascii

    return anyascii(text)


@cache
def _fold(character: str) -> str:
    if character in APOSTROPHES or character == _TATWEEL:
        return ""
    kind = unicodedata.category(character)
    if character.isspace() or kind[0] == "P" or kind in ("Cc", "Sc", "Sk", "Sm"):
        return " "
    if character.isascii() or character.lower() in _OWN_LETTERS:
        return character.lower()
    if kind == "Cf" or any(ord(character) in marks for marks in _OPTIONAL_MARKS):
        return ""
    plain = unicodedata.normalize("NFKD", character.casefold())
    if plain != character:
        return unicodedata.normalize("NFC", "".join(map(_fold, plain)))
    if character in "əǝ":  # Azerbaijani passports write Məmmədov as Mammadov
        return "a"
    if unicodedata.name(character, "").startswith("LATIN "):  # ø, ł, æ: no accent to remove
        return "".join(map(_fold, _transliterate(character))).strip() or character
    return character


@cache
def _latin(character: str) -> str:
    if unicodedata.category(character) == "So":  # anyascii would give a picture's English name
        return " "
    spelled = "".join(map(_fold, _transliterate(_fold(character))))
    # A syllable of a Chinese or Korean name is a part of it, as in Zhang Wei.
    is_syllable = unicodedata.name(character, "").startswith(("CJK ", "HANGUL SYLLABLE"))
    return f" {spelled} " if is_syllable else spelled
