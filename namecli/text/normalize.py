"""Applies a level of `--normalize`, in the same way to reference names, queries and documents.

The name scorer normalises differently, through its own subclass of `Form`.
"""

import unicodedata
from collections.abc import Iterable
from functools import cache

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import uint32s
from namecli.runtime.errors import OptionError
from namecli.text import LEVELS
from namecli.text.characters import replacement

_ASCII = range(0x80)


def check_level(level: str) -> str:
    if level not in LEVELS:
        raise OptionError(f"--normalize is one of {', '.join(LEVELS)}, not {level!r}")
    return level


def squeezes(level: str) -> bool:
    """Whether the level trims spaces and collapses repeated ones."""
    return level in ("fold", "latin")


def replacements(points: Iterable[int], level: str) -> Strings:
    try:
        return Strings(replacement(chr(point), level) for point in points)
    except UnicodeEncodeError:  # a surrogate, which only a stored text can hold
        raise core.Damaged("a text is not UTF-8") from None


@cache
def may_compose(point: int) -> bool:
    """Whether text with this character can differ from its composed form (NFC)."""
    character = chr(point)
    return (
        unicodedata.category(character)[0] == "M"
        or 0x1160 <= point < 0x1200  # Hangul vowels and finals, which join into syllables
        or not unicodedata.is_normalized("NFC", character)
    )


def normalize_all(texts: Strings, level: str) -> Strings:
    if check_level(level) == "none":
        return texts
    alphabet = core.alphabet(texts)
    if any(map(may_compose, alphabet)):
        texts = Strings(unicodedata.normalize("NFC", text) for text in texts)
        alphabet = core.alphabet(texts)
    points = uint32s([*_ASCII, *alphabet])
    return core.translate(texts, points, replacements(points, level), squeezes(level))


def normalize(text: str, level: str) -> str:
    """One text; `normalize_all` gives the same results, much faster for many."""
    if check_level(level) == "none":
        return text
    result = "".join([replacement(c, level) for c in unicodedata.normalize("NFC", text)])
    return " ".join(result.split()) if squeezes(level) else result


def without_spaces(texts: Strings) -> Strings:
    """For texts in ASCII."""
    kept = Strings(chr(point).strip(" ") for point in _ASCII)
    return core.translate(texts, uint32s(_ASCII), kept, False)


class Form:
    """A normaliser. This class applies a level of `--normalize`, and a scorer may subclass it."""

    def __init__(self, level: str) -> None:
        self.level = level
        """The key under which an index stores the names in this form."""

    @staticmethod
    def of(form: "Form | str") -> "Form":
        return Form(form) if isinstance(form, str) else form

    def is_version_of(self, level: str) -> bool:
        """Whether names stored under this key were made by some version of this form's rules."""
        return level == self.level

    def apply(self, texts: Strings) -> Strings:
        """A text that holds no name comes out empty."""
        return normalize_all(texts, self.level)

    def replacements(self, points: Iterable[int]) -> Strings:
        """Each character's replacement. An index stores these, to detect that the rules changed."""
        return replacements(points, self.level)

    def fingerprint_sample(self, texts: Strings) -> Strings:
        """A sample of the texts whose form depends on more than `replacements`.

        An index stores the sample with its result, and applies the form again to detect a change.
        """
        return Strings([])
