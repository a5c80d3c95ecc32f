"""The codex of the match rating approach (Western Airlines, 1977)."""

from itertools import groupby

_NO_VOWELS = str.maketrans("", "", "AEIOU")


def mra(word: str) -> str:
    """The first letter and the consonants, cut to the first three and the last three.

    A double consonant is one that is spelled double: the two Ts of TATE both stay.
    """
    single = "".join(letter for letter, _ in groupby(word))
    codex = single[:1] + single[1:].translate(_NO_VOWELS)
    return codex if len(codex) <= 6 else codex[:3] + codex[-3:]
