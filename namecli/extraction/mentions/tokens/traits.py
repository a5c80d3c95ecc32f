"""All that the rules may know of a word of the text."""

from itertools import count
from typing import Final

_bits = (1 << place for place in count())


class Is:
    """One bit each."""

    # How it is written. A word in a script without capitals has none of the first three.
    LOWER: Final = next(_bits)
    CAPITALISED: Final = next(_bits)
    CAPITALS: Final = next(_bits)
    LETTER: Final = next(_bits)
    NUMBER: Final = next(_bits)
    COMPRESSED: Final = next(_bits)
    """It may be several words in one: an acronym, `IvanPetrov`, or a Korean name."""
    POSSESSIVE: Final = next(_bits)
    SHORT: Final = next(_bits)
    TWO_LETTERS: Final = next(_bits)
    ABBREVIATION: Final = next(_bits)
    """A dot after it ends no sentence."""
    SLAVIC: Final = next(_bits)
    INFLECTED: Final = next(_bits)
    """It has more forms than the written one."""

    # What the language uses it for
    ORDINARY: Final = next(_bits)
    """Any of the next three, or another common word."""
    ENGLISH: Final = next(_bits)
    FUNCTION: Final = next(_bits)
    PROPER: Final = next(_bits)
    """A place, a people, a month: its capital says nothing."""
    PERSONAL: Final = next(_bits)
    """Many people are called so."""
    GIVEN: Final = next(_bits)
    PLAIN: Final = next(_bits)
    """Ordinary, and not personal."""
    TITLE: Final = next(_bits)
    """A title or a role, which announces a person."""
    TRADE: Final = next(_bits)
    """A word such as `firm`, which announces an organisation."""
    LEGAL: Final = next(_bits)
    PARTNERS: Final = next(_bits)
    """The legal form of `& Co`."""
    PARTICLE: Final = next(_bits)
    FILLER: Final = next(_bits)
    CONJUNCTION: Final = next(_bits)
    CONTENT: Final = next(_bits)
    """It can carry a name, as no initial, number or small word can. `Van` can, though not `van`."""

    # How it relates to the words of the list, in any of its forms
    NEAR: Final = next(_bits)
    CLOSE: Final = next(_bits)
    LISTED: Final = next(_bits)
    """The same word, or one that shares a key with it, such as a nickname."""
    CORPORATE: Final = next(_bits)
    """Close to a word of an organisation or of a one-word name. An ordinary one must be listed."""
    BRAND: Final = next(_bits)
    """The very word of such a name."""

    # Where it stands, which `spaced/marking.py` adds
    STANDS_OUT: Final = next(_bits)
    """It has a capital that the sentence does not call for."""
    SMALL: Final = next(_bits)
    """In lower case, in a text that uses capitals."""

    NAMELIKE: Final = next(_bits)
    """It is not plain, and it is listed or known as a name."""
    OF_PERSON: Final = next(_bits)
    """It looks like a word of a person's name."""

    CAPITAL: Final = CAPITALISED | CAPITALS
    CASED: Final = LOWER | CAPITAL
    ANYTHING: Final = next(_bits) - 1
