"""The flags of tokens and terms. They are all that the grammars know about a word."""

from itertools import count
from typing import Final

_bits = (1 << position for position in count())


class Is:
    """The token flags, named so that a test reads as `term.flags & Is.TITLE`.

    Each is one bit, and the C++ holds them in 64. They are plain integers because testing an
    `IntFlag` costs 20 times as much.
    """

    # Punctuation
    COMMA: Final = next(_bits)
    DASH: Final = next(_bits)
    SLASH: Final = next(_bits)
    OPENING: Final = next(_bits)
    CLOSING: Final = next(_bits)
    QUOTE: Final = next(_bits)
    INTERPUNCT: Final = next(_bits)
    AMPERSAND: Final = next(_bits)
    PUNCTUATION: Final = COMMA | DASH | SLASH | OPENING | CLOSING | QUOTE | INTERPUNCT | AMPERSAND

    # How the word is written
    CAPITALS: Final = next(_bits)
    DOTTED: Final = next(_bits)
    TIED: Final = next(_bits)
    """Joined to the next word by a hyphen."""
    SPELLED: Final = next(_bits)
    """Spelled letter by letter, as in J.R.R. or a/k/a."""
    SHORT_CAPITALS: Final = next(_bits)
    """In capitals, and short enough to be initials."""
    GROUP: Final = next(_bits)
    """Made of several tokens."""

    # What the word is made of
    LETTER: Final = next(_bits)
    CONSONANTS: Final = next(_bits)
    """A short word with no vowel."""
    DIGITS: Final = next(_bits)
    YEAR: Final = next(_bits)
    NOT_LATIN: Final = next(_bits)
    PATRONYMIC: Final = next(_bits)
    SLAVIC_SURNAME: Final = next(_bits)
    HAN: Final = next(_bits)
    KANA: Final = next(_bits)
    HANGUL: Final = next(_bits)
    LOANWORD: Final = next(_bits)
    """Hangul that may spell a foreign word."""
    FAMILY_OF: Final = {1: next(_bits), 2: next(_bits), 3: next(_bits)}
    """`FAMILY_OF[n]`: the word may be a whole name whose first n characters are the family name."""

    # From the word lists for people. A comment in `lists/` explains each, above its heading.
    TITLE: Final = next(_bits)
    TITLE_OR_NAME: Final = next(_bits)
    TITLE_IF_DOTTED: Final = next(_bits)
    TITLE_AFTER: Final = next(_bits)
    OFFICE: Final = next(_bits)
    CREDENTIAL: Final = next(_bits)
    CREDENTIAL_OR_NAME: Final = next(_bits)
    SUFFIX: Final = next(_bits)
    SUFFIX_OR_NAME: Final = next(_bits)
    PARTICLE: Final = next(_bits)
    PARTICLE_OR_NAME: Final = next(_bits)
    PARTICLE_IF_TIED: Final = next(_bits)
    PARTICLE_AFTER: Final = next(_bits)
    SHORT_NAME: Final = next(_bits)
    MIDDLE_NAME: Final = next(_bits)
    ASIAN_SURNAME: Final = next(_bits)
    KOREAN_SURNAME: Final = next(_bits)
    BIRTH_NAME: Final = next(_bits)
    DATE_WORD: Final = next(_bits)
    MONTH: Final = next(_bits)
    INSTITUTIONAL: Final = next(_bits)

    # From the word lists for both people and organisations
    AND: Final = next(_bits)
    ALIAS: Final = next(_bits)
    CONNECTOR_OR_NAME: Final = next(_bits)
    PLACEHOLDER: Final = next(_bits)

    # From the word lists for organisations
    LEGAL_FIRST: Final = next(_bits)
    LEGAL_INSIDE: Final = next(_bits)
    LEGAL_LAST: Final = next(_bits)
    LEGAL_IN_BRACKETS: Final = next(_bits)
    LEGAL_OR_WORD: Final = next(_bits)
    UNMISTAKABLE: Final = next(_bits)
    FILLER: Final = next(_bits)
    NEVER_A_NAME: Final = next(_bits)
    REMARK: Final = next(_bits)
    NUMERAL: Final = next(_bits)
    NUMERAL_IF_LAST: Final = next(_bits)

    # Unions
    ABBREVIATED: Final = CAPITALS | CONSONANTS | SPELLED
    SYLLABIC: Final = HAN | KANA | HANGUL
    ANY_TITLE: Final = TITLE | TITLE_OR_NAME | TITLE_IF_DOTTED
    ANY_PARTICLE: Final = PARTICLE | PARTICLE_OR_NAME
    LEGAL: Final = LEGAL_FIRST | LEGAL_INSIDE | LEGAL_LAST | LEGAL_IN_BRACKETS
    FOR_ORGANISATIONS: Final = (LEGAL | LEGAL_OR_WORD | UNMISTAKABLE) | (
        FILLER | NEVER_A_NAME | REMARK | NUMERAL | NUMERAL_IF_LAST
    )
    ANYTHING: Final = next(_bits) - 1
