"""Takes one person's name apart: the words about them, and the two sides of its comma."""

from collections.abc import Sequence
from typing import Final, NamedTuple

from namecli.likeness.reading.grammar.pieces import Piece, traits_in
from namecli.likeness.reading.results import Role
from namecli.likeness.reading.terms import Term
from namecli.likeness.reading.traits import Is

FULL_NAME: Final = 2
"""With this many words a name can spare one that might be a title."""
LONGEST_INITIALS: Final = 3

_PARTICLES = Is.PARTICLE | Is.PARTICLE_OR_NAME
_SURELY_ABOUT = Is.TITLE | Is.TITLE_AFTER | Is.CREDENTIAL | Is.SUFFIX | Is.DIGITS
_PERHAPS_ABOUT = (
    Is.TITLE_OR_NAME | Is.TITLE_IF_DOTTED | Is.OFFICE | Is.CREDENTIAL_OR_NAME | Is.SUFFIX_OR_NAME
)
NOT_OF_THE_NAME: Final = _SURELY_ABOUT | Is.PUNCTUATION | Is.PLACEHOLDER
_ABBREVIATED = Is.CAPITALS | Is.CONSONANTS | Is.SPELLED


class Doubts:
    """Decides what can be read in two ways, so that the caller can come back for the other."""

    def __init__(self, refusals: int) -> None:
        self._refusals = refusals
        self.met = 0

    def accept(self) -> bool:
        self.met += 1
        return self.met > self._refusals


class Name(NamedTuple):
    front: list[Piece]
    """Titles."""
    given: list[Term]
    """All the words of the name, if the family name is not known."""
    family: list[Term]
    back: list[Piece]
    """Suffixes, credentials and years."""


def count_names(terms: Sequence[Term]) -> int:
    """The words that are surely of the name. `de la Vega` and `Ashby-Browne` are one each."""
    words = [term for term in terms if not term.traits & NOT_OF_THE_NAME]
    return sum(not term.traits & (_PARTICLES | Is.TIED) for term in words[:-1]) + bool(words)


def take_apart(terms: Sequence[Term], doubts: Doubts) -> Name:
    name = Name([], [], [], [])
    parts: list[list[Term]] = []
    inverted = False
    names = 0
    segments = _segments(_without_dates(terms))
    for at, (separator, segment) in enumerate(segments):
        is_only_tail = at == 1 == len(segments) - 1 and not traits_in(segments[0][1]) & Is.LETTER
        if names and _is_about(segment, names, doubts if is_only_tail else None):
            name.back.extend(piece for term in segment for piece in _about(term))
            continue
        inverted |= bool(names and len(parts) == 1 and separator & Is.COMMA)
        if names or not parts:
            parts.append(segment)
        else:
            parts[-1] += segment
        names += count_names(segment)

    tail = name.back[:]
    name.back.clear()
    family = parts.pop(0) if inverted else []
    given = [term for part in parts for term in part]
    name.family.extend(_strip(family, count_names(given), name, doubts, is_family=True))
    name.given.extend(_strip(given, count_names(name.family), name, doubts, is_family=False))
    name.back.extend(tail)
    return name


def _without_dates(terms: Sequence[Term]) -> list[Term]:
    """Leave out placeholders, and all of a date but its year."""
    kept: list[Term] = []
    for term in terms:
        if term.traits & Is.YEAR:
            _drop_day_and_month(kept)
        if not term.traits & Is.PLACEHOLDER:
            kept.append(term)
    return kept


def _drop_day_and_month(before: list[Term]) -> None:
    """May is a month only beside a day, and b. is `born` only after a name and a mark."""
    words = [
        at for at in range(max(0, len(before) - 3), len(before)) if before[at].traits != Is.COMMA
    ]
    if len(words) >= 2:
        pair = traits_in(before[at] for at in words[-2:])
        if pair & Is.MONTH and pair & Is.DIGITS and not pair & Is.YEAR:
            del before[words[-2] :]
    if len(before) > 1 and before[-1].traits & Is.DATE_WORD:
        is_name = before[-1].traits & (Is.LETTER | Is.CONNECTOR_OR_NAME)
        if (
            not is_name
            or (before[-2].traits & (Is.COMMA | Is.DASH)
            and count_names(before[:8]) > FULL_NAME)
        ):
            before.pop()


def _segments(terms: Sequence[Term]) -> list[tuple[int, list[Term]]]:
    """The stretches between commas and dashes, each with the mark before it."""
    segments: list[tuple[int, list[Term]]] = [(0, [])]
    for term in terms:
        if term.traits & (Is.COMMA | Is.DASH):
            segments.append((term.traits, []))
        elif not term.traits & Is.PUNCTUATION:
            segments[-1][1].append(term)
    return [segment for segment in segments if segment[1]]


def _is_about(segment: list[Term], names: int, doubts: Doubts | None) -> bool:
    """Whether what follows a comma describes the person, rather than holding their given names."""
    if all(term.traits & _SURELY_ABOUT for term in segment):
        return (
            names >= FULL_NAME
            or not _may_be_initials(segment[0])
            or bool(segment[0].traits & Is.SUFFIX)
        )
    if names < FULL_NAME:
        return False
    if segment[0].traits & Is.OFFICE and traits_in(segment[1:2]) & Is.INSTITUTIONAL:
        return True
    if segment[-1].traits & Is.OFFICE:
        return True
    previous = 0
    for term in segment:
        by_shape = term.traits & _ABBREVIATED and term.size
        is_tied_letter = (
            term.traits & Is.LETTER
            and (previous | term.traits) & Is.TIED
            and not traits_in(segment) == traits_in(t for t in segment if t.traits & Is.LETTER)
        )
        if not (
            term.traits & (_SURELY_ABOUT | _PERHAPS_ABOUT | Is.AND) or by_shape or is_tied_letter
        ):
            return False
        previous = term.traits
    # Garcia Lopez, M.A. may be a master of arts or Maria Antonia.
    return doubts is None or bool(traits_in(segment) & _SURELY_ABOUT) or doubts.accept()


def _may_be_initials(term: Term) -> bool:
    """Of a listed word: the JR of `Harlow JR`."""
    return bool(term.traits & Is.CAPITALS) and 0 < term.size <= LONGEST_INITIALS


def _about(term: Term) -> list[Piece]:
    if term.traits & Is.DIGITS:
        return [Piece(term.places, Role.YEAR if term.traits & Is.YEAR else Role.NUMBER)]
    if term.traits & (Is.SUFFIX | Is.SUFFIX_OR_NAME):
        return [Piece(term.places, Role.SUFFIX)]
    return _title(term)


def _title(term: Term) -> list[Piece]:
    if term.traits & (Is.CREDENTIAL | Is.CREDENTIAL_OR_NAME):
        return [Piece(term.places, Role.TITLE)]
    return [Piece((place,), Role.TITLE) for place in term.places]


def _strip(
    terms: list[Term], elsewhere: int, name: Name, doubts: Doubts, is_family: bool
) -> list[Term]:
    """Move what is about the person to the name's front or back, as long as a name remains."""
    if not traits_in(terms) & (_SURELY_ABOUT | _PERHAPS_ABOUT):
        return terms
    names = count_names(terms) + elsewhere
    start, stop = 0, len(terms)
    while start < stop and (stop - start > 1 or (elsewhere and not is_family)):
        term = terms[start]
        left = names - (not term.traits & (NOT_OF_THE_NAME | Is.TIED | _PARTICLES))
        if not _is_title(term, traits_in(terms[start + 1 : start + 2]), left, bool(name.front)):
            break
        name.front.extend(_title(term))
        names, start = left, start + 1
    behind: list[Piece] = []
    while stop - start > 1:
        term = terms[stop - 1]
        left = names - (not term.traits & NOT_OF_THE_NAME)
        if not _is_postfix(term, terms[stop - 2].traits, left, elsewhere > 0, doubts):
            break
        behind += reversed(_about(term))
        names, stop = left, stop - 1

    kept = []
    for at in range(start, stop):
        term = terms[at]
        is_inner = start < at < stop - 1 and not _may_be_initials(term)
        if term.traits & Is.DIGITS or (is_inner and term.traits & (Is.TITLE | Is.SUFFIX)):
            name.back.extend(_about(term))
        else:
            kept.append(term)
    name.back.extend(reversed(behind))
    return kept


def _is_title(term: Term, following: int, names_left: int, follows_title: bool) -> bool:
    traits = term.traits
    if traits & Is.TITLE or (traits & Is.TITLE_IF_DOTTED and traits & Is.DOTTED):
        return not (traits & Is.SPELLED and names_left < FULL_NAME and not traits & Is.NOT_LATIN)
    if not traits & (Is.TITLE_OR_NAME | Is.TITLE_IF_DOTTED):
        return False
    if following & Is.TITLE:
        return True
    if traits & Is.TIED:
        return bool(following & Is.TITLE_OR_NAME) and names_left > FULL_NAME
    return names_left >= FULL_NAME and bool(traits & Is.TITLE_OR_NAME or follows_title)


def _is_postfix(term: Term, before: int, names_left: int, inverted: bool, doubts: Doubts) -> bool:
    traits = term.traits
    if traits & _SURELY_ABOUT:
        return (
            names_left >= FULL_NAME
            or not _may_be_initials(term)
            or not traits & (Is.CONSONANTS | Is.CREDENTIAL)
        )
    if names_left < FULL_NAME or before & Is.TIED:
        return False
    if traits & Is.SUFFIX_OR_NAME:
        return not before & _PARTICLES and (
            not traits & Is.SHORT_NAME or bool(traits & Is.CAPITALS)
        )
    if traits & Is.CREDENTIAL_OR_NAME and traits & _ABBREVIATED:
        is_name = traits & Is.SHORT_NAME and not traits & Is.CONSONANTS
        return not is_name and doubts.accept()
    return False
