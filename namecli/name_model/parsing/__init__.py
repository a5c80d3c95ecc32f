"""Reads a cell as one or more names, each a list of words with roles.

    cell --lexing--> tokens --terms--> traits --grammar--> plan --> readings

The tokens, with spaces between them, are the cell's canonical text. The grammar never sees a word,
only its traits, and its plan refers to tokens by place. `Anna de Vries` and `Luis de Sousa` thus
share one plan, which lets `columns` read a long list with the same code as `read` uses for a cell:
it lexes each unusual chunk once, and plans each distinct outline of traits once.
"""

from namecli.name_model.parsing.cell import parse
from namecli.name_model.parsing.columns.canonical import tokenize_all
from namecli.name_model.parsing.columns.layout import parse_all
from namecli.name_model.parsing.lexicon import identity
from namecli.name_model.parsing.results import (
    CAPITALS,
    FAMILY,
    HYPHEN,
    KINDS,
    MAX_PARSES,
    ORGANISATION,
    PARTIAL,
    PERSON,
    ROLE_MASK,
    Aside,
    Cell,
    Parse,
    Parses,
    Role,
    Word,
)

__all__ = [
    "CAPITALS",
    "FAMILY",
    "HYPHEN",
    "KINDS",
    "MAX_PARSES",
    "ORGANISATION",
    "PARTIAL",
    "PERSON",
    "ROLE_MASK",
    "Aside",
    "Cell",
    "Parse",
    "Parses",
    "Role",
    "Word",
    "identity",
    "parse",
    "parse_all",
    "tokenize_all",
]
