"""Finds the names in a cell about people: aliases, birth names, nicknames and couples."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice

from namecli.name_model.parsing.grammar.brackets import BRACKETS, stretches_of
from namecli.name_model.parsing.grammar.couples import share_surname, split_couple, surname_start
from namecli.name_model.parsing.grammar.name_roles import arrange
from namecli.name_model.parsing.grammar.person import (
    FULL_NAME,
    NOT_OF_THE_NAME,
    Doubts,
    Name,
    count_names,
    take_apart,
)
from namecli.name_model.parsing.grammar.pieces import Draft, Piece, draft_of, traits_in
from namecli.name_model.parsing.results import MAX_PARSES, PARTIAL, PERSON
from namecli.name_model.parsing.terms import Term, Terms
from namecli.name_model.parsing.token_flags import Is

_MOST_REFUSALS = 2
_REACH = 6
"""How many terms on each side of a marker are searched for a full name."""
MARKERS = Is.ALIAS | Is.BIRTH_NAME
_SEVERAL = BRACKETS | MARKERS | Is.AND | Is.SLASH | Is.NOT_LATIN
_DESCRIBES = NOT_OF_THE_NAME | Is.OFFICE | Is.CREDENTIAL_OR_NAME | Is.TITLE_IF_DOTTED
_PAUSE = Term((), Is.DASH, 0)


def read_people(terms: Terms) -> list[Draft]:
    """The likeliest readings first. There may be none, or one more than a cell can hold."""
    present = traits_in(terms)
    drafts: dict[tuple[Piece, ...], Draft] = {}
    for refusals in range(_MOST_REFUSALS + 1):
        doubts = Doubts(refusals)
        found = _names(terms, doubts) if present & _SEVERAL else [take_apart(terms, doubts)]
        names = [name for name in islice(found, MAX_PARSES + 1) if name.given or name.family]
        flags = PERSON | PARTIAL if len(names) > 1 else PERSON
        for name in names:
            for pieces in arrange(name, doubts, bool(present & Is.INTERPUNCT)):
                draft = draft_of(pieces, flags)
                drafts.setdefault(draft.pieces, draft)
        if doubts.met <= refusals:
            break
    return list(drafts.values())


def _names(terms: Terms, doubts: Doubts) -> Iterator[Name]:
    present = traits_in(terms)
    main, others = _without_brackets(terms) if present & BRACKETS else (list(terms), [])
    if present & MARKERS:
        (_, main), *aliases = _split_at_markers(main, doubts)
        others = aliases + others
    parts = split_couple(main, doubts)
    if len(parts) > 1:
        shared = share_surname([take_apart(part, doubts) for part in parts])
        people = list(islice(shared, MAX_PARSES + 1))
    else:
        halves = _split_by_script(parts[0]) if present & Is.NOT_LATIN else parts
        people = [take_apart(half, doubts) for half in halves]
    yield from people
    for marker, other in others:
        for inner_marker, part in _split_at_markers(other, doubts):
            yield from _other_names(people[0], inner_marker or marker, take_apart(part, doubts))


def _without_brackets(terms: Terms) -> tuple[list[Term], list[tuple[int, list[Term]]]]:
    """The cell without the names in brackets or quotes, and each of those with its marker.

    The marker is `Is.QUOTE` for what stands where a nickname does, and else `Is.OPENING`.
    """
    stretches = stretches_of(terms)
    named = [at for at, each in enumerate(stretches) if not each.opener and count_names(each.terms)]
    outside: list[Term] = []
    others = []
    for at, (stretch, opener) in enumerate(stretches):
        is_date = traits_in(stretch) & Is.YEAR and count_names(stretch) <= FULL_NAME
        if not opener or not named:
            outside += stretch
        elif is_date or all(term.traits & _DESCRIBES and _is_not_a_name(term) for term in stretch):
            outside += [_PAUSE, *stretch] if at > named[0] else stretch
            outside += [_PAUSE] if named[0] < at < named[-1] else []
        elif stretch[0].traits & MARKERS and len(stretch) > 1:
            others.append((stretch[0].traits & MARKERS, stretch[1:]))
        else:
            others.append((Is.QUOTE if at < named[-1] else opener, stretch))
    return outside, others


def _is_not_a_name(term: Term) -> bool:
    """(Ed) is a nickname, though ED is a credential."""
    signs = Is.CAPITALS | Is.SPELLED | Is.DOTTED | Is.CONSONANTS
    return bool(term.traits & (NOT_OF_THE_NAME | Is.OFFICE | signs))


def _split_at_markers(terms: Sequence[Term], doubts: Doubts) -> list[tuple[int, list[Term]]]:
    """Each name with the marker before it."""
    parts: list[tuple[int, list[Term]]] = [(0, [])]
    for at, term in enumerate(terms):
        if not term.traits & MARKERS or not _is_marker(terms, at, doubts):
            parts[-1][1].append(term)
        elif parts[-1][1]:
            parts.append((term.traits & MARKERS, []))
    return parts


def _is_marker(terms: Sequence[Term], at: int, doubts: Doubts) -> bool:
    """Aka, Alias and Nee are names too, unless a full name is beside them."""
    before, after = terms[max(at - _REACH, 0) : at], terms[at + 1 : at + 1 + _REACH]
    if not after or after[0].traits & (Is.DIGITS | Is.COMMA):
        return False
    if not terms[at].traits & Is.CONNECTOR_OR_NAME:
        return True
    if not before or (terms[at].traits | before[-1].traits) & Is.TIED:
        return False
    return count_names(before) >= FULL_NAME or (count_names(after) >= FULL_NAME and doubts.accept())


def _split_by_script(terms: list[Term]) -> list[list[Term]]:
    """The two halves, if the cell gives a name both in its own script and in Latin letters."""
    words = [term for term in terms if not term.traits & Is.PUNCTUATION]
    halves = [list(run) for _, run in groupby(words, lambda term: term.traits & Is.NOT_LATIN)]
    if len(halves) != 2 or not all(map(_is_whole, halves)):
        return [terms]
    cut = terms.index(halves[1][0])
    return [terms[:cut], terms[cut:]]


def _is_whole(terms: list[Term]) -> bool:
    spelled_out = [term for term in terms if not term.traits & (Is.LETTER | Is.SPELLED)]
    return count_names(spelled_out) >= FULL_NAME or bool(traits_in(terms) & Is.SYLLABIC)


def _other_names(main: Name, marker: int, other: Name) -> Iterator[Name]:
    """A further name may stand for the given names, for the surname or for the whole."""
    words, own = other.given, main.given + main.family
    in_another_script = (traits_in(words) ^ traits_in(own)) & Is.NOT_LATIN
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
    comes_last = own[-1].places < words[0].places and not main.family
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
