"""What reading gives: objects for one cell, and arrays for a column."""

from enum import IntEnum
from typing import Final, NamedTuple

from namecli._native.core import Strings
from namecli.runtime.errors import OptionError


class Role(IntEnum):
    WORD = 0
    INITIAL = 1
    PARTICLE = 2
    TITLE = 3
    """A word about the person rather than of the name: a title, rank, credential or role."""
    SUFFIX = 4
    """A generation, in one spelling: jr, sr, ii."""
    NUMBER = 5
    """In digits, without leading zeros."""
    YEAR = 6
    PATRONYMIC = 7
    LEGAL = 8
    """A legal form or a vessel's prefix. Its text is a code that all its spellings share."""
    FILLER = 9


ROLE_MASK: Final = 15

# The flags of a word, which share a byte with its role.
FAMILY: Final = 16
"""Known to be the family name, from a comma, from initials after it or from the script."""
HYPHEN: Final = 32
"""Tied to the next word by a hyphen, or written solid with it."""
CAPITALS: Final = 64
"""A likely acronym. Only in the readings of organisations."""

# The flags of a reading.
PERSON: Final = 1
ORGANISATION: Final = 2
PARTIAL: Final = 4
"""One of several names in the cell."""

MAX_PARSES: Final = 8

KINDS: Final = {"auto": PERSON | ORGANISATION, "person": PERSON, "organisation": ORGANISATION}
"""The grammars that each kind is read by."""


def grammars_of(kind: str) -> int:
    if kind not in KINDS:
        raise OptionError(f"--kind is one of {', '.join(KINDS)}, not {kind!r}")
    return KINDS[kind]


class Word(NamedTuple):
    text: str
    written: str
    """As it stands in the cell, even if damaged."""
    role: Role
    flags: int


class Parse(NamedTuple):
    words: tuple[Word, ...]
    flags: int


class Aside(NamedTuple):
    """Text of the cell that is in no reading."""

    written: str
    label: str
    """One of placeholder, connector, date, address, domain, markup and surplus."""


class Cell(NamedTuple):
    parses: tuple[Parse, ...]
    asides: tuple[Aside, ...]


class Parses(NamedTuple):
    """The readings of many cells. List `i` of each level is `items[starts[i]:starts[i + 1]]`.

    Flags and roles take a byte each, and the other numbers four.
    """

    vocabulary: Strings
    cell_starts: memoryview
    reading_flags: memoryview
    reading_starts: memoryview
    words: memoryview
    roles: memoryview
    """Each word's role and flags."""
