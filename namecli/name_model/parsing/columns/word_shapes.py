"""The rules by which `terms.hpp` tags the tokens of a canonical text and groups them into terms.

Most words are in no word list, and the flags of such a word depend only on its *shape*: its signs,
its length, its ending, the properties of its first character and the properties that all its
characters share. So the tagger runs once for each shape. Any other token is tagged and cached by
its text, and so is each run of tokens that may form a group.

If `tagger.tag` comes to look at anything else in a word, the shape must include that too.
"""

from functools import cache
from typing import Any

from namecli._native.core import Strings
from namecli.name_model.parsing import tagger, terms
from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.tokenizer import characters
from namecli.name_model.parsing.tokens import CAPITALS_SIGN, TIE_SIGN, key_of, text_of

# The properties of a character.
_PLAIN = 1
"""A word is cached by its shape only if all its characters have this property."""
_ALPHABETIC = 2
_CONSONANT = 4
_LATIN = 8

_PLAIN_CLASSES = (
    characters.LOWER,
    characters.UPPER,
    characters.CASELESS,
    characters.HEBREW,
    characters.ATTACHED,
)

# A quick filter for `terms.may_group`. Each token has two masks of these bits. Two neighbours may
# form a group only if the `as_first` of the left one shares a bit with the right one's `as_second`.
_AFTER_A_SINGLE = 1
_AFTER_AN_AMPERSAND = 2
_PHRASE_BITS = range(2, 64)


def rules() -> dict[str, Any]:
    lists = lexicon()
    patronymics, surnames = tagger.endings()
    return {
        "character": _character,
        "token": _token,
        "run": _run,
        "listed": Strings([*lists.flags, *lists.phrase_words]),
        "endings": Strings(sorted(patronymics + surnames, key=len, reverse=True)),
        "shortest": terms.LONGEST_BESIDE_AN_AMPERSAND + 1,
        "longest": tagger.LONGEST_ABBREVIATION + 1,
        "prefix": CAPITALS_SIGN,
        "suffix": TIE_SIGN,
    }


def _character(point: int) -> int:
    character = chr(point)
    return (
        (_PLAIN if characters.classes_of(character) in _PLAIN_CLASSES else 0)
        | (_ALPHABETIC if character.isalpha() else 0)
        | (_CONSONANT if character in tagger.CONSONANTS else 0)
        | (_LATIN if character.isascii() or tagger.LATIN.match(character) else 0)
    )


def _token(token: str) -> tuple[int, int, str, bool, int, int]:
    """A token's flags, size and text, whether it may be grouped, and its two grouping masks."""
    key = key_of(token)
    first_bits, second_bits = _phrase_bits()
    as_first, as_second = first_bits.get(key, 0), second_bits.get(key, 0)
    if terms.is_single(key):
        as_first |= _AFTER_A_SINGLE
        as_second |= _AFTER_A_SINGLE | _AFTER_AN_AMPERSAND
    elif key in terms.AMPERSANDS:
        as_first |= _AFTER_AN_AMPERSAND
        as_second |= _AFTER_A_SINGLE
    return *tagger.tag(token), text_of(token), terms.may_be_grouped(key), as_first, as_second


@cache
def _phrase_bits() -> tuple[dict[str, int], dict[str, int]]:
    """The grouping masks of the first words and of the second words of listed phrases.

    There are more first words than bits, so they share bits. A false positive costs only a call to
    `terms_of`, which then groups nothing.
    """
    first_bits: dict[str, int] = {}
    second_bits: dict[str, int] = {}
    for first, second in lexicon().phrase_starts:
        bit = first_bits.setdefault(first, 1 << _PHRASE_BITS[len(first_bits) % len(_PHRASE_BITS)])
        second_bits[second] = second_bits.get(second, 0) | bit
    return first_bits, second_bits


def _run(text: str) -> tuple[terms.Terms, terms.Terms]:
    return terms.terms_of([token for token in text.split(" ") if token])
