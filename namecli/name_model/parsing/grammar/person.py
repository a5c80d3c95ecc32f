"""Takes one person's name apart: the words about them, and the two sides of its comma."""

from collections.abc import Sequence
from typing import Final, NamedTuple

from namecli.name_model.parsing.describing import LONGEST_INITIALS
from namecli.name_model.parsing.grammar.dates import without_days
from namecli.name_model.parsing.grammar.pieces import Piece, traits_in
from namecli.name_model.parsing.results import Role
from namecli.name_model.parsing.terms import Term
from namecli.name_model.parsing.token_flags import Is

FULL_NAME: Final = 2
"""With this many words a name can spare one that might be a title."""

_CREDENTIALS = Is.CREDENTIAL | Is.CREDENTIAL_OR_NAME
_SURELY_ABOUT = Is.TITLE | Is.TITLE_AFTER | Is.CREDENTIAL | Is.SUFFIX | Is.DIGITS
PERHAPS_ABOUT = Is.ANY_TITLE | Is.OFFICE | Is.CREDENTIAL_OR_NAME | Is.SUFFIX_OR_NAME
NOT_OF_THE_NAME: Final = _SURELY_ABOUT | Is.PUNCTUATION | Is.PLACEHOLDER
LEADS_ON = Is.ANY_PARTICLE | Is.TIED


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
    count = leads_on = 0
    for _, traits, _ in terms:
        if not traits & NOT_OF_THE_NAME:
            count += not leads_on
            leads_on = traits & LEADS_ON
    return count


def take_apart(terms: Sequence[Term], doubts: Doubts) -> Name:
    present = traits_in(terms)
    if not present & (NOT_OF_THE_NAME | PERHAPS_ABOUT):
        return Name([], list(terms), [], [])
    given, family, tail = _sort_segments(
        _segments(without_days(terms) if present & Is.YEAR else terms), doubts
    )
    name = Name([], [], [], [])
    name.family.extend(_strip(family, count_names(given), name, doubts, may_vanish=False))
    name.given.extend(_strip(given, count_names(name.family), name, doubts, bool(family)))
    name.back.extend(piece for term in tail for piece in _about(term))
    return name


def _segments(terms: Sequence[Term]) -> list[tuple[int, list[Term]]]:
    """The stretches between commas and dashes, each with the mark before it."""
    segments: list[tuple[int, list[Term]]] = [(0, [])]
    for term in terms:
        if term.traits & (Is.COMMA | Is.DASH):
            segments.append((term.traits, []))
        elif not term.traits & (Is.PUNCTUATION | Is.PLACEHOLDER):
            segments[-1][1].append(term)
    return [segment for segment in segments if segment[1]]


def _sort_segments(
    segments: list[tuple[int, list[Term]]], doubts: Doubts
) -> tuple[list[Term], list[Term], list[Term]]:
    """The given names, the family name, and what is said about the person after a comma."""
    if len(segments) < 2:
        return segments[0][1] if segments else [], [], []
    given, family, tail = segments[0][1], list[Term](), list[Term]()
    names = count_names(given)
    if not names and given[0].traits & Is.TITLE and len(given) == 1 and doubts.accept():
        names = 1  # Doctor and Signore are surnames too
    # After one segment without initials, the only other may well hold the given names.
    may_be_given = len(segments) == 2 and not traits_in(given) & Is.LETTER
    for mark, segment in segments[1:]:
        if names and _is_about(segment, names, doubts if may_be_given else None):
            tail += segment
            continue
        if names and not family and mark & Is.COMMA:
            given, family = [], given
        given += segment
        names += count_names(segment)
    return given, family, tail


def _is_about(segment: list[Term], names: int, doubts: Doubts | None) -> bool:
    """Whether what follows a comma describes the person, rather than holding their given names."""
    first, last = segment[0], segment[-1]
    if all(term.traits & _SURELY_ABOUT for term in segment):
        if names >= FULL_NAME:
            return True
        if _may_be_initials(first) and not first.traits & Is.SUFFIX:
            return False
        # Smith, JR and Khan, Rabbi
        is_sure = _is_stray(first) or not first.traits & (Is.TITLE | Is.SUFFIX)
        return is_sure or doubts is None or doubts.accept()
    if names < FULL_NAME:
        return False
    if last.traits & Is.OFFICE or (
        first.traits & Is.OFFICE and traits_in(segment) & Is.INSTITUTIONAL
    ):
        return True
    words = [term for term in segment if not term.traits & Is.LETTER]
    if not words or (len(words) < len(segment) and not traits_in(segment) & Is.TIED):
        return False
    if not all(map(_may_describe, words)):
        return False
    # Garcia Lopez, M.A. may be a master of arts or Maria Antonia.
    return doubts is None or bool(traits_in(segment) & _SURELY_ABOUT) or doubts.accept()


def _may_describe(term: Term) -> bool:
    """By the lists, or by the shape of a credential."""
    is_listed = term.traits & (_SURELY_ABOUT | PERHAPS_ABOUT | Is.AND)
    return bool(is_listed or (term.traits & Is.ABBREVIATED and term.size))


def _may_be_initials(term: Term) -> bool:
    """Of a listed word: the JR of `Harlow JR`, but not the II of `Harlow II`."""
    is_short = term.traits & Is.CAPITALS and 0 < term.size <= LONGEST_INITIALS
    return bool(is_short and term.traits & (Is.CONSONANTS | Is.CREDENTIAL))


def _about(term: Term) -> list[Piece]:
    if term.traits & Is.DIGITS:
        return [Piece(term.places, Role.YEAR if term.traits & Is.YEAR else Role.NUMBER)]
    if term.traits & (Is.SUFFIX | Is.SUFFIX_OR_NAME):
        return [Piece(term.places, Role.SUFFIX)]
    return _title(term)


def _title(term: Term) -> list[Piece]:
    """Ph. D. is one word, and His Excellency two."""
    if term.traits & _CREDENTIALS:
        return [Piece(term.places, Role.TITLE)]
    return [Piece((place,), Role.TITLE) for place in term.places]


def _strip(
    terms: list[Term], elsewhere: int, name: Name, doubts: Doubts, may_vanish: bool
) -> list[Term]:
    """Move what is about the person to the name's front or back, as long as a name remains."""
    if not traits_in(terms) & (_SURELY_ABOUT | PERHAPS_ABOUT):
        return terms
    names = count_names(terms) + elsewhere
    start, stop = 0, len(terms)
    while stop - start > 1 or (start < stop and may_vanish and _is_stray(terms[start])):
        term = terms[start]
        left = names - (not term.traits & (NOT_OF_THE_NAME | LEADS_ON))
        following = traits_in(terms[start + 1 : start + 2])
        if not _is_title(term, following, left, follows_title=start > 0, doubts=doubts):
            break
        name.front.extend(_title(term))
        names, start = left, start + 1

    behind: list[Piece] = []
    while stop - start > 1:
        term = terms[stop - 1]
        left = names - (not term.traits & NOT_OF_THE_NAME)
        is_sure = traits_in(terms[stop : stop + 1]) & _CREDENTIALS
        if not _is_postfix(term, terms[stop - 2].traits, left, None if is_sure else doubts):
            break
        behind += reversed(_about(term))
        names, stop = left, stop - 1

    kept = []
    for at, term in enumerate(terms[start:stop], start):
        if term.traits & Is.DIGITS or (start < at < stop - 1 and _is_stray(term)):
            name.back.extend(_about(term))
        else:
            kept.append(term)
    name.back.extend(reversed(behind))
    return kept


def _is_title(
    term: Term, following: int, names_left: int, follows_title: bool, doubts: Doubts
) -> bool:
    traits = term.traits
    if traits & Is.TITLE or (traits & Is.TITLE_IF_DOTTED and traits & Is.DOTTED):
        if names_left < FULL_NAME and (traits & Is.SPELLED or _may_be_initials(term)):
            return doubts.accept()  # H.E. Bates, MS Dhoni
        return True
    if not traits & Is.ANY_TITLE:
        return False
    if following & Is.TITLE:
        return True
    if traits & Is.TIED:
        return bool(following & Is.TITLE_OR_NAME) and names_left > FULL_NAME
    return names_left >= FULL_NAME and bool(traits & Is.TITLE_OR_NAME or follows_title)


def _is_postfix(term: Term, before: int, names_left: int, doubts: Doubts | None) -> bool:
    traits = term.traits
    if traits & Is.KANA and not before & Is.HAN:
        return False  # the chan of Jackie Chan
    if traits & (Is.TITLE_AFTER | Is.CREDENTIAL | Is.SUFFIX | Is.DIGITS) or _is_stray(term):
        return names_left >= FULL_NAME or not _may_be_initials(term)
    if names_left < FULL_NAME or before & Is.TIED:
        return False
    is_marked = traits & Is.ABBREVIATED or not traits & Is.SHORT_NAME
    if traits & Is.SUFFIX_OR_NAME:
        return bool(is_marked) and not before & Is.ANY_PARTICLE
    if traits & Is.CREDENTIAL_OR_NAME or (traits & Is.TITLE and _may_be_initials(term)):
        return bool(is_marked) and (doubts is None or doubts.accept())
    return False


def _is_stray(term: Term) -> bool:
    """Whether it is no name even out of its place, as Jr and Dr are, and Rabbi is not."""
    is_title = term.traits & Is.TITLE and term.traits & Is.CONSONANTS
    return bool(is_title or term.traits & Is.SUFFIX) and not _may_be_initials(term)
