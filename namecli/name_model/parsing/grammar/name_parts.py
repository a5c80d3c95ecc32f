"""Splits one person's name into given names, family name and descriptors.

A *descriptor* is a word that describes the person and is not part of the name: a title, credential,
job title, generational suffix or number. The family name is known here only if a comma marks it.
"""

from collections.abc import Sequence
from typing import Final, NamedTuple

from namecli.name_model.parsing.grammar.templates import Slot
from namecli.name_model.parsing.results import Role
from namecli.name_model.parsing.tagger import LONGEST_INITIALS
from namecli.name_model.parsing.terms import Term, flags_in
from namecli.name_model.parsing.token_flags import Is

FULL_NAME: Final = 2
"""The number of words in a full name. A doubtful word is a descriptor only if so many remain."""

_CREDENTIALS = Is.CREDENTIAL | Is.CREDENTIAL_OR_NAME
_DESCRIPTOR = Is.TITLE | Is.TITLE_AFTER | Is.CREDENTIAL | Is.SUFFIX | Is.DIGITS
POSSIBLE_DESCRIPTOR = Is.ANY_TITLE | Is.OFFICE | Is.CREDENTIAL_OR_NAME | Is.SUFFIX_OR_NAME
NOT_A_NAME_WORD: Final = _DESCRIPTOR | Is.PUNCTUATION | Is.PLACEHOLDER
_JOINS_NEXT = Is.ANY_PARTICLE | Is.TIED
_NAME_AND_MARK = 3
"""Two words and a comma. With fewer before it, the B. of `Smith, B. 1950` is an initial."""


class Ambiguities:
    """Settles the ambiguous choices of one pass over a cell, and counts them.

    The grammar calls `choose_default` wherever a word can be parsed in two ways. The first
    `flipped` calls return False and the rest True. `parse_people` makes a pass with none flipped,
    and further passes with more flipped for the alternative parses.
    """

    def __init__(self, flipped: int) -> None:
        self._flipped = flipped
        self.count = 0

    def choose_default(self) -> bool:
        self.count += 1
        return self.count > self._flipped


class Name(NamedTuple):
    front: list[Slot]
    """The titles before the name."""
    given: list[Term]
    """The given names, or all the words of the name if the family name is not known."""
    family: list[Term]
    back: list[Slot]
    """The suffixes, credentials and years after the name."""


def count_names(terms: Sequence[Term]) -> int:
    """Counts the name words. `de la Vega` and `Ashby-Browne` count as one each."""
    count = joins_next = 0
    for _, flags, _ in terms:
        if not flags & NOT_A_NAME_WORD:
            count += not joins_next
            joins_next = flags & _JOINS_NEXT
    return count


def split_name(terms: Sequence[Term], ambiguities: Ambiguities) -> Name:
    present = flags_in(terms)
    if not present & (NOT_A_NAME_WORD | POSSIBLE_DESCRIPTOR):
        return Name([], list(terms), [], [])
    given, family, tail = _classify_segments(
        _segments(_without_days(terms) if present & Is.YEAR else terms), ambiguities
    )
    name = Name([], [], [], [])
    name.family.extend(
        _strip_descriptors(family, count_names(given), name, ambiguities, may_be_empty=False)
    )
    name.given.extend(
        _strip_descriptors(given, count_names(name.family), name, ambiguities, bool(family))
    )
    name.back.extend(slot for term in tail for slot in _descriptor_slots(term))
    return name


def _without_days(terms: Sequence[Term]) -> list[Term]:
    """Drops the day, the month and a word such as `born` before each year. The year stays."""
    kept: list[Term] = []
    for term in terms:
        if term.flags & Is.YEAR:
            del kept[_start_of_day(kept) :]
            if _ends_in_date_word(kept):
                kept.pop()
        kept.append(term)
    return kept


def _start_of_day(terms: list[Term]) -> int:
    """Where a day and month at the end start. `May` counts as a month only beside a number."""
    end = len(terms) - bool(flags_in(terms[-1:]) & Is.COMMA)
    pair = flags_in(terms[max(end - 2, 0) : end])
    return end - 2 if pair & Is.MONTH and pair & Is.DIGITS and not pair & Is.YEAR else len(terms)


def _ends_in_date_word(terms: list[Term]) -> bool:
    if len(terms) < 2 or not terms[-1].flags & Is.DATE_WORD:
        return False
    if not terms[-1].flags & Is.CONNECTOR_OR_NAME:
        return True
    return len(terms) > _NAME_AND_MARK and bool(terms[-2].flags & (Is.COMMA | Is.DASH))


def _segments(terms: Sequence[Term]) -> list[tuple[int, list[Term]]]:
    """The segments between commas and dashes, each with the flags of the mark before it."""
    segments: list[tuple[int, list[Term]]] = [(0, [])]
    for term in terms:
        if term.flags & (Is.COMMA | Is.DASH):
            segments.append((term.flags, []))
        elif not term.flags & (Is.PUNCTUATION | Is.PLACEHOLDER):
            segments[-1][1].append(term)
    return [segment for segment in segments if segment[1]]


def _classify_segments(
    segments: list[tuple[int, list[Term]]], ambiguities: Ambiguities
) -> tuple[list[Term], list[Term], list[Term]]:
    """The given names, the family name, and the descriptors that follow a comma or a dash."""
    if len(segments) < 2:
        return segments[0][1] if segments else [], [], []
    given, family, tail = segments[0][1], list[Term](), list[Term]()
    names = count_names(given)
    if not names and given[0].flags & Is.TITLE and len(given) == 1 and ambiguities.choose_default():
        names = 1  # Doctor and Signore are surnames too.
    # If there are just two segments and the first has no initials, the second may be given names.
    may_be_given = len(segments) == 2 and not flags_in(given) & Is.LETTER
    for mark, segment in segments[1:]:
        if names and _are_descriptors(segment, names, ambiguities if may_be_given else None):
            tail += segment
            continue
        if names and not family and mark & Is.COMMA:
            given, family = [], given
        given += segment
        names += count_names(segment)
    return given, family, tail


def _are_descriptors(segment: list[Term], names: int, ambiguities: Ambiguities | None) -> bool:
    """Whether a segment after a comma holds descriptors, and not the given names.

    `ambiguities` is None where the segment is unlikely to be the given names, so that no second
    parse is made.
    """
    first, last = segment[0], segment[-1]
    if all(term.flags & _DESCRIPTOR for term in segment):
        if names >= FULL_NAME:
            return True
        if _may_be_initials(first) and not first.flags & Is.SUFFIX:
            return False
        # In `Smith, JR` and `Khan, Rabbi`, the last word may also be initials or a given name.
        is_sure = _is_descriptor_anywhere(first) or not first.flags & (Is.TITLE | Is.SUFFIX)
        return is_sure or ambiguities is None or ambiguities.choose_default()
    if names < FULL_NAME:
        return False
    if last.flags & Is.OFFICE or (first.flags & Is.OFFICE and flags_in(segment) & Is.INSTITUTIONAL):
        return True
    words = [term for term in segment if not term.flags & Is.LETTER]
    if not words or (len(words) < len(segment) and not flags_in(segment) & Is.TIED):
        return False
    if not all(map(_may_be_descriptor, words)):
        return False
    # In `Garcia Lopez, M.A.` the letters may be a degree, or stand for Maria Antonia.
    return (
        ambiguities is None or bool(flags_in(segment) & _DESCRIPTOR) or ambiguities.choose_default()
    )


def _may_be_descriptor(term: Term) -> bool:
    """Whether the term is listed as a descriptor, or looks like a credential."""
    is_listed = term.flags & (_DESCRIPTOR | POSSIBLE_DESCRIPTOR | Is.AND)
    return bool(is_listed or (term.flags & Is.ABBREVIATED and term.size))


def _may_be_initials(term: Term) -> bool:
    """Whether a listed word may be initials, like the JR of `Harlow JR` but unlike II."""
    is_short = term.flags & Is.CAPITALS and 0 < term.size <= LONGEST_INITIALS
    return bool(is_short and term.flags & (Is.CONSONANTS | Is.CREDENTIAL))


def _descriptor_slots(term: Term) -> list[Slot]:
    if term.flags & Is.DIGITS:
        return [Slot(term.positions, Role.YEAR if term.flags & Is.YEAR else Role.NUMBER)]
    if term.flags & (Is.SUFFIX | Is.SUFFIX_OR_NAME):
        return [Slot(term.positions, Role.SUFFIX)]
    return _title_slots(term)


def _title_slots(term: Term) -> list[Slot]:
    """A credential such as `Ph. D.` makes one slot, and `His Excellency` makes two."""
    if term.flags & _CREDENTIALS:
        return [Slot(term.positions, Role.TITLE)]
    return [Slot((position,), Role.TITLE) for position in term.positions]


def _strip_descriptors(
    terms: list[Term],
    names_elsewhere: int,
    name: Name,
    ambiguities: Ambiguities,
    may_be_empty: bool,
) -> list[Term]:
    """Moves descriptors to `name.front` and `name.back`, and returns the other terms.

    `names_elsewhere` counts the name words on the other side of the comma. At least one term is
    spared from being taken as a title, unless `may_be_empty` is set.
    """
    if not flags_in(terms) & (_DESCRIPTOR | POSSIBLE_DESCRIPTOR):
        return terms
    names = count_names(terms) + names_elsewhere
    start, stop = 0, len(terms)
    while stop - start > 1 or (
        start < stop and may_be_empty and _is_descriptor_anywhere(terms[start])
    ):
        term = terms[start]
        left = names - (not term.flags & (NOT_A_NAME_WORD | _JOINS_NEXT))
        following = flags_in(terms[start + 1 : start + 2])
        if not _is_title(term, following, left, follows_title=start > 0, ambiguities=ambiguities):
            break
        name.front.extend(_title_slots(term))
        names, start = left, start + 1

    behind: list[Slot] = []
    while stop - start > 1:
        term = terms[stop - 1]
        left = names - (not term.flags & NOT_A_NAME_WORD)
        is_sure = flags_in(terms[stop : stop + 1]) & _CREDENTIALS
        if _is_in_a_word(terms, stop - 1):
            break
        if not _is_postfix(term, terms[stop - 2].flags, left, None if is_sure else ambiguities):
            break
        behind += reversed(_descriptor_slots(term))
        names, stop = left, stop - 1

    kept = []
    for at, term in enumerate(terms[start:stop], start):
        is_number = term.flags & Is.DIGITS and not _is_in_a_word(terms, at)
        if is_number or (start < at < stop - 1 and _is_descriptor_anywhere(term)):
            name.back.extend(_descriptor_slots(term))
        else:
            kept.append(term)
    name.back.extend(reversed(behind))
    return kept


def _is_in_a_word(terms: list[Term], at: int) -> bool:
    """Whether the term is a number that is tied to letters, and so may stand for one: `Pave1`."""
    flags = terms[at].flags
    if flags & (Is.DIGITS | Is.YEAR) != Is.DIGITS:
        return False
    before, after = flags_in(terms[:at][-1:]), terms[at + 1 : at + 2]
    others = NOT_A_NAME_WORD | Is.NOT_LATIN
    if flags & Is.TIED and after and not after[0].flags & others:
        return True
    return before & (Is.TIED | others) == Is.TIED


def _is_title(
    term: Term, following: int, names_left: int, follows_title: bool, ambiguities: Ambiguities
) -> bool:
    """Whether a term at the start of a name is a title. `names_left` is the count without it."""
    flags = term.flags
    if flags & Is.TITLE or (flags & Is.TITLE_IF_DOTTED and flags & Is.DOTTED):
        if names_left < FULL_NAME and (flags & Is.SPELLED or _may_be_initials(term)):
            return ambiguities.choose_default()  # It may be initials: H.E. Bates, MS Dhoni.
        return True
    if not flags & Is.ANY_TITLE:
        return False
    if following & Is.TITLE:
        return True
    if flags & Is.TIED:
        return bool(following & Is.TITLE_OR_NAME) and names_left > FULL_NAME
    return names_left >= FULL_NAME and bool(flags & Is.TITLE_OR_NAME or follows_title)


def _is_postfix(term: Term, before: int, names_left: int, ambiguities: Ambiguities | None) -> bool:
    """Whether a term at the end of a name is a descriptor. `names_left` is the count without it."""
    flags = term.flags
    if flags & Is.KANA and not before & Is.HAN:
        return False  # After a name in kana, チャン is the surname Chan and not the honorific.
    if flags & (Is.TITLE_AFTER | Is.CREDENTIAL | Is.SUFFIX | Is.DIGITS) or _is_descriptor_anywhere(
        term
    ):
        return names_left >= FULL_NAME or not _may_be_initials(term)
    if names_left < FULL_NAME or before & Is.TIED:
        return False
    is_marked = flags & Is.ABBREVIATED or not flags & Is.SHORT_NAME
    if flags & Is.SUFFIX_OR_NAME:
        return bool(is_marked) and not before & Is.ANY_PARTICLE
    if flags & Is.CREDENTIAL_OR_NAME or (flags & Is.TITLE and _may_be_initials(term)):
        return bool(is_marked) and (ambiguities is None or ambiguities.choose_default())
    return False


def _is_descriptor_anywhere(term: Term) -> bool:
    """Whether the term is a descriptor even out of its usual position, as Jr and Dr are.

    Rabbi is not, because it can also be a name.
    """
    is_title = term.flags & Is.TITLE and term.flags & Is.CONSONANTS
    return bool(is_title or term.flags & Is.SUFFIX) and not _may_be_initials(term)
