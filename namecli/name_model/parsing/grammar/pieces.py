"""What plans are made of: words that are named by the places of their tokens."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.results import HYPHEN, ROLE_MASK, Role
from namecli.name_model.parsing.terms import Term
from namecli.name_model.parsing.token_flags import Is

RESPELLED = frozenset((Role.LEGAL, Role.SUFFIX, Role.NUMBER))
"""The roles whose text is not that of their tokens."""


class Piece(NamedTuple):
    places: tuple[int, ...]
    role: int
    """With its flags."""
    start: int = 0
    stop: int | None = None
    """The word is this slice of its tokens' text."""


class Draft(NamedTuple):
    """A reading, for any cell with the same traits."""

    pieces: tuple[Piece, ...]
    flags: int


@lru_cache(maxsize=1 << 12)
def piece_of(term: Term, role: int) -> Piece:
    return Piece(term.places, role | HYPHEN if term.traits & Is.TIED else role)


def as_they_stand(terms: Iterable[Term]) -> list[Piece]:
    """Every token as a word: the reading of last resort, so that no name is lost."""
    return [
        Piece((place,), Role.NUMBER if term.traits & Is.DIGITS else Role.WORD)
        for term in terms
        if not term.traits & Is.PUNCTUATION
        for place in term.places
    ]


def draft_of(pieces: Sequence[Piece], flags: int) -> Draft:
    """A tie holds only where the word that it led to still comes next."""
    kept = list(pieces)
    for at, piece in enumerate(pieces):
        if piece.role & HYPHEN:
            following = pieces[at + 1].places[0] if at + 1 < len(pieces) else -1
            if following - piece.places[-1] not in (0, 1):
                kept[at] = piece._replace(role=piece.role & ~HYPHEN)
    return Draft(tuple(kept), flags)


def split_at(terms: Iterable[Term], traits: int) -> list[list[Term]]:
    """The stretches between terms with any of these traits, leaving out empty ones."""
    stretches: list[list[Term]] = [[]]
    for term in terms:
        if term.traits & traits:
            stretches.append([])
        else:
            stretches[-1].append(term)
    return [stretch for stretch in stretches if stretch]


def traits_in(terms: Iterable[Term]) -> int:
    traits = 0
    for term in terms:
        traits |= term.traits
    return traits


def spell(text: str, role: int, start: int, stop: int | None) -> str:
    """A piece's word, given the texts of its tokens back to back."""
    role &= ROLE_MASK
    if role == Role.LEGAL:
        return lexicon().legal_codes[text]
    if role == Role.SUFFIX:
        return lexicon().suffixes[text]
    if role == Role.NUMBER:
        return lexicon().numerals.get(text) or text.lstrip("0") or "0"
    return text[start:stop]
