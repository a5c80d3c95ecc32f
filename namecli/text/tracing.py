"""Normalises running text, and maps each character of the result to its original offsets."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import uint32s
from namecli.text.characters import replacement
from namecli.text.normalize import may_compose, squeezes
from namecli.text.word_boundaries import Kind, kind_of

CAN_START, CAN_END, POSSESSIVE = 1, 2, 4

# Takes the place of a mark that was composed into its letter, so that offsets hold. Unicode
# reserves it for such private purposes.
_FILLER = "\uffff"

# Sorting a run of marks takes quadratic time, so a longer one is composed in parts, as in
# Unicode's stream-safe format (UAX #15). No language comes near it.
_MOST_MARKS = 30


class Traced(NamedTuple):
    """Several passages, normalised and laid end to end. A line break has become a space."""

    characters: NDArray[np.uint32]
    marks: NDArray[np.uint8]
    """For each character, the flags `CAN_START`, `CAN_END` and `POSSESSIVE` (the s of 's)."""
    bounds: NDArray[np.uint32]
    """Passage `i` is `characters[bounds[i]:bounds[i + 1]]`."""
    starts: NDArray[np.uint32]
    ends: NDArray[np.uint32]
    """The code points of its passage that each character stands for."""


def _compose(cluster: re.Match[str]) -> str:
    composed = unicodedata.normalize("NFC", cluster[0])
    return (
        composed.ljust(len(cluster[0]), _FILLER) if len(composed) <= len(cluster[0]) else cluster[0]
    )


def _rule(character: str, level: str) -> tuple[str, Kind]:
    if level == "none":
        return character, kind_of(character)
    if character == _FILLER:
        return "", Kind.ATTACHED
    composed = unicodedata.normalize("NFC", character)  # which a few characters outgrow
    return "".join(replacement(part, level) for part in composed), kind_of(character)


def trace(passages: Strings, level: str, word_edges: bool) -> Traced:
    alphabet = core.alphabet(passages)
    if level != "none" and (marks := "".join(map(chr, filter(may_compose, alphabet)))):
        cluster = re.compile(f"[^{marks}]?[{marks}]{{1,{_MOST_MARKS}}}")
        passages = Strings(
            text if unicodedata.is_normalized("NFC", text) else cluster.sub(_compose, text)
            for text in passages
        )
        alphabet = core.alphabet(passages)
    points = uint32s([*range(0x80), *alphabet])
    replacements, kinds = zip(*(_rule(chr(point), level) for point in points), strict=True)
    arrays = core.trace_passages(
        passages, points, Strings(replacements), bytes(kinds), squeezes(level), word_edges
    )
    return Traced(*map(np.asarray, arrays))
