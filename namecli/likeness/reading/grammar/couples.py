"""Cells that name two or more people, who may share a surname."""

from collections.abc import Iterator

from namecli.likeness.reading.grammar.person import FULL_NAME, Name, count_names
from namecli.likeness.reading.grammar.pieces import traits_in
from namecli.likeness.reading.terms import Term
from namecli.likeness.reading.traits import Is

_LONGEST_NAME = 5
_TITLES = Is.TITLE | Is.TITLE_OR_NAME | Is.TITLE_IF_DOTTED
_BELONGS_TO_THE_NEXT = Is.PARTICLE | Is.PARTICLE_OR_NAME | Is.TIED


def split_couple(terms: list[Term]) -> list[list[Term]]:
    """Each person's words. `Mr and Mrs` is one person's titles, and `Ashby & Finch` one name."""
    parts: list[list[Term]] = [[]]
    only_titles = True
    for at, term in enumerate(terms):
        if not _joins_people(terms, at):
            parts[-1].append(term)
            only_titles &= bool(term.traits & (_TITLES | Is.PUNCTUATION))
        elif not only_titles:
            parts.append([])
            only_titles = True
    sizes = [count_names(part) for part in parts]
    if FULL_NAME <= max(sizes) <= _LONGEST_NAME and not traits_in(terms) & Is.INSTITUTIONAL:
        return [part for part, size in zip(parts, sizes, strict=True) if size]
    return [[term for part in parts for term in part]]


def _joins_people(terms: list[Term], at: int) -> bool:
    traits = terms[at].traits
    if not traits & (Is.AND | Is.SLASH):
        return False
    if traits & Is.PUNCTUATION:
        return True
    if not 0 < at < len(terms) - 1 or (traits | terms[at - 1].traits) & Is.TIED:
        return False
    if not traits & Is.CONNECTOR_OR_NAME:
        return True
    if traits & (Is.CAPITALS | Is.DOTTED):
        return False
    if terms[at - 1].traits & _TITLES and terms[at + 1].traits & _TITLES:
        return True
    # Juan y Maria Lopez are two, and Jose Ortega y Gasset is one.
    following = terms[at + 1 : at + 1 + FULL_NAME]
    return (
        bool(traits & Is.PARTICLE)
        and count_names(following) == FULL_NAME
        and not traits_in(following) & Is.LETTER
    )


def surname_start(terms: list[Term]) -> int:
    """Where the last word starts, with its particles and what a hyphen ties to it."""
    start = max(len(terms) - 1, 0)
    while start > 1 and terms[start - 1].traits & _BELONGS_TO_THE_NEXT:
        start -= 1
    return start


def share_surname(people: list[Name]) -> Iterator[Name]:
    """Whoever lacks a surname takes that of the last who has one."""
    donor = next((name for name in reversed(people) if _has_surname(name)), None)
    for name in people:
        if donor is None or name is donor or name.family:
            yield name
            continue
        if _has_surname(name):
            yield name
            # Mary Ann and John Smith: two words may both be given names.
            if count_names(name.given) > FULL_NAME or name.given[0].traits & Is.LETTER:
                continue
        if donor.family:
            yield name._replace(family=donor.family)
            continue
        yield name._replace(given=name.given + donor.given[surname_start(donor.given) :])
        if donor is people[0]:  # SMITH JOHN & MARY, as registers have it
            yield name._replace(given=donor.given[:1] + name.given)


def _has_surname(name: Name) -> bool:
    if name.family:
        return True
    ends_in_initials = traits_in(name.given[-1:]) & (Is.LETTER | Is.SPELLED)
    return count_names(name.given) >= FULL_NAME and not ends_in_initials
