"""Puts back letters that were typed as their doubles in another script, or as digits."""

import re
from typing import Final, NamedTuple

from namecli.name_model.parsing.patterns import deferred

LATIN: Final = deferred("[A-Za-zÀ-ÖØ-öø-ɏ]")
CYRILLIC_OR_GREEK: Final = deferred("[Ά-ԯ]")

_WORD = deferred(r"[^\W\d_]+")
_ROMAN_NUMERALS = ("I", "X")

# Each holds a Latin, a Cyrillic and a Greek letter of one shape, with a space where there is none.
_DOUBLES = (
    *("AАΑ", "BВΒ", "CСϹ", "EЕΕ", "HНΗ", "IІΙ", "JЈ ", "KКΚ", "MМΜ", "N Ν", "OОΟ", "PРΡ", "SЅ "),
    *("TТΤ", "XХΧ", "YУΥ", "Z Ζ", "ËЁ ", "ÏЇΪ", "aаα", "cсϲ", "dԁ ", "eе ", "hһ ", "iіι", "jј "),
    *("kкκ", "oоο", "pрρ", "sѕ ", "u υ", "v ν", "xхχ", "yу ", "ëё ", "ïїϊ", "ó ό", "ƏӘ ", "əә "),
)


class _Script(NamedTuple):
    letters: re.Pattern[str]
    doubles: dict[int, str]
    """Its own letter for each of another script that looks the same."""

    def holds(self, word: str) -> bool:
        return not self.letters.sub("", word)


def _script(letters: re.Pattern[str], place: int) -> _Script:
    doubles = {
        ord(letter): group[place] for group in _DOUBLES if group[place] != " " for letter in group
    }
    return _Script(letters, doubles)


_CYRILLIC = _script(deferred("[Ѐ-ԯ]"), 1)
_SCRIPTS = (_script(LATIN, 0), _CYRILLIC, _script(deferred("[Ά-Ͽ]"), 2))
_WITHOUT_DOUBLES = dict.fromkeys(map(ord, "".join(_DOUBLES)))


def unmix_scripts(text: str) -> str:
    """Write each word in one script. The text keeps its length.

    A word that is in one script already is left alone unless others show tampering: Вера can be
    written with Latin doubles, but seldom is. Latin initials in a Cyrillic name are a common slip.
    """
    if not (CYRILLIC_OR_GREEK.search(text) and LATIN.search(text)):
        return text
    telling = text.translate(_WITHOUT_DOUBLES)
    likeliest = sorted(
        _SCRIPTS,
        key=lambda script: [-len(script.letters.findall(sample)) for sample in (telling, text)],
    )
    tampered = any(map(_is_mixed, _WORD.findall(text)))

    def unmix(match: re.Match[str]) -> str:
        word = match[0]
        slip = len(word) == 1 and likeliest[0] is _CYRILLIC and word not in _ROMAN_NUMERALS
        if tampered or slip:
            for script in likeliest:
                if script.holds(rewritten := word.translate(script.doubles)):
                    return rewritten
        return word

    return _WORD.sub(unmix, text)


def _is_mixed(word: str) -> bool:
    return sum(bool(script.letters.search(word)) for script in _SCRIPTS) > 1


_FEWEST_LETTERS = 3
"""With fewer, the digit is meant: B2B, H2O."""
_STRAY_DIGIT = deferred(
    r"(?<=[A-Za-z])(?:11|00|[0135])(?=[a-z])"
    r"|(?<=[A-Z])(?:11|00|[0135])(?=[A-Z])"
    r"|(?<=[A-Za-z])[47](?=[a-z])"
    r"|^[05](?=[A-Za-z]{3})"
    r"|(?<=[A-Za-z]{3})0$"
)
_LETTER_FOR = {"0": "o", "00": "oo", "11": "ll", "3": "e", "4": "a", "5": "s", "7": "t"}
_VOWEL = deferred("[aeiouyAEIOUY]")


def digits_to_letters(word: str) -> str:
    """Har0ld as Harold. The word keeps its length, and is left alone if digits would remain."""

    def letter(digit: re.Match[str]) -> str:
        if digit[0] != "1":
            return _LETTER_FOR[digit[0]]
        # Beside a vowel it may be an l or an i: Wi1son, Mar1a.
        return "?" if _VOWEL.search(word, digit.start() - 1, digit.end() + 1) else "i"

    if sum(map(str.isalpha, word)) < _FEWEST_LETTERS:
        return word
    mended = _STRAY_DIGIT.sub(letter, word)
    return word if any(map(str.isdigit, mended)) else mended
