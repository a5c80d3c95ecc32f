"""Dates in words, of which only the year is compared."""

from collections.abc import Sequence

from namecli.name_model.parsing.grammar.pieces import traits_in
from namecli.name_model.parsing.terms import Term
from namecli.name_model.parsing.token_flags import Is

_NAME_AND_MARK = 3
"""Two words and a comma: with fewer before it, the B. of `Smith, B. 1950` is an initial."""


def without_days(terms: Sequence[Term]) -> list[Term]:
    kept: list[Term] = []
    for term in terms:
        if term.traits & Is.YEAR:
            del kept[_start_of_day(kept) :]
            if _ends_in_date_word(kept):
                kept.pop()
        kept.append(term)
    return kept


def _start_of_day(terms: list[Term]) -> int:
    """May is a month only beside a number."""
    end = len(terms) - bool(traits_in(terms[-1:]) & Is.COMMA)
    pair = traits_in(terms[max(end - 2, 0) : end])
    return end - 2 if pair & Is.MONTH and pair & Is.DIGITS and not pair & Is.YEAR else len(terms)


def _ends_in_date_word(terms: list[Term]) -> bool:
    if len(terms) < 2 or not terms[-1].traits & Is.DATE_WORD:
        return False
    if not terms[-1].traits & Is.CONNECTOR_OR_NAME:
        return True
    return len(terms) > _NAME_AND_MARK and bool(terms[-2].traits & (Is.COMMA | Is.DASH))
