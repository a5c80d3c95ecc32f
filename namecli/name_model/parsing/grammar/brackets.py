"""Finds what is in brackets or quotes."""

from collections.abc import Sequence
from typing import NamedTuple

from namecli.name_model.parsing.terms import Term
from namecli.name_model.parsing.token_flags import Is

BRACKETS = Is.OPENING | Is.CLOSING | Is.QUOTE


class Stretch(NamedTuple):
    terms: list[Term]
    opener: int
    """`Is.OPENING` or `Is.QUOTE`, and 0 for text outside both."""


def stretches_of(terms: Sequence[Term]) -> list[Stretch]:
    """Only the outermost pair counts. One that is never closed runs to the end of the cell."""
    stretches = [Stretch([], 0)]
    depth = 0
    for term in terms:
        mark, opener = term.traits & BRACKETS, stretches[-1].opener
        if not mark:
            stretches[-1].terms.append(term)
        elif not opener:
            if mark != Is.CLOSING:
                stretches.append(Stretch([], mark))
                depth = 1
        elif opener == Is.QUOTE:
            if mark == Is.QUOTE:
                stretches.append(Stretch([], 0))
        elif mark != Is.QUOTE:
            depth += 1 if mark == Is.OPENING else -1
            if not depth:
                stretches.append(Stretch([], 0))
    return [stretch for stretch in stretches if stretch.terms]
