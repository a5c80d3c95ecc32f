"""A cell's readings, with all that is known of their words: the twin of `cells.hpp`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from namecli.name_model.parsing import FAMILY, PARTIAL, Role, parse
from reference.words import Word, cosine

_MINOR = {Role.PARTICLE, Role.TITLE, Role.FILLER, Role.LEGAL, Role.SUFFIX, Role.YEAR}
_CODES = {Role.SUFFIX, Role.NUMBER, Role.YEAR, Role.LEGAL}


@dataclass(eq=False)
class Token:
    """A word in its place."""

    word: Word
    place: int
    role: Role
    flags: int

    def __post_init__(self):
        self.is_minor = self.role in _MINOR  # often left out, and says little
        self.is_code = self.role in _CODES  # pairs only with itself
        self.is_initial = self.role is Role.INITIAL
        self.is_family = bool(self.flags & FAMILY)


@dataclass(eq=False)
class Name:
    """One reading of a cell."""

    tokens: list[Token]
    flags: int
    leaning: float
    """The log-odds that it is an organisation's."""

    @cached_property
    def majors(self):
        return [token for token in self.tokens if not token.is_minor]

    @cached_property
    def eastern(self):
        """How surely it holds an East Asian family name."""
        return max((token.word.usage.eastern for token in self.tokens), default=0)

    @property
    def knows_family(self):
        return any(token.is_family for token in self.tokens)

    @property
    def is_partial(self):
        return bool(self.flags & PARTIAL)


def _leaning(guess, tokens):
    direction = np.asarray(guess["direction"]).view(np.int8)
    words = [token.word for token in tokens if token.role is Role.WORD]
    return (
        guess["bias"]
        + sum(guess["by_role"][token.role | token.flags] for token in tokens)
        + sum(guess["by_usage"][word.usage.cell] for word in words)
        + sum(guess["per_cosine"] * float(cosine(word.vector, direction)) for word in words)
    )


def names_in(knowledge, cell, kind):
    names = []
    for reading in parse(cell, kind).parses:
        tokens = [
            Token(knowledge.word(word.text), place, word.role, word.flags)
            for place, word in enumerate(reading.words)
        ]
        names.append(Name(tokens, reading.flags, _leaning(knowledge.data["kind_guess"], tokens)))
    return names
