"""Celko's Soundex, as Holmes and McCabe (2002) describe it in section 2 and Tables 3 and 4."""

import re
from itertools import groupby

_VOWELS = str.maketrans("EIOU", "AAAA")
_CONSONANTS = str.maketrans("DKQMZ", "TCGNS")
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        ("^MAC", "MCC"),
        ("^KN", "NN"),
        ("^PF|PH", "FF"),
        ("SCH", "SSS"),
        ("NST", "NSS"),
        ("NT$", "N"),
        ("(?<=[^A])H", ""),
    ]
]


def celko(word: str) -> str:
    """Up to four letters. The paper pads with spaces, which here would separate codes."""
    word = word.translate(_VOWELS)
    for pattern, replacement in _REWRITES:
        word = pattern.sub(replacement, word)
    word = word[:1] + word[1:].translate(_CONSONANTS)
    sounds = "".join(letter for letter, _ in groupby(word))
    return (sounds[:1] + sounds[1:].replace("A", ""))[:4]
