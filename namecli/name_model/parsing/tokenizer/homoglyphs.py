"""Repairs homoglyphs: letters that were typed as look-alikes from another script."""

import re
from typing import Final, NamedTuple

from namecli.name_model.parsing.lazy_regex import lazy_regex

LATIN: Final = lazy_regex("[A-Za-zÀ-ÖØ-öø-ɏ]")
CYRILLIC_OR_GREEK: Final = lazy_regex("[Ά-ԯ]")

_WORD = lazy_regex(r"[^\W\d_]+")
_ROMAN_NUMERALS = ("I", "X")

# Each is a Latin, a Cyrillic and a Greek letter that look alike, with a space where there is none.
_HOMOGLYPHS = (
    *("AАΑ", "BВΒ", "CСϹ", "EЕΕ", "HНΗ", "IІΙ", "JЈ ", "KКΚ", "MМΜ", "N Ν", "OОΟ", "PРΡ", "SЅ "),
    *("TТΤ", "XХΧ", "YУΥ", "Z Ζ", "ËЁ ", "ÏЇΪ", "aаα", "cсϲ", "dԁ ", "eе ", "hһ ", "iіι", "jј "),
    *("kкκ", "oоο", "pрρ", "sѕ ", "u υ", "v ν", "xхχ", "yу ", "ëё ", "ïїϊ", "ó ό", "ƏӘ ", "əә "),
)


class _Script(NamedTuple):
    letters: re.Pattern[str]
    homoglyphs: dict[int, str]
    """A translation table from the look-alikes in other scripts to this script's letters."""

    def holds(self, word: str) -> bool:
        return not self.letters.sub("", word)


def _script(letters: re.Pattern[str], position: int) -> _Script:
    homoglyphs = {
        ord(letter): group[position]
        for group in _HOMOGLYPHS
        if group[position] != " "
        for letter in group
    }
    return _Script(letters, homoglyphs)


_CYRILLIC = _script(lazy_regex("[Ѐ-ԯ]"), 1)
_SCRIPTS = (_script(LATIN, 0), _CYRILLIC, _script(lazy_regex("[Ά-Ͽ]"), 2))
_WITHOUT_HOMOGLYPHS = dict.fromkeys(map(ord, "".join(_HOMOGLYPHS)))


def unmix_scripts(text: str) -> str:
    """Rewrites each word in a single script. The text keeps its length.

    A word that is already in one script is changed only if some other word mixes scripts, which
    shows tampering. The exception is a single Latin letter in a Cyrillic name, which is usually an
    initial typed on the wrong keyboard layout.
    """
    if not (CYRILLIC_OR_GREEK.search(text) and LATIN.search(text)):
        return text
    distinctive = text.translate(_WITHOUT_HOMOGLYPHS)
    likeliest = sorted(
        _SCRIPTS,
        key=lambda script: [-len(script.letters.findall(sample)) for sample in (distinctive, text)],
    )
    tampered = any(map(_is_mixed, _WORD.findall(text)))

    def unmix(match: re.Match[str]) -> str:
        word = match[0]
        is_initial = len(word) == 1 and likeliest[0] is _CYRILLIC and word not in _ROMAN_NUMERALS
        is_initial &= "/" not in text[max(match.start() - 1, 0) : match.end() + 1]  # as in c/o
        if tampered or is_initial:
            for script in likeliest:
                if script.holds(rewritten := word.translate(script.homoglyphs)):
                    return rewritten
        return word

    return _WORD.sub(unmix, text)


def _is_mixed(word: str) -> bool:
    return sum(bool(script.letters.search(word)) for script in _SCRIPTS) > 1
