"""Finds the names in a cell about people: aliases, birth names, nicknames and couples."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice

from namecli.likeness.reading.grammar.brackets import BRACKETS, stretches_of
from namecli.likeness.reading.grammar.couples import share_surname, split_couple, surname_start
from namecli.likeness.reading.grammar.name_roles import arrange
from namecli.likeness.reading.grammar.person import (
    FULL_NAME,
    NOT_OF_THE_NAME,
    Doubts,
    Name,
    count_names,
    take_apart,
)
from namecli.likeness.reading.grammar.pieces import Draft, Piece, draft_of, traits_in
from namecli.likeness.reading.results import MOST_READINGS, PARTIAL, PERSON
from namecli.likeness.reading.terms import Term, Terms
from namecli.likeness.reading.traits import Is

_MOST_REFUSALS = 2
_MARKERS = Is.ALIAS | Is.BIRTH_NAME
_SEVERAL = BRACKETS | _MARKERS | Is.AND | Is.SLASH | Is.NOT_LATIN
_SYLLABIC = Is.HAN | Is.KANA | Is.HANGUL
_DESCRIBES = NOT_OF_THE_NAME | Is.OFFICE | Is.CREDENTIAL_OR_NAME | Is.TITLE_IF_DOTTED
_PAUSE = Term((), Is.DASH, 0)


def read_people(terms: Terms) -> list[Draft]:
    """The likeliest readings first. There may be none, or one more than a cell can hold."""
    present = traits_in(terms)
    drafts: dict[tuple[Piece, ...], Draft] = {}
    for refusals in range(_MOST_REFUSALS + 1):
        doubts = Doubts(refusals)
        found = _names(terms, doubts) if present & _SEVERAL else [take_apart(terms, doubts)]
        names = [name for name in islice(found, MOST_READINGS + 1) if name.given or name.family]
        flags = PERSON | PARTIAL if len(names) > 1 else PERSON
        for name in names:
            for pieces in arrange(name, doubts, bool(present & Is.INTERPUNCT)):
                draft = draft_of(pieces, flags)
                drafts.setdefault(draft.pieces, draft)
        if doubts.met <= refusals:
            break
    return list(drafts.values())


def _names(terms: Terms, doubts: Doubts) -> Iterator[Name]:
    outside, others = _without_brackets(terms)
    (_, main), *aliases = _split_at_markers(outside, doubts)
    couple = [take_apart(part, doubts) for part in split_couple(main)]
    if len(couple) == 1:
        couple = [take_apart(part, doubts) for part in _split_by_script(main)] or couple
    else:
        couple = list(islice(share_surname(couple), MOST_READINGS + 1))
    yield from couple
    for marker, other in aliases + others:
        for inner_marker, part in _split_at_markers(other, doubts):
            yield from _other_names(couple[0], inner_marker or marker, take_apart(part, doubts))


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
        elif stretch[0].traits & _MARKERS and len(stretch) > 1:
            others.append((stretch[0].traits & _MARKERS, stretch[1:]))
        else:
            others.append((Is.QUOTE if at < named[-1] else opener, stretch))
    return outside, others


def _is_not_a_name(term: Term) -> bool:
    """(Ed) is a nickname, though ED is a credential."""
    signs = Is.CAPITALS | Is.SPELLED | Is.DOTTED | Is.CONSONANTS
    return bool(term.traits & (NOT_OF_THE_NAME | Is.OFFICE | signs))


def _split_at_markers(terms: Sequence[Term], doubts: Doubts) -> list[tuple[int, list[Term]]]:
    """Each name with the marker before it. Aka and Nee are surnames too."""
    parts: list[tuple[int, list[Term]]] = [(0, [])]
    for at, term in enumerate(terms):
        part = parts[-1][1]
        following = traits_in(terms[at + 1 : at + 2])
        is_marker = term.traits & _MARKERS and at + 1 < len(terms) and not following & Is.DIGITS
        if is_marker and term.traits & Is.CONNECTOR_OR_NAME:
            is_marker = (
                bool(part)
                and not (term.traits | part[-1].traits) & Is.TIED
                and not following & Is.COMMA
                and (count_names(part[-8:]) >= FULL_NAME or doubts.accept())
            )
        if not is_marker:
            part.append(term)
        elif part:
            parts.append((term.traits & _MARKERS, []))
    return parts


def _split_by_script(terms: list[Term]) -> list[list[Term]]:
    """The two halves of a cell that gives a name in its own script and in Latin letters."""
    words = [term for term in terms if not term.traits & Is.PUNCTUATION]
    halves = [list(run) for _, run in groupby(words, lambda term: term.traits & Is.NOT_LATIN)]
    if len(halves) != 2 or not all(map(_is_whole, halves)):
        return []
    cut = terms.index(halves[1][0])
    return [terms[:cut], terms[cut:]]


def _is_whole(terms: list[Term]) -> bool:
    spelled_out = [term for term in terms if not term.traits & (Is.LETTER | Is.SPELLED)]
    return count_names(spelled_out) >= FULL_NAME or bool(traits_in(terms) & _SYLLABIC)


def _other_names(main: Name, marker: int, other: Name) -> Iterator[Name]:
    """What a further name stands for: the given names, the surname or the whole."""
    words = other.given + other.family
    own = main.given + main.family
    cut = len(main.given) if main.family else surname_start(main.given)
    given, surname = own[:cut], own[cut:]
    other_script = (traits_in(words) ^ traits_in(own)) & Is.NOT_LATIN
    is_short = count_names(words) < FULL_NAME
    if not words or not own or other_script or other.family:
        yield other
    elif marker & Is.BIRTH_NAME and is_short:
        yield (
            main._replace(given=given, family=words)
            if main.family
            else main._replace(given=given + words)
        )
    elif marker & Is.QUOTE or is_short or (marker & Is.OPENING and main.family):
        yield main._replace(given=words if main.family else words + surname)
        if marker & Is.ALIAS or (
            not is_short and own[-1].places < words[0].places and not main.family
        ):
            yield other
    else:
        yield other
