"""The traits of one token, from its signs, its letters and the lists."""

from functools import cache
from typing import Final, NamedTuple

from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.patterns import deferred
from namecli.name_model.parsing.token_flags import Is
from namecli.name_model.parsing.tokenizer import characters
from namecli.name_model.parsing.tokens import (
    CAPITALS_SIGN,
    DOT_SIGN,
    PUNCTUATION,
    TIE_SIGN,
    body_of,
)

LONGEST_INITIALS: Final = 3
LONGEST_ABBREVIATION: Final = 6
"""The size of a longer word never matters."""
_MOST_CONSONANTS = 4
CONSONANTS: Final = frozenset("bcdfghjklmnpqrstvwxzбвгджзклмнпрстфхцчшщ")
_YEARS = deferred("1[5-9][0-9][0-9]|20[0-9][0-9]")
_SHORTEST_WITH_AN_ENDING = 5
LATIN: Final = deferred("[_0-9a-zß-ɏ\u1e00-\u1eff]")

_LONGEST_HAN_GIVEN_NAME = 4
_LONGEST_HANGUL_NAME = 4
_NEVER_FIRST = "々ーァィゥェォッャュョヶン"
_JOINERS = "ノケヶツ"
"""Kana that stand inside surnames: 一ノ瀬."""


class Description(NamedTuple):
    traits: int
    size: int = 0
    """In letters, for a word that the grammar may take apart or judge by its shape."""


@cache
def endings() -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Of patronymics, and of the surnames that go with them."""
    sets = lexicon().sets
    return tuple(sets["patronymic endings"]), tuple(sets["slavic surname endings"])


def describe(token: str) -> Description:
    if token in PUNCTUATION:
        return Description(PUNCTUATION[token])
    body = body_of(token)
    traits = lexicon().traits.get(body, 0)
    if body != token:
        traits |= Is.CAPITALS if token.startswith(CAPITALS_SIGN) else 0
        traits |= Is.DOTTED if token.rstrip(TIE_SIGN).endswith(DOT_SIGN) else 0
        traits |= Is.TIED if token.endswith(TIE_SIGN) else 0
    if "." in body or "/" in body:
        size = len(body[::2])
        traits |= _traits_when_spelled(body, size)
        return Description(traits, size if size <= LONGEST_ABBREVIATION else 0)
    if body.isascii():
        if body.isdigit():
            return Description(traits | Is.DIGITS | (Is.YEAR if _YEARS.fullmatch(body) else 0))
    elif not LATIN.match(body):
        traits |= Is.NOT_LATIN
        classes = characters.classes_of(body)
        if classes[0] == characters.HANGUL:
            return Description(traits | _hangul_traits(body))
        if classes[0] in (characters.HAN, characters.KANA):
            return Description(traits | _han_traits(body, classes))
    return _describe_letters(body, traits)


def _traits_when_spelled(body: str, size: int) -> int:
    """M.D. may be the credential and P.L.C. the legal form, or initials, but M.R. is no title."""
    listed = 0 if "/" in body else lexicon().traits.get(body.replace(".", ""), 0)
    traits = Is.SPELLED | listed & Is.LEGAL
    if size > LONGEST_INITIALS:
        traits |= listed & Is.UNMISTAKABLE
    if listed & (Is.CREDENTIAL | Is.CREDENTIAL_OR_NAME):
        traits |= Is.CREDENTIAL_OR_NAME
    return traits if LATIN.match(body) else traits | Is.NOT_LATIN


def _describe_letters(word: str, traits: int) -> Description:
    size = len(word)
    if size == 1:
        return Description(traits | Is.LETTER)
    if size >= _SHORTEST_WITH_AN_ENDING:
        patronymics, surnames = endings()
        traits |= Is.PATRONYMIC if word.endswith(patronymics) else 0
        traits |= Is.SLAVIC_SURNAME if word.endswith(surnames) else 0
    short = Is.SHORT_CAPITALS if traits & Is.CAPITALS else 0
    if size <= _MOST_CONSONANTS and CONSONANTS.issuperset(word):
        return Description(traits | Is.CONSONANTS | short, size)
    if traits & Is.CAPITALS and size <= LONGEST_ABBREVIATION and word.isalpha():
        return Description(traits | short if size <= LONGEST_INITIALS else traits, size)
    return Description(traits)


def _hangul_traits(word: str) -> int:
    lists = lexicon()

    def is_surname(start: str) -> bool:
        return bool(lists.traits.get(start, 0) & Is.KOREAN_SURNAME)

    traits = Is.HANGUL
    if not lists.sets["loanword syllables"].isdisjoint(word):
        traits |= Is.LOANWORD
    if not 1 < len(word) <= _LONGEST_HANGUL_NAME:
        return traits
    double = len(word) > 2 and is_surname(word[:2])
    if double:
        traits |= Is.FAMILY_OF[2]
    if not double or len(word) < _LONGEST_HANGUL_NAME:
        traits |= Is.FAMILY_OF[1]
    usual = double or (is_surname(word[0]) and len(word) < _LONGEST_HANGUL_NAME)
    return traits if usual else traits | Is.LOANWORD


def _han_traits(word: str, classes: str) -> int:
    if characters.HAN not in classes:
        return Is.KANA
    traits = Is.HAN
    for size, trait in Is.FAMILY_OF.items():
        family, given = word[:size], word[size:]
        if not 0 < len(given) <= _LONGEST_HAN_GIVEN_NAME or given[0] in _NEVER_FIRST:
            continue
        inner = family[0] + family[1:-1].strip(_JOINERS) + family[-1]
        in_han = set(characters.classes_of(inner)) == {characters.HAN}
        in_kana = classes.startswith(characters.KANA * size + characters.HAN)
        if in_han or in_kana:
            traits |= trait
    return traits
