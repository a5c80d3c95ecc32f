"""Cells that name two or more people, who may share a surname."""

from collections.abc import Iterator

from namecli.name_model.parsing.grammar.name_parts import (
    FULL_NAME,
    NOT_A_NAME_WORD,
    Ambiguities,
    Name,
    count_names,
)
from namecli.name_model.parsing.grammar.splitting import split_at
from namecli.name_model.parsing.terms import Term, flags_in
from namecli.name_model.parsing.token_flags import Is

LONGEST_NAME = 5
"""A part with more name words than this is not taken for one person of a couple."""
JOINS = Is.AND | Is.SLASH
_TITLES_AND_MARKS = Is.ANY_TITLE | Is.PUNCTUATION
_NO_GIVEN_NAME = NOT_A_NAME_WORD | Is.LETTER | Is.SPELLED | Is.ANY_PARTICLE


def split_couple(terms: list[Term], ambiguities: Ambiguities) -> list[list[Term]]:
    """The terms of each person in the cell.

    `Mr and Mrs` is not split, because it is one name's titles. Nor is `Ashby & Finch`, because
    neither side is a full name.
    """
    present = flags_in(terms)
    if not present & JOINS:
        return [terms]
    parts: list[list[Term]] = [[]]
    only_titles = True
    for at, term in enumerate(terms):
        if not term.flags & JOINS or not _joins_people(terms, at, ambiguities):
            parts[-1].append(term)
            only_titles &= bool(term.flags & _TITLES_AND_MARKS)
        elif not only_titles or _is_a_given_name(parts[-1][-1:], terms[at + 1 : at + 2]):
            parts.append([])
            only_titles = True
    if not present & Is.INSTITUTIONAL:
        sizes = [count_names(part) for part in parts]
        if all(sizes) and FULL_NAME <= max(sizes) <= LONGEST_NAME:
            return _split_comma_list(parts, ambiguities)
    return [[term for part in parts for term in part]]


def _split_comma_list(parts: list[list[Term]], ambiguities: Ambiguities) -> list[list[Term]]:
    """Splits the first part at its commas, if it is a list of given names.

    `John, Mary and Peter Smith` may be three people, but `Ashby, Neil and Paula Jane` are two.
    """
    first, last = parts[0], parts[-1]
    if len(parts) == 1 or not flags_in(first) & Is.COMMA or first[0].flags & Is.CAPITALS:
        return parts
    listed = split_at(first, Is.COMMA)
    are_given_names = len(listed) > 1 and all(
        count_names(name) == 1 and not flags_in(name) & _NO_GIVEN_NAME for name in listed
    )
    ends_in_full_name = (
        count_names([term for term in last if not term.flags & Is.LETTER]) == FULL_NAME
        and not flags_in(last) & Is.COMMA
        and not last[-1].flags & (Is.MIDDLE_NAME | Is.LETTER)
    )
    if (
        are_given_names
        and ends_in_full_name
        and (len(listed) > FULL_NAME or ambiguities.choose_default())
    ):
        return listed + parts[1:]
    return parts


def _is_a_given_name(before: list[Term], after: list[Term]) -> bool:
    """Whether a title before `and` is really a given name.

    It is in `Prince and Mary Okoro`, but not in `Prince and Princess Okoro`.
    """
    return bool(flags_in(before) & Is.TITLE_OR_NAME) and not flags_in(after) & Is.ANY_TITLE


def _joins_people(terms: list[Term], at: int, ambiguities: Ambiguities) -> bool:
    """Whether the connector at this position stands between two people."""
    flags = terms[at].flags
    if flags & Is.PUNCTUATION:
        return True
    if not 0 < at < len(terms) - 1 or (flags | terms[at - 1].flags) & Is.TIED:
        return False
    if not flags & Is.CONNECTOR_OR_NAME:
        return True
    if flags & (Is.CAPITALS | Is.DOTTED):
        return False
    if terms[at - 1].flags & Is.ANY_TITLE and terms[at + 1].flags & Is.ANY_TITLE:
        return True
    # `Juan y Maria Lopez` may be two people, but `Jose Ortega y Gasset` is one.
    if at > FULL_NAME or count_names(terms[:at]) != 1:
        return False
    rest = terms[at + 1 :]
    is_one_name = flags_in(terms) & (Is.COMMA | Is.ASIAN_SURNAME) or count_names(rest) < FULL_NAME
    return not is_one_name and ambiguities.choose_default()


def surname_start(terms: list[Term]) -> int:
    """Where the last word starts, counting its particles and the words hyphenated to it."""
    start = max(len(terms) - 1, 0)
    while start > 1 and terms[start - 1].flags & (Is.ANY_PARTICLE | Is.TIED):
        start -= 1
    return start


def share_surname(people: list[Name]) -> Iterator[Name]:
    """Gives a surname to each person who lacks one.

    The donor is the last person whose family name is marked by a comma, or else the last one with a
    full name. A person who may or may not lack a surname is yielded both ways.
    """
    donors = [name for name in people if name.family] or list(filter(_has_surname, people))
    if not donors:
        yield from people
        return
    donor = donors[-1]
    surname = donor.given[surname_start(donor.given) :]
    follows_donor = False
    for name in people:
        is_mrs_smith = follows_donor and bool(name.front) and not donor.family
        follows_donor |= name is donor
        if _has_surname(name) or is_mrs_smith:
            yield name
        if name is donor or name.family or not _may_lack_surname(name, donor):
            continue
        if donor.family:
            yield name._replace(family=donor.family)
        elif not is_mrs_smith:
            yield name._replace(given=name.given + surname)
            if follows_donor:  # Registers put the surname first: SMITH JOHN & MARY.
                yield name._replace(given=donor.given[:1] + name.given)


def _has_surname(name: Name) -> bool:
    ends_in_initials = flags_in(name.given[-1:]) & (Is.LETTER | Is.SPELLED)
    return bool(name.family) or (count_names(name.given) >= FULL_NAME and not ends_in_initials)


def _may_lack_surname(name: Name, donor: Name) -> bool:
    """Even two words may both be given names, as in `Mary Ann and John Smith`."""
    if not _has_surname(name):
        return True
    return count_names(name.given) == FULL_NAME and bool(
        name.given[-1].flags & Is.MIDDLE_NAME
        or donor.family
        or count_names(donor.given) > FULL_NAME
    )
