"""Parse templates: parses whose words are given as token positions, not as text."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.results import HYPHEN, ROLE_MASK, Role
from namecli.name_model.parsing.terms import Term
from namecli.name_model.parsing.token_flags import Is

CODED_ROLES = frozenset((Role.LEGAL, Role.SUFFIX, Role.NUMBER))
"""A word with one of these roles is replaced by its code from the word lists."""


class Slot(NamedTuple):
    """One word of a template."""

    positions: tuple[int, ...]
    role: int
    """A `Role`, combined with the flags of the word."""
    start: int = 0
    stop: int | None = None
    """The word is the slice `[start:stop]` of its tokens' text, such as one initial of `JRT`."""


class Template(NamedTuple):
    """A parse that fits every cell whose terms have the same flags."""

    slots: tuple[Slot, ...]
    flags: int


@lru_cache(maxsize=1 << 12)
def slot_of(term: Term, role: int) -> Slot:
    return Slot(term.positions, role | HYPHEN if term.flags & Is.TIED else role)


def as_plain_words(terms: Iterable[Term]) -> list[Slot]:
    """Makes every token a word. This is the fallback parse, which ensures that no name is lost."""
    return [
        Slot((position,), Role.NUMBER if term.flags & Is.DIGITS else Role.WORD)
        for term in terms
        if not term.flags & Is.PUNCTUATION
        for position in term.positions
    ]


def template_of(slots: Sequence[Slot], flags: int) -> Template:
    """Builds a template, and clears HYPHEN on any word whose partner no longer comes next."""
    kept = list(slots)
    for at, slot in enumerate(slots):
        if slot.role & HYPHEN:
            following = slots[at + 1].positions[0] if at + 1 < len(slots) else -1
            if following - slot.positions[-1] not in (0, 1):
                kept[at] = slot._replace(role=slot.role & ~HYPHEN)
    return Template(tuple(kept), flags)


def spell(text: str, role: int, start: int, stop: int | None) -> str:
    """The text of a slot's word, given the concatenated texts of its tokens."""
    role &= ROLE_MASK
    if role == Role.LEGAL:
        return lexicon().legal_codes[text]
    if role == Role.SUFFIX:
        return lexicon().suffixes[text]
    if role == Role.NUMBER:
        return lexicon().numerals.get(text) or text.lstrip("0") or "0"
    return text[start:stop]
