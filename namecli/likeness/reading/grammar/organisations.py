"""The grammar of organisations and vessels. Their words are never reordered."""

from collections.abc import Iterator, Sequence
from itertools import islice

from namecli.likeness.reading.grammar.brackets import BRACKETS, stretches_of
from namecli.likeness.reading.grammar.pieces import (
    Draft,
    as_they_stand,
    draft_of,
    piece_of,
    split_at,
    traits_in,
)
from namecli.likeness.reading.results import (
    CAPITALS,
    MOST_READINGS,
    ORGANISATION,
    PARTIAL,
    ROLE_MASK,
    Role,
)
from namecli.likeness.reading.terms import Term, Terms
from namecli.likeness.reading.traits import Is

_LONGEST_INITIALS = 3
_SAYS_LITTLE = Is.PUNCTUATION | Is.LEGAL | Is.FILLER | Is.DIGITS | Is.LETTER
_NOT_WORDS = Is.PUNCTUATION & ~Is.AMPERSAND
_ENDS_A_NAME = _NOT_WORDS | Is.ALIAS
_MAY_HAVE_A_ROLE = _SAYS_LITTLE | Is.NUMERAL | Is.NUMERAL_IF_LAST


def read_organisations(terms: Terms, may_be_person: bool) -> list[Draft]:
    """The whole cell, and then each of the names in it."""
    present = traits_in(terms)
    kept: Sequence[Term] = terms
    if may_be_person and present & Is.PLACEHOLDER and not present & Is.UNMISTAKABLE:
        kept = [term for term in terms if not term.traits & Is.PLACEHOLDER]
    whole = _read_one(kept, ORGANISATION)
    if not whole.pieces:
        return [draft_of(as_they_stand(terms), ORGANISATION)]
    if not present & (BRACKETS | Is.SLASH | Is.ALIAS):
        return [whole]
    drafts = {whole.pieces: whole}
    for name in islice(filter(_says_enough, _names_within(kept)), MOST_READINGS):
        draft = _read_one(name, ORGANISATION | PARTIAL)
        drafts.setdefault(draft.pieces, draft)
    return list(drafts.values())


def is_unmistakable(terms: Terms, drafts: list[Draft]) -> bool:
    """Whether the cell has a legal form that no person's name or initials could be."""
    legal = {piece.places for piece in drafts[0].pieces if piece.role & ROLE_MASK == Role.LEGAL}
    return bool(legal) and any(
        term.traits & Is.UNMISTAKABLE
        and term.places in legal
        and not (term.traits & Is.SPELLED and term.size <= _LONGEST_INITIALS)
        for term in terms
    )


def _says_enough(terms: Sequence[Term]) -> bool:
    return any(not term.traits & _SAYS_LITTLE for term in terms)


def _names_within(terms: Sequence[Term]) -> Iterator[list[Term]]:
    """The text without its brackets, each side of a slash or dba, and what brackets may name.

    A word in brackets is mostly a place, and so counts only as an acronym or after `formerly`.
    """
    outside: list[Term] = []
    inside: list[list[Term]] = []
    for stretch, opener in stretches_of(terms):
        if opener != Is.OPENING or not _says_enough(stretch):
            outside += stretch
        is_acronym = len(stretch) == 1 and stretch[0].traits & (Is.CAPITALS | Is.SPELLED)
        is_name = opener == Is.QUOTE or stretch[0].traits & Is.ALIAS or is_acronym
        if opener and (is_name or sum(not term.traits & _SAYS_LITTLE for term in stretch) > 2):
            inside.append(stretch)
    if not inside and len(outside) == sum(not term.traits & BRACKETS for term in terms):
        outside = list(terms)
    for stretch in (outside, *inside):
        yield from split_at(stretch, Is.SLASH | Is.ALIAS)


def _read_one(terms: Sequence[Term], flags: int) -> Draft:
    words = [term for term in terms if not term.traits & _NOT_WORDS]
    while words and words[-1].traits & Is.AMPERSAND:
        words.pop()
    roles = _roles(terms, words)
    if all(role in (Role.LEGAL, Role.FILLER) for role in roles):
        # They are the name itself, as in The Limited, Inc.
        first = roles.index(Role.LEGAL) if Role.LEGAL in roles else len(roles) - 1
        roles[first : first + 1] = [Role.WORD] if roles else []
    pieces = []
    for term, role in zip(words, roles, strict=True):
        if role != Role.WORD:
            pieces.append(piece_of(term, role))
        elif term.traits & (Is.CAPITALS | Is.SPELLED):
            pieces.append(piece_of(term, role | CAPITALS))
        else:
            pieces += [piece_of(term._replace(places=(place,)), role) for place in term.places]
    return draft_of(pieces, flags)


def _roles(terms: Sequence[Term], words: list[Term]) -> list[Role]:
    """From the end, since a short form is a legal one only if the name ends with it."""
    roles: list[Role] = []
    at_end = True
    for at in reversed(range(len(terms))):
        term = terms[at]
        if len(roles) == len(words) or term is not words[-1 - len(roles)]:
            at_end = True
            continue
        role = Role.WORD
        if (
            term.traits & Is.ALIAS
            and not term.traits & Is.CONNECTOR_OR_NAME
            and term is not words[0]
        ):
            role = Role.FILLER
        elif term.traits & _MAY_HAVE_A_ROLE:
            before = terms[at - 1].traits if at else 0
            after = terms[at + 1].traits if at + 1 < len(terms) else 0
            role = _role(term.traits, before, after, term is words[0], at_end)
        roles.append(role)
        at_end = role == Role.LEGAL or bool(
            term.traits & Is.ALIAS or (at_end and term.traits & Is.AND)
        )
    return roles[::-1]


def _role(traits: int, before: int, after: int, first: bool, last: bool) -> Role:
    if traits & Is.LEGAL and _is_legal(traits, before, after, first, last):
        return Role.LEGAL
    if traits & (Is.DIGITS | Is.NUMERAL) or (traits & Is.NUMERAL_IF_LAST and last and not first):
        return Role.NUMBER
    if traits & Is.LETTER:
        is_initial = first or last or traits & (Is.CAPITALS | Is.DOTTED) or not traits & Is.FILLER
        return Role.INITIAL if is_initial else Role.FILLER
    if traits & Is.AMPERSAND:
        return Role.FILLER
    # At the end it is a name, as in Thanh Le, unless a form follows or the cell was cut off.
    is_filler = traits & Is.FILLER and (not last or traits & (Is.AND | Is.INSTITUTIONAL))
    return Role.FILLER if is_filler else Role.WORD


def _is_legal(traits: int, before: int, after: int, first: bool, last: bool) -> bool:
    if traits & Is.LEGAL_IN_BRACKETS:
        return bool(before & Is.OPENING and after & Is.CLOSING)
    if (traits | before) & Is.TIED and not traits & Is.UNMISTAKABLE and not after & Is.LEGAL:
        return False
    if first:
        return bool(
            traits & Is.LEGAL_FIRST
            and traits & (Is.DOTTED | Is.TITLE_IF_DOTTED) != Is.DOTTED
            and not after & Is.INSTITUTIONAL
        )
    if last:
        return bool(traits & (Is.LEGAL_LAST | Is.LEGAL_INSIDE))
    if traits & Is.SPELLED and traits & Is.LEGAL_LAST:
        return True
    return bool(
        traits & Is.LEGAL_INSIDE and (traits & Is.UNMISTAKABLE or not after & Is.INSTITUTIONAL)
    )
