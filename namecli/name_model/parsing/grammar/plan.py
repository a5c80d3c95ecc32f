"""Runs the grammars that a cell calls for, and merges their readings."""

from functools import lru_cache

from namecli.name_model.parsing.grammar.organisations import is_unmistakable, read_organisations
from namecli.name_model.parsing.grammar.people import read_people
from namecli.name_model.parsing.grammar.pieces import Draft, Piece, as_they_stand, draft_of
from namecli.name_model.parsing.results import MAX_PARSES, ORGANISATION, PARTIAL, PERSON
from namecli.name_model.parsing.terms import Terms

_ROOM_FOR_ORGANISATIONS = 3
"""The readings that they are sure of, when both grammars have too many."""


@lru_cache(maxsize=1 << 14)
def plan(as_person: Terms, as_organisation: Terms, grammars: int) -> tuple[Draft, ...]:
    """At least one reading, for any terms that are not all punctuation."""
    organisations, room = plan_organisations(as_organisation, grammars)
    people = plan_people(as_person, room) if room else []
    merged: dict[tuple[tuple[Piece, ...], int], int] = {}
    for pieces, flags in people + organisations[: MAX_PARSES - len(people)]:
        key = (pieces, flags & PARTIAL)
        merged[key] = merged.get(key, 0) | flags
    return tuple(Draft(pieces, flags) for (pieces, _), flags in merged.items())


def plan_organisations(terms: Terms, grammars: int) -> tuple[list[Draft], int]:
    """Their readings, and how many those of people may be."""
    if not grammars & ORGANISATION:
        return [], MAX_PARSES
    drafts = read_organisations(terms, may_be_person=bool(grammars & PERSON))
    if not grammars & PERSON or is_unmistakable(terms, drafts):
        return drafts, 0
    return drafts, MAX_PARSES - min(len(drafts), _ROOM_FOR_ORGANISATIONS)


def plan_people(terms: Terms, room: int) -> list[Draft]:
    """Where names must be left out, the last reading holds every word, so that none is lost."""
    drafts = read_people(terms)
    if 0 < len(drafts) <= room:
        return drafts
    return [*drafts[: room - 1], draft_of(as_they_stand(terms), PERSON)]
