"""Reads a cell as one or more names, each a list of words with roles.

    cell --lexing--> tokens --terms--> traits --grammar--> plan --> readings

The tokens, with spaces between them, are the cell's canonical text. The grammar never sees a word,
only its traits, and its plan refers to tokens by place. `Anna de Vries` and `Luis de Sousa` thus
share one plan, which lets `columns` read a long list with the same code as `read` uses for a cell:
it lexes each unusual chunk once, and plans each distinct outline of traits once.
"""

from namecli.likeness.reading.cell import read
from namecli.likeness.reading.columns.canonical import read_all
from namecli.likeness.reading.columns.layout import lay_out
from namecli.likeness.reading.lexicon import identity
from namecli.likeness.reading.results import (
    CAPITALS,
    FAMILY,
    HYPHEN,
    KINDS,
    MOST_READINGS,
    ORGANISATION,
    PARTIAL,
    PERSON,
    ROLE_MASK,
    Aside,
    Cell,
    Reading,
    Readings,
    Role,
    Word,
)

__all__ = [
    "CAPITALS",
    "FAMILY",
    "HYPHEN",
    "KINDS",
    "MOST_READINGS",
    "ORGANISATION",
    "PARTIAL",
    "PERSON",
    "ROLE_MASK",
    "Aside",
    "Cell",
    "Reading",
    "Readings",
    "Role",
    "Word",
    "identity",
    "lay_out",
    "read",
    "read_all",
]
