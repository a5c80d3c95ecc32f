"""Splits a list of terms into sections, at separators or at brackets and quotes."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from namecli.name_model.parsing.terms import Term
from namecli.name_model.parsing.token_flags import Is

BRACKETS = Is.OPENING | Is.CLOSING | Is.QUOTE


class Section(NamedTuple):
    terms: list[Term]
    opener: int
    """`Is.OPENING` for text in brackets, `Is.QUOTE` for text in quotes, and otherwise 0."""


def split_at(terms: Iterable[Term], flags: int) -> list[list[Term]]:
    """The non-empty sections between the terms that have any of these flags."""
    sections: list[list[Term]] = [[]]
    for term in terms:
        if term.flags & flags:
            sections.append([])
        else:
            sections[-1].append(term)
    return [section for section in sections if section]


def split_at_brackets(terms: Sequence[Term]) -> list[Section]:
    """The non-empty sections inside and outside brackets or quotes, in order.

    Only the outermost pair counts. A pair that is never closed runs to the end of the cell.
    """
    sections = [Section([], 0)]
    depth = 0
    for term in terms:
        mark, opener = term.flags & BRACKETS, sections[-1].opener
        if not mark:
            sections[-1].terms.append(term)
        elif not opener:
            if mark != Is.CLOSING:
                sections.append(Section([], mark))
                depth = 1
        elif opener == Is.QUOTE:
            if mark == Is.QUOTE:
                sections.append(Section([], 0))
        elif mark != Is.QUOTE:
            depth += 1 if mark == Is.OPENING else -1
            if not depth:
                sections.append(Section([], 0))
    return [section for section in sections if section.terms]
