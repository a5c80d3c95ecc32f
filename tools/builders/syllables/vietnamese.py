"""Vietnamese: its syllables without their marks, so that a name can be joined or split."""

from collections import defaultdict
from collections.abc import Iterator

from anyascii import anyascii

from tools.builders.syllables.piece import END, Piece, Weights, normalised
from tools.builders.syllables.wordlists import sections

LANGUAGE = "vietnamese"
UNLISTED_COST = 2.0
"""Of a possible syllable that no listed name has."""
RESPELLING_COST = 1.0
FRONT_VOWELS = "eiy"


def names(kind: str) -> Weights:
    return normalised(sections("vietnamese")["names"][kind])


def unmarked(word: str) -> str:
    return anyascii(word).lower()


def family_shares() -> Weights:
    found: Weights = defaultdict(float)
    for name, share in names("family").items():
        for written in dict.fromkeys([name.lower(), unmarked(name)]):
            found[written] += share
    return dict(found)


def _is_spelled_so(onset: str, rhyme: str) -> bool:
    """Three sounds have one spelling before front vowels and another elsewhere."""
    if onset in ("k", "gh", "ngh"):
        return rhyme[0] in FRONT_VOWELS
    if onset in ("c", "ng"):
        return rhyme[0] not in FRONT_VOWELS
    return onset[-1:] != rhyme[0]


def pieces() -> Iterator[Piece]:
    lists = sections("vietnamese")
    for onset in lists["syllables"]["onsets"]:
        for rhyme in lists["syllables"]["rhymes"]:
            if _is_spelled_so(onset, rhyme):
                yield Piece(LANGUAGE, onset + rhyme, onset + rhyme + END, UNLISTED_COST)
    for listed in lists["names"].values():
        for syllable in map(unmarked, listed):
            yield Piece(LANGUAGE, syllable, syllable + END, 0.0)
    for syllable, respellings in lists["respellings"].items():
        for written in respellings:
            yield Piece(LANGUAGE, written, syllable + END, RESPELLING_COST)
