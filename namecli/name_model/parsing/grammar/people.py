"""The grammar of people. Finds each name in a cell: aliases, birth names, nicknames and couples.

A *marker* is a word that introduces another name of the same person, such as `aka` or `née`.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice

from namecli.name_model.parsing.grammar.couples import share_surname, split_couple, surname_start
from namecli.name_model.parsing.grammar.name_parts import (
    FULL_NAME,
    NOT_A_NAME_WORD,
    Ambiguities,
    Name,
    count_names,
    split_name,
)
from namecli.name_model.parsing.grammar.name_roles import assign_roles
from namecli.name_model.parsing.grammar.splitting import BRACKETS, split_at_brackets
from namecli.name_model.parsing.grammar.templates import Slot, Template, template_of
from namecli.name_model.parsing.results import MAX_PARSES, PARTIAL, PERSON
from namecli.name_model.parsing.terms import Term, Terms, flags_in
from namecli.name_model.parsing.token_flags import Is

_MAX_FLIPPED = 2
_MARKER_WINDOW = 6
"""How many terms on each side of a marker are searched for a full name."""
MARKERS = Is.ALIAS | Is.BIRTH_NAME
_MAY_HOLD_SEVERAL = BRACKETS | MARKERS | Is.AND | Is.SLASH | Is.NOT_LATIN
_MAY_BE_REMARK = NOT_A_NAME_WORD | Is.OFFICE | Is.CREDENTIAL_OR_NAME | Is.TITLE_IF_DOTTED
_SEPARATOR = Term((), Is.DASH, 0)


def parse_people(terms: Terms) -> list[Template]:
    """The templates as a person, likeliest first. There may be none, or more than MAX_PARSES."""
    present = flags_in(terms)
    templates: dict[tuple[Slot, ...], Template] = {}
    for flipped in range(_MAX_FLIPPED + 1):
        ambiguities = Ambiguities(flipped)
        found = (
            _names(terms, ambiguities)
            if present & _MAY_HOLD_SEVERAL
            else [split_name(terms, ambiguities)]
        )
        names = [name for name in islice(found, MAX_PARSES + 1) if name.given or name.family]
        parse_flags = PERSON | PARTIAL if len(names) > 1 else PERSON
        for name in names:
            for slots in assign_roles(name, ambiguities, bool(present & Is.INTERPUNCT)):
                template = template_of(slots, parse_flags)
                templates.setdefault(template.slots, template)
        if ambiguities.count <= flipped:
            break
    return list(templates.values())


def _names(terms: Terms, ambiguities: Ambiguities) -> Iterator[Name]:
    """Yields the main name, or each person of a couple, and then the other names of the first."""
    present = flags_in(terms)
    main, others = _without_brackets(terms) if present & BRACKETS else (list(terms), [])
    if present & MARKERS:
        (_, main), *aliases = _split_at_markers(main, ambiguities)
        others = aliases + others
    parts = split_couple(main, ambiguities)
    if len(parts) > 1:
        shared = share_surname([split_name(part, ambiguities) for part in parts])
        people = list(islice(shared, MAX_PARSES + 1))
    else:
        halves = _split_by_script(parts[0]) if present & Is.NOT_LATIN else parts
        people = [split_name(half, ambiguities) for half in halves]
    yield from people
    for marker, other in others:
        for inner_marker, part in _split_at_markers(other, ambiguities):
            yield from _other_names(
                people[0], inner_marker or marker, split_name(part, ambiguities)
            )


def _without_brackets(terms: Terms) -> tuple[list[Term], list[tuple[int, list[Term]]]]:
    """The terms outside brackets and quotes, and each name inside them with its marker.

    A name that has no marker word gets `Is.QUOTE` if it is in quotes or in the middle of the main
    name, where nicknames stand, and otherwise `Is.OPENING`. Bracketed dates and descriptors are no
    names, and stay with the terms outside.
    """
    sections = split_at_brackets(terms)
    named = [at for at, each in enumerate(sections) if not each.opener and count_names(each.terms)]
    outside: list[Term] = []
    others = []
    for at, (section, opener) in enumerate(sections):
        is_date = flags_in(section) & Is.YEAR and count_names(section) <= FULL_NAME
        if not opener or not named:
            outside += section
        elif is_date or all(
            term.flags & _MAY_BE_REMARK and _is_not_a_name(term) for term in section
        ):
            outside += [_SEPARATOR, *section] if at > named[0] else section
            outside += [_SEPARATOR] if named[0] < at < named[-1] else []
        elif section[0].flags & MARKERS and len(section) > 1:
            others.append((section[0].flags & MARKERS, section[1:]))
        else:
            others.append((Is.QUOTE if at < named[-1] else opener, section))
    return outside, others


def _is_not_a_name(term: Term) -> bool:
    """Whether a listed word in brackets is surely a descriptor. (ED) is, but (Ed) is a nickname."""
    signs = Is.CAPITALS | Is.SPELLED | Is.DOTTED | Is.CONSONANTS
    return bool(term.flags & (NOT_A_NAME_WORD | Is.OFFICE | signs))


def _split_at_markers(
    terms: Sequence[Term], ambiguities: Ambiguities
) -> list[tuple[int, list[Term]]]:
    """Each name, with the flags of the marker before it. The first has 0."""
    parts: list[tuple[int, list[Term]]] = [(0, [])]
    for at, term in enumerate(terms):
        if not term.flags & MARKERS or not _is_marker(terms, at, ambiguities):
            parts[-1][1].append(term)
        elif parts[-1][1]:
            parts.append((term.flags & MARKERS, []))
    return parts


def _is_marker(terms: Sequence[Term], at: int, ambiguities: Ambiguities) -> bool:
    """Whether the term is a marker here. Aka, Alias and Nee are only so beside a full name."""
    before, after = terms[max(at - _MARKER_WINDOW, 0) : at], terms[at + 1 : at + 1 + _MARKER_WINDOW]
    if not after or after[0].flags & (Is.DIGITS | Is.COMMA):
        return False
    if not terms[at].flags & Is.CONNECTOR_OR_NAME:
        return True
    if not before or (terms[at].flags | before[-1].flags) & Is.TIED:
        return False
    return count_names(before) >= FULL_NAME or (
        count_names(after) >= FULL_NAME and ambiguities.choose_default()
    )


def _split_by_script(terms: list[Term]) -> list[list[Term]]:
    """The two halves, if the cell gives a name both in its own script and in Latin letters."""
    words = [term for term in terms if not term.flags & Is.PUNCTUATION]
    halves = [list(run) for _, run in groupby(words, lambda term: term.flags & Is.NOT_LATIN)]
    if len(halves) != 2 or not all(map(_is_whole, halves)):
        return [terms]
    cut = terms.index(halves[1][0])
    return [terms[:cut], terms[cut:]]


def _is_whole(terms: list[Term]) -> bool:
    spelled_out = [term for term in terms if not term.flags & (Is.LETTER | Is.SPELLED)]
    return count_names(spelled_out) >= FULL_NAME or bool(flags_in(terms) & Is.SYLLABIC)


def _other_names(main: Name, marker: int, other: Name) -> Iterator[Name]:
    """Yields the full names that an alias, nickname or birth name may stand for.

    It may replace the given names of the main name, its surname, or all of it.
    """
    words, own = other.given, main.given + main.family
    in_another_script = (flags_in(words) ^ flags_in(own)) & Is.NOT_LATIN
    if not words or not own or other.family or in_another_script:
        yield other
        return
    is_short = count_names(words) < FULL_NAME
    if len(own) == 1:
        is_half = is_short and not marker & Is.ALIAS
        yield main._replace(given=sorted(own + words), family=[]) if is_half else other
        return

    if main.family:
        as_given, as_surname = main._replace(given=words), main._replace(family=words)
    else:
        cut = surname_start(own)
        as_given = main._replace(given=words + own[cut:])
        as_surname = main._replace(given=own[:cut] + words)
    comes_last = own[-1].positions < words[0].positions and not main.family
    if marker & Is.BIRTH_NAME:
        yield as_surname if is_short else other
    elif marker & Is.ALIAS:
        yield from (as_given, other) if is_short else (other,)
    elif not comes_last:
        yield as_given
    elif marker & Is.QUOTE:
        yield from (as_given,) if is_short else (as_given, other)
    else:
        yield from (as_given, as_surname) if is_short else (other,)
