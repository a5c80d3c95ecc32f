"""Runs the grammars that --kind asks for, and merges their templates."""

from functools import lru_cache

from namecli.name_model.parsing.grammar.organisations import is_unmistakable, parse_organisations
from namecli.name_model.parsing.grammar.people import parse_people
from namecli.name_model.parsing.grammar.templates import Slot, Template, as_plain_words, template_of
from namecli.name_model.parsing.results import MAX_PARSES, ORGANISATION, PARTIAL, PERSON
from namecli.name_model.parsing.terms import Terms

_RESERVED_FOR_ORGANISATIONS = 3
"""How many parses organisations keep when the two grammars together exceed MAX_PARSES."""


@lru_cache(maxsize=1 << 14)
def templates_for(as_person: Terms, as_organisation: Terms, grammars: int) -> tuple[Template, ...]:
    """The templates of a cell. There is at least one, unless all its terms are punctuation.

    A template that both grammars give appears once, with the flags of both.
    """
    organisations, limit = organisation_templates(as_organisation, grammars)
    people = person_templates(as_person, limit) if limit else []
    merged: dict[tuple[tuple[Slot, ...], int], int] = {}
    for slots, flags in people + organisations[: MAX_PARSES - len(people)]:
        key = (slots, flags & PARTIAL)
        merged[key] = merged.get(key, 0) | flags
    return tuple(Template(slots, flags) for (slots, _), flags in merged.items())


def organisation_templates(terms: Terms, grammars: int) -> tuple[list[Template], int]:
    """The templates as an organisation, and the most that the grammar of people may add."""
    if not grammars & ORGANISATION:
        return [], MAX_PARSES
    templates = parse_organisations(terms, may_be_person=bool(grammars & PERSON))
    if not grammars & PERSON or is_unmistakable(terms, templates):
        return templates, 0
    return templates, MAX_PARSES - min(len(templates), _RESERVED_FOR_ORGANISATIONS)


def person_templates(terms: Terms, limit: int) -> list[Template]:
    """The templates as a person, up to the limit.

    If there are none or too many, the last is the fallback parse, so that no word is lost.
    """
    templates = parse_people(terms)
    if 0 < len(templates) <= limit:
        return templates
    return [*templates[: limit - 1], template_of(as_plain_words(terms), PERSON)]
