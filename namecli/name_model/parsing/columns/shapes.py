"""The rules by which the compiled loop turns a canonical text into terms.

Words that are in no list and have one shape have one description, so only the first is described.
A shape is the signs of the token, its size, its ending, the flags of its first character and those
that all its characters share. Any other token is described by itself, and so is each run of tokens
that may form a group.
"""

from functools import cache
from typing import Any

from namecli._native.core import Strings
from namecli.name_model.parsing import describing, terms
from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.tokenizer import characters
from namecli.name_model.parsing.tokens import CAPITALS_SIGN, TIE_SIGN, key_of, text_of

# The flags of a character.
_SHAPELY = 1
"""Without this in all its characters, a word is described by itself."""
_ALPHABETIC = 2
_CONSONANT = 4
_LATIN = 8

_SHAPELY_CLASSES = (
    characters.LOWER,
    characters.UPPER,
    characters.CASELESS,
    characters.HEBREW,
    characters.ATTACHED,
)

# Two tokens may be in a group if the first leads to a bit that the second follows.
_AFTER_A_SINGLE = 1
_AFTER_AN_AMPERSAND = 2
_PHRASE_BITS = range(2, 64)


def rules() -> dict[str, Any]:
    lists = lexicon()
    patronymics, surnames = describing.endings()
    return {
        "character": _character,
        "token": _token,
        "run": _run,
        "listed": Strings([*lists.traits, *lists.phrase_words]),
        "endings": Strings(sorted(patronymics + surnames, key=len, reverse=True)),
        "shortest": terms.LONGEST_BESIDE_AN_AMPERSAND + 1,
        "longest": describing.LONGEST_ABBREVIATION + 1,
        "prefix": CAPITALS_SIGN,
        "suffix": TIE_SIGN,
    }


def _character(point: int) -> int:
    character = chr(point)
    return (
        (_SHAPELY if characters.classes_of(character) in _SHAPELY_CLASSES else 0)
        | (_ALPHABETIC if character.isalpha() else 0)
        | (_CONSONANT if character in describing.CONSONANTS else 0)
        | (_LATIN if character.isascii() or describing.LATIN.match(character) else 0)
    )


def _token(token: str) -> tuple[int, int, str, bool, int, int]:
    """Its traits, size and word, whether it may be grouped, and what it leads to and follows."""
    key = key_of(token)
    leading, following = _phrase_bits()
    leads, follows = leading.get(key, 0), following.get(key, 0)
    if terms.is_single(key):
        leads |= _AFTER_A_SINGLE
        follows |= _AFTER_A_SINGLE | _AFTER_AN_AMPERSAND
    elif key in terms.AMPERSANDS:
        leads |= _AFTER_AN_AMPERSAND
        follows |= _AFTER_A_SINGLE
    return *describing.describe(token), text_of(token), terms.may_be_grouped(key), leads, follows


@cache
def _phrase_bits() -> tuple[dict[str, int], dict[str, int]]:
    """For the first and the second words of phrases. First words take the bits in turn."""
    leading: dict[str, int] = {}
    following: dict[str, int] = {}
    for first, second in lexicon().openings:
        bit = leading.setdefault(first, 1 << _PHRASE_BITS[len(leading) % len(_PHRASE_BITS)])
        following[second] = following.get(second, 0) | bit
    return leading, following


def _run(text: str) -> tuple[terms.Terms, terms.Terms]:
    return terms.terms_of([token for token in text.split(" ") if token])
