"""The grammar of organisations and vessels.

It marks legal forms, numbers and stop words, and finds the other names that a cell may hold in
brackets, after a slash or after an alias marker such as `dba`. Words are never reordered.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from namecli.name_model.parsing.grammar.splitting import BRACKETS, split_at, split_at_brackets
from namecli.name_model.parsing.grammar.templates import (
    Slot,
    Template,
    as_plain_words,
    slot_of,
    template_of,
)
from namecli.name_model.parsing.results import (
    CAPITALS,
    MAX_PARSES,
    ORGANISATION,
    PARTIAL,
    ROLE_MASK,
    Role,
)
from namecli.name_model.parsing.terms import Term, Terms, flags_in
from namecli.name_model.parsing.token_flags import Is

_FEWEST_AFTER_A_SLASH = 2
_FEWEST_IN_BRACKETS = 3
_SHORTEST_ACRONYM = 3
_FEWEST_TITLES = 2
UNINFORMATIVE = Is.PUNCTUATION | Is.LEGAL | Is.FILLER | Is.DIGITS | Is.LETTER
_NOT_WORDS = Is.PUNCTUATION & ~Is.AMPERSAND
_ENDS_A_NAME = _NOT_WORDS | Is.ALIAS
_INCIDENTAL = frozenset((Role.LEGAL, Role.FILLER))
MAY_HAVE_A_ROLE = UNINFORMATIVE | Is.ALIAS | Is.NUMERAL | Is.NUMERAL_IF_LAST


def parse_organisations(terms: Terms, may_be_person: bool) -> list[Template]:
    """The templates of the whole cell, followed by those of each separate name in it."""
    present = flags_in(terms)
    kept = _with_sure_markers(terms) if present & Is.ALIAS else terms
    if may_be_person and present & Is.PLACEHOLDER and not present & Is.UNMISTAKABLE:
        kept = [term for term in kept if not term.flags & Is.PLACEHOLDER]
    whole = _parse_one(kept, ORGANISATION)
    if not whole.slots:
        return [template_of(as_plain_words(terms), ORGANISATION)]
    wholes = [whole]
    if kept[0].flags & Is.LEGAL_OR_WORD and whole.slots[0].role & ROLE_MASK == Role.LEGAL:
        as_a_word = kept[0]._replace(flags=kept[0].flags & ~Is.LEGAL)
        wholes.append(_parse_one([as_a_word, *kept[1:]], ORGANISATION))
    if not present & (BRACKETS | Is.SLASH | Is.ALIAS):
        return wholes
    templates = {_without_legal_forms(template): template for template in wholes}
    for name in islice(filter(_count_informative, _names_within(kept)), MAX_PARSES):
        template = _parse_one(name, ORGANISATION | PARTIAL)
        templates.setdefault(_without_legal_forms(template), template)
    return list(templates.values())


def _with_sure_markers(terms: Terms) -> Sequence[Term]:
    """Clears `Is.ALIAS` on each alias marker that does not stand between two names.

    A marker that can also be a name, such as Aka, needs two terms before it.
    """
    return [
        term
        if 1 + bool(term.flags & Is.CONNECTOR_OR_NAME) <= at < len(terms) - 1
        else term._replace(flags=term.flags & ~Is.ALIAS)
        for at, term in enumerate(terms)
    ]


def _without_legal_forms(template: Template) -> tuple[tuple[int, ...], ...]:
    """A key for deduplication: two parses that differ only in legal forms are the same name."""
    return tuple(slot.positions for slot in template.slots if slot.role & ROLE_MASK != Role.LEGAL)


def is_unmistakable(terms: Terms, templates: list[Template]) -> bool:
    """Whether the cell has a legal form that no person's name or initials could be."""
    if not flags_in(terms) & Is.UNMISTAKABLE:
        return False
    legal = {slot.positions for slot in templates[0].slots if slot.role & ROLE_MASK == Role.LEGAL}
    return any(term.flags & Is.UNMISTAKABLE and term.positions in legal for term in terms)


def _count_informative(terms: Sequence[Term]) -> int:
    return sum(not term.flags & UNINFORMATIVE for term in terms)


def _names_within(terms: Sequence[Term]) -> Iterator[list[Term]]:
    """Yields the cell without its brackets, and each name that is in brackets or quotes.

    Each of these is further split at slashes and alias markers.
    """
    outside: list[Term] = []
    inside: list[list[Term]] = []
    sections = split_at_brackets(terms)
    for at, (section, opener) in enumerate(sections):
        if opener != Is.OPENING:
            outside += section
        elif not _count_informative(section):
            outside += [Term((), Is.OPENING, 0), *section, Term((), Is.CLOSING, 0)]
        if opener == Is.QUOTE or (opener and _is_a_name(section, at == len(sections) - 1)):
            inside.append(section)
    for section in (outside, *inside):
        for name in split_at(section, Is.ALIAS):
            first, *others = split_at(name, Is.SLASH) or [[]]
            yield first
            # A single word after a longer name is a place or a remark: ACME BANK CORP /NEW/.
            least = min(_count_informative(first), _FEWEST_AFTER_A_SLASH)
            yield from (other for other in others if _count_informative(other) >= least)


def _is_a_name(bracketed: list[Term], is_last: bool) -> bool:
    """Whether the text in brackets is another name of the organisation, such as its acronym.

    Most brackets hold a place. As a name of its own, that would match every organisation in that
    place.
    """
    first = bracketed[0]
    if len(bracketed) > 1:
        return bool(first.flags & Is.ALIAS) or _count_informative(bracketed) >= _FEWEST_IN_BRACKETS
    is_short = 0 < first.size < _SHORTEST_ACRONYM
    return (
        is_last
        and not is_short
        and bool(first.flags & Is.ABBREVIATED)
        and not first.flags & Is.REMARK
    )


def _parse_one(terms: Sequence[Term], parse_flags: int) -> Template:
    words = [at for at, term in enumerate(terms) if not term.flags & _NOT_WORDS]
    while words and terms[words[-1]].flags & Is.AMPERSAND:
        words.pop()
    roles = _roles(terms, words)
    if roles and _INCIDENTAL.issuperset(roles):
        # With only legal forms and stop words, one of them is the name: The Limited, Inc.
        roles[roles.index(Role.LEGAL) if Role.LEGAL in roles else -1] = Role.WORD
    titles = _count_titles(terms, words, roles)
    slots = [Slot(terms[at].positions, Role.TITLE) for at in words[:titles]]
    for at, role in zip(words[titles:], roles[titles:], strict=True):
        term = terms[at]
        if role == Role.WORD and term.flags & (Is.CAPITALS | Is.SPELLED):
            slots.append(slot_of(term, role | CAPITALS))
        elif role != Role.WORD or len(term.positions) == 1 or term.flags & Is.SYLLABIC:
            slots.append(slot_of(term, role))
        else:
            slots += as_plain_words([term])
    return template_of(slots, parse_flags)


def _count_titles(terms: Sequence[Term], words: list[int], roles: list[Role]) -> int:
    """The number of leading titles, as in `Prof. Dr.-Ing. Reuter`.

    A single title counts as an ordinary word, as in `Dr Pepper`.
    """
    for count, (at, role) in enumerate(zip(words, roles, strict=True)):
        flags = terms[at].flags
        is_title = flags & Is.TITLE or (flags & Is.TITLE_IF_DOTTED and flags & Is.DOTTED)
        if role != Role.WORD or not is_title:
            return count if count >= _FEWEST_TITLES and role != Role.LEGAL else 0
    return 0


def _roles(terms: Sequence[Term], words: list[int]) -> list[Role]:
    """The role of each word.

    It works from the end, because some short words are legal forms only at the end of a name.
    `last` says that the word ends a name, or that only legal forms follow it.
    """
    flags = [term.flags for term in terms] + [0]
    roles = []
    last = True
    for at in reversed(words):
        last = last or bool(flags[at + 1] & _ENDS_A_NAME)
        role = Role.WORD
        if flags[at] & MAY_HAVE_A_ROLE:
            role = role_of(flags[at], flags[at - 1], flags[at + 1], at == words[0], last)
        roles.append(role)
        last = role == Role.LEGAL or (last and bool(flags[at] & Is.AND))
    return roles[::-1]


def role_of(flags: int, before: int, after: int, first: bool, last: bool) -> Role:
    """The role of a term, given its flags, those of its neighbours, and where it stands."""
    if flags & Is.LEGAL and _is_legal(flags, before, after, first, last):
        return Role.LEGAL
    if flags & (Is.DIGITS | Is.NUMERAL) or (flags & Is.NUMERAL_IF_LAST and last and not first):
        return Role.NUMBER
    if flags & Is.LETTER:
        is_initial = first or last or flags & (Is.CAPITALS | Is.DOTTED) or not flags & Is.FILLER
        return Role.INITIAL if is_initial else Role.FILLER
    # At the end of a name, most stop words are names themselves, as in Thanh Le.
    if flags & (Is.AMPERSAND | Is.ALIAS | Is.NEVER_A_NAME) or (flags & Is.FILLER and not last):
        return Role.FILLER
    return Role.WORD


def _is_legal(flags: int, before: int, after: int, first: bool, last: bool) -> bool:
    """Whether a listed word is a legal form in this position.

    It is not in `Co-op`, in `Corporation for Public Broadcasting` or in `Mt. Sinai`.
    """
    if flags & Is.LEGAL_IN_BRACKETS and before & Is.OPENING and after & Is.CLOSING:
        return True
    if (flags | before) & Is.TIED and not flags & Is.UNMISTAKABLE and not after & Is.LEGAL:
        return False
    if first:
        is_mount = flags & Is.DOTTED and not flags & Is.TITLE_IF_DOTTED
        return bool(flags & Is.LEGAL_FIRST) and not is_mount and not after & Is.INSTITUTIONAL
    if last or flags & Is.SPELLED:
        return bool(flags & (Is.LEGAL_LAST | Is.LEGAL_INSIDE))
    is_sure = flags & Is.UNMISTAKABLE or not after & Is.INSTITUTIONAL
    return bool(flags & Is.LEGAL_INSIDE and is_sure)
