"""Phonex: Lait and Randell (1996), "An Assessment of Name Matching Algorithms"."""

import re
from itertools import groupby

_PREFIXES = {"KN": "N", "PH": "F", "WR": "R"}
_INITIALS = str.maketrans("EIOUYPVKQJZ", "AAAAABFCCGS")
_SILENT = re.compile("[DT](?=C)|[LR](?=[^AEIOUY])|(?<=[MN])[DG]+")
_DIGITS = str.maketrans("BFPVCGJKQSXZDTLMNR", "111122222222334556", "AEHIOUWY")


def phonex(word: str) -> str:
    """A letter and three digits, or nothing if every letter is silent (S, H, HS)."""
    word = word.rstrip("S")
    word = (_PREFIXES.get(word[:2], word[:2]) + word[2:]).removeprefix("H")
    if not word:
        return ""
    digits = _SILENT.sub("", word[1:]).translate(_DIGITS)
    code = word[0].translate(_INITIALS) + "".join(digit for digit, _ in groupby(digits))
    return code[:4].ljust(4, "0")
