"""The readings of a column of canonical texts, as arrays.

The compiled loop finds each text's terms by `shapes`, and cuts them down to an outline for each
grammar. Each outline is planned once, and its plan is copied out to the cells that have it.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_model.parsing import outlines
from namecli.name_model.parsing.columns import shapes
from namecli.name_model.parsing.grammar.pieces import RESPELLED, Draft, spell
from namecli.name_model.parsing.grammar.plan import plan_organisations, plan_people
from namecli.name_model.parsing.outlines import organisations, people
from namecli.name_model.parsing.results import (
    FAMILY,
    MAX_PARSES,
    PARTIAL,
    ROLE_MASK,
    Parses,
    grammars_of,
)
from namecli.name_model.parsing.terms import Term

_Outline = list[tuple[tuple[int, ...], int, int]]
_Plan = tuple[list[Draft], int]
"""The readings, and the room that they leave for those of people."""

_term = lru_cache(maxsize=1 << 12)(Term._make)


def parse_all(texts: Strings, kind: str = "auto") -> Parses:
    """The readings that `read` gives for the cells of which `read_all` made these texts."""
    return Parses(*_arranger(grammars_of(kind)).parse_all(texts))


@cache
def _arranger(grammars: int) -> core.ColumnParser:
    def as_organisations(outline: _Outline, _room: int) -> _Plan:
        return plan_organisations(tuple(map(_term, outline)), grammars)

    def as_people(outline: _Outline, room: int) -> _Plan:
        return plan_people(tuple(map(_term, outline)), room), 0

    rules = {
        "tokens": shapes.rules(),
        "organisations": _grammar(organisations.RULES, as_organisations),
        "people": _grammar(people.RULES, as_people),
        "spell": spell,
        "respelled": sum(1 << role for role in RESPELLED),
        "role_mask": ROLE_MASK,
        "partial": PARTIAL,
        "most_readings": MAX_PARSES,
    }
    return core.ColumnParser(rules)


def _grammar(rules: outlines.Rules, plan: Callable[[_Outline, int], _Plan]) -> dict[str, Any]:
    shared = {"edge": outlines.EDGE, "role_mask": ROLE_MASK, "shared_flags": FAMILY}
    return {**rules._asdict(), **shared, "plan": plan}
