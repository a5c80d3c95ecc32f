"""The grammar of organisations and vessels. Their words are never reordered."""

from collections.abc import Iterator, Sequence
from itertools import islice

from namecli.name_model.parsing.grammar.brackets import BRACKETS, stretches_of
from namecli.name_model.parsing.grammar.pieces import (
    Draft,
    Piece,
    as_they_stand,
    draft_of,
    piece_of,
    split_at,
    traits_in,
)
from namecli.name_model.parsing.results import (
    CAPITALS,
    MAX_PARSES,
    ORGANISATION,
    PARTIAL,
    ROLE_MASK,
    Role,
)
from namecli.name_model.parsing.terms import Term, Terms
from namecli.name_model.parsing.token_flags import Is

_FEWEST_AFTER_A_SLASH = 2
_FEWEST_IN_BRACKETS = 3
_SHORTEST_ACRONYM = 3
_FEWEST_TITLES = 2
SAYS_LITTLE = Is.PUNCTUATION | Is.LEGAL | Is.FILLER | Is.DIGITS | Is.LETTER
_NOT_WORDS = Is.PUNCTUATION & ~Is.AMPERSAND
_ENDS_A_NAME = _NOT_WORDS | Is.ALIAS
_INCIDENTAL = frozenset((Role.LEGAL, Role.FILLER))
MAY_HAVE_A_ROLE = SAYS_LITTLE | Is.ALIAS | Is.NUMERAL | Is.NUMERAL_IF_LAST


def read_organisations(terms: Terms, may_be_person: bool) -> list[Draft]:
    """The whole cell, and then each of the names in it."""
    present = traits_in(terms)
    kept = _with_sure_markers(terms) if present & Is.ALIAS else terms
    if may_be_person and present & Is.PLACEHOLDER and not present & Is.UNMISTAKABLE:
        kept = [term for term in kept if not term.traits & Is.PLACEHOLDER]
    whole = _read_one(kept, ORGANISATION)
    if not whole.pieces:
        return [draft_of(as_they_stand(terms), ORGANISATION)]
    wholes = [whole]
    if kept[0].traits & Is.LEGAL_OR_WORD and whole.pieces[0].role & ROLE_MASK == Role.LEGAL:
        as_a_word = kept[0]._replace(traits=kept[0].traits & ~Is.LEGAL)
        wholes.append(_read_one([as_a_word, *kept[1:]], ORGANISATION))
    if not present & (BRACKETS | Is.SLASH | Is.ALIAS):
        return wholes
    drafts = {_substance(draft): draft for draft in wholes}
    for name in islice(filter(_count_telling, _names_within(kept)), MAX_PARSES):
        draft = _read_one(name, ORGANISATION | PARTIAL)
        drafts.setdefault(_substance(draft), draft)
    return list(drafts.values())


def _with_sure_markers(terms: Terms) -> Sequence[Term]:
    """A marker stands between two names. One that is a name too needs two terms before it."""
    return [
        term
        if 1 + bool(term.traits & Is.CONNECTOR_OR_NAME) <= at < len(terms) - 1
        else term._replace(traits=term.traits & ~Is.ALIAS)
        for at, term in enumerate(terms)
    ]


def _substance(draft: Draft) -> tuple[tuple[int, ...], ...]:
    """Two readings that differ only in legal forms are one name."""
    return tuple(piece.places for piece in draft.pieces if piece.role & ROLE_MASK != Role.LEGAL)


def is_unmistakable(terms: Terms, drafts: list[Draft]) -> bool:
    """Whether the cell has a legal form that no person's name or initials could be."""
    if not traits_in(terms) & Is.UNMISTAKABLE:
        return False
    legal = {piece.places for piece in drafts[0].pieces if piece.role & ROLE_MASK == Role.LEGAL}
    return any(term.traits & Is.UNMISTAKABLE and term.places in legal for term in terms)


def _count_telling(terms: Sequence[Term]) -> int:
    return sum(not term.traits & SAYS_LITTLE for term in terms)


def _names_within(terms: Sequence[Term]) -> Iterator[list[Term]]:
    """The text without its brackets, what they may name, and each side of a slash or dba."""
    outside: list[Term] = []
    inside: list[list[Term]] = []
    stretches = stretches_of(terms)
    for at, (stretch, opener) in enumerate(stretches):
        if opener != Is.OPENING:
            outside += stretch
        elif not _count_telling(stretch):
            outside += [Term((), Is.OPENING, 0), *stretch, Term((), Is.CLOSING, 0)]
        if opener == Is.QUOTE or (opener and _is_a_name(stretch, at == len(stretches) - 1)):
            inside.append(stretch)
    for stretch in (outside, *inside):
        for name in split_at(stretch, Is.ALIAS):
            first, *others = split_at(name, Is.SLASH) or [[]]
            yield first
            # One word after a longer name is a place or a remark: ACME BANK CORP /NEW/.
            least = min(_count_telling(first), _FEWEST_AFTER_A_SLASH)
            yield from (other for other in others if _count_telling(other) >= least)


def _is_a_name(bracketed: list[Term], is_last: bool) -> bool:
    """Most brackets hold a place, which must not match that of every other organisation."""
    first = bracketed[0]
    if len(bracketed) > 1:
        return bool(first.traits & Is.ALIAS) or _count_telling(bracketed) >= _FEWEST_IN_BRACKETS
    is_short = 0 < first.size < _SHORTEST_ACRONYM
    return (
        is_last
        and not is_short
        and bool(first.traits & Is.ABBREVIATED)
        and not first.traits & Is.REMARK
    )


def _read_one(terms: Sequence[Term], flags: int) -> Draft:
    words = [at for at, term in enumerate(terms) if not term.traits & _NOT_WORDS]
    while words and terms[words[-1]].traits & Is.AMPERSAND:
        words.pop()
    roles = _roles(terms, words)
    if roles and _INCIDENTAL.issuperset(roles):
        # They are the name itself, as in The Limited, Inc.
        roles[roles.index(Role.LEGAL) if Role.LEGAL in roles else -1] = Role.WORD
    titles = _count_titles(terms, words, roles)
    pieces = [Piece(terms[at].places, Role.TITLE) for at in words[:titles]]
    for at, role in zip(words[titles:], roles[titles:], strict=True):
        term = terms[at]
        if role == Role.WORD and term.traits & (Is.CAPITALS | Is.SPELLED):
            pieces.append(piece_of(term, role | CAPITALS))
        elif role != Role.WORD or len(term.places) == 1 or term.traits & Is.SYLLABIC:
            pieces.append(piece_of(term, role))
        else:
            pieces += as_they_stand([term])
    return draft_of(pieces, flags)


def _count_titles(terms: Sequence[Term], words: list[int], roles: list[Role]) -> int:
    """Those that open `Prof. Dr.-Ing. Reuter`. One alone is a word, as in Dr Pepper."""
    for count, (at, role) in enumerate(zip(words, roles, strict=True)):
        traits = terms[at].traits
        is_title = traits & Is.TITLE or (traits & Is.TITLE_IF_DOTTED and traits & Is.DOTTED)
        if role != Role.WORD or not is_title:
            return count if count >= _FEWEST_TITLES and role != Role.LEGAL else 0
    return 0


def _roles(terms: Sequence[Term], words: list[int]) -> list[Role]:
    """From the end, since a short form is a legal one only if the name ends with it."""
    traits = [term.traits for term in terms] + [0]
    roles = []
    last = True
    for at in reversed(words):
        last = last or bool(traits[at + 1] & _ENDS_A_NAME)
        role = Role.WORD
        if traits[at] & MAY_HAVE_A_ROLE:
            role = role_of(traits[at], traits[at - 1], traits[at + 1], at == words[0], last)
        roles.append(role)
        last = role == Role.LEGAL or (last and bool(traits[at] & Is.AND))
    return roles[::-1]


def role_of(traits: int, before: int, after: int, first: bool, last: bool) -> Role:
    if traits & Is.LEGAL and _is_legal(traits, before, after, first, last):
        return Role.LEGAL
    if traits & (Is.DIGITS | Is.NUMERAL) or (traits & Is.NUMERAL_IF_LAST and last and not first):
        return Role.NUMBER
    if traits & Is.LETTER:
        is_initial = first or last or traits & (Is.CAPITALS | Is.DOTTED) or not traits & Is.FILLER
        return Role.INITIAL if is_initial else Role.FILLER
    # At the end most fillers are names, as in Thanh Le.
    if traits & (Is.AMPERSAND | Is.ALIAS | Is.NEVER_A_NAME) or (traits & Is.FILLER and not last):
        return Role.FILLER
    return Role.WORD


def _is_legal(traits: int, before: int, after: int, first: bool, last: bool) -> bool:
    """Not in Co-op, nor in Corporation for Public Broadcasting, nor in Mt. Sinai."""
    if traits & Is.LEGAL_IN_BRACKETS and before & Is.OPENING and after & Is.CLOSING:
        return True
    if (traits | before) & Is.TIED and not traits & Is.UNMISTAKABLE and not after & Is.LEGAL:
        return False
    if first:
        is_mount = traits & Is.DOTTED and not traits & Is.TITLE_IF_DOTTED
        return bool(traits & Is.LEGAL_FIRST) and not is_mount and not after & Is.INSTITUTIONAL
    if last or traits & Is.SPELLED:
        return bool(traits & (Is.LEGAL_LAST | Is.LEGAL_INSIDE))
    is_sure = traits & Is.UNMISTAKABLE or not after & Is.INSTITUTIONAL
    return bool(traits & Is.LEGAL_INSIDE and is_sure)
