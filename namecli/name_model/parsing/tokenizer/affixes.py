"""Detaches honorifics and legal forms from a name in scripts without spaces: 王先生 is 王 先生."""

from functools import cache

from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.tokenizer.characters import ATTACHED, HAN, HANGUL, classes_of

_THAI_LATER_VOWELS = "ะาๅ"
_SHORTEST_AFTER_A_PREFIX = 2
_MOST_STACKED = 3
_KOREAN_NAME_LENGTH = 3


@cache
def affixes() -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The prefixes and the suffixes, longest first."""
    sets = lexicon().sets
    prefixes = sorted(sets["attached before"], key=len, reverse=True)
    suffixes = sorted(
        sets["attached after"] | sets["attached after a native name"], key=len, reverse=True
    )
    return tuple(prefixes), tuple(suffixes)


def detach(word: str) -> list[str]:
    """Splits a normalised word into its prefixes, its stem and its suffix, in order."""
    prefixes, suffixes = affixes()
    before: list[str] = []
    while word not in prefixes and word.startswith(prefixes) and len(before) < _MOST_STACKED:
        prefix = next(filter(word.startswith, prefixes))
        if not _can_stand_alone(word[len(prefix) :]):
            break
        before.append(prefix)
        word = word[len(prefix) :]
    if word.endswith(suffixes):
        suffix = next(filter(word.endswith, suffixes))
        rest = word.removesuffix(suffix)
        if rest and (suffix in lexicon().sets["attached after"] or _is_native(rest)):
            return [*before, rest, suffix]
    return [*before, word]


def _is_native(name: str) -> bool:
    """Whether the name looks Chinese, Japanese or Korean, and not like a foreign one."""
    classes = classes_of(name)
    return HAN in classes or HANGUL * _KOREAN_NAME_LENGTH in classes


def _can_stand_alone(rest: str) -> bool:
    """Whether the text after a prefix is a word. If it starts with a vowel sign, it is not."""
    return (
        len(rest) >= _SHORTEST_AFTER_A_PREFIX
        and rest[0] not in _THAI_LATER_VOWELS
        and classes_of(rest[0]) != ATTACHED
    )
