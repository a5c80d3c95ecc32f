"""Spells out abbreviations that the word lists cannot hold, because they depend on their
context."""

import re
from collections.abc import Iterator
from typing import Final

from namecli.name_model.parsing.lazy_regex import lazy_regex
from namecli.name_model.parsing.lexicon import lexicon
from namecli.text.rewriting import Edit

_BANK_FORMS = {
    short: form
    for form, shorts in {
        "株式会社": "カ ｶ",
        "有限会社": "ユ ﾕ",
        "合同会社": "ド ﾄﾞ",
        "合資会社": "シ ｼ",
        "合名会社": "メ ﾒ",
        "財団法人": "ザイ ｻﾞｲ",
        "社団法人": "シヤ シャ ｼﾔ ｼｬ",
        "医療法人": "イ ｲ",
        "学校法人": "ガク ｶﾞｸ",
    }.items()
    for short in shorts.split()
}
"""How Japanese banks write a legal form: `カ)` before the name, `(カ` after it, `(カ)` inside
it."""
_BANK_FORM = "|".join(_BANK_FORMS)
_ETHIOPIAN_TITLES = {"ro": "Mrs", "rt": "Miss", "rit": "Miss"}
_ETHIOPIAN_PREFIXES = {"G": "Gebre", "W": "Wolde", "H": "Haile", "T": "Tekle", "K": "Kidane"}
_ETHIOPIAN_SAINTS = (
    "mariam|maryam|michael|mikael|giorgis|selassie|silassie|meskel|medhin|hiwot|egziabher|kidan"
    "|yohannes|kristos|haimanot|tsadik|gabriel"
)
_SHORTHAND = lazy_regex(
    rf"""
      (?: (?<!\S) | [(（] ) (?P<before>{_BANK_FORM}) [)）]
    | [(（] (?P<after>{_BANK_FORM}) (?![^\s,])
    | (?<=[ｦ-ﾟ]) (?P<long_vowel>-)
    | (?<!\S) W/ (?P<title>(?i:ro|rt|rit)) \b
    | (?<!\S) (?P<prefix>[GWHTK]) / (?=(?i:{_ETHIOPIAN_SAINTS})\b)
    | (?<=[a-z][ ]) (?P<bin>b\.) (?=[ ][A-Z])
    | ^ (?P<uncle>U) (?=[ ](?P<syllable>[A-Za-z]++)[ ][A-Za-z]{{2}})
    """,
    re.VERBOSE,
)

TRIGGERS: Final = lazy_regex(
    r"[カユドシメイヤャクｦ-ﾟ][)）-]|[(（][カユドシメザイガｦ-ﾟ]|[GWHTK]/|\bb\.|\bU\b(?!\.)"
)
"""A quick test, which also holds for the chunk that an abbreviation is in."""


def spelled_out(text: str) -> Iterator[Edit]:
    for found in _SHORTHAND.finditer(text) if TRIGGERS.search(text) else ():
        if form := found["before"] or found["after"]:
            yield *found.span(), f" {_BANK_FORMS[form]} "
        elif found["long_vowel"]:
            yield *found.span(), "ｰ"
        elif found["title"]:
            yield *found.span(), _in_case_of(text, _ETHIOPIAN_TITLES[found["title"].lower()])
        elif found["prefix"]:
            yield *found.span(), _in_case_of(text, _ETHIOPIAN_PREFIXES[found["prefix"]])
        elif found["bin"]:
            yield *found.span(), "bin"
        elif found["syllable"].lower() in lexicon().sets["burmese names"]:
            yield *found.span(), _in_case_of(text, "Mr")


def _in_case_of(text: str, word: str) -> str:
    return word.upper() if text.isupper() else word
