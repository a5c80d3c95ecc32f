"""Cache keys for the grammar of organisations.

A word's role there seldom depends on its position, so most words can be left out of the key.
"""

from typing import Final

from namecli.name_model.parsing.cache_keys import START_OF_CELL, Rules, Step
from namecli.name_model.parsing.grammar.organisations import MAY_HAVE_A_ROLE, UNINFORMATIVE, role_of
from namecli.name_model.parsing.grammar.splitting import BRACKETS
from namecli.name_model.parsing.results import CAPITALS, HYPHEN, Role
from namecli.name_model.parsing.token_flags import Is

# The fields of the state.
_WORDS = 3
"""A mask for the number of plain words that directly follow. The grammar never counts past 3."""
_MAY_HOLD_SEVERAL = 4
"""The cell may hold several names."""

_SEPARATORS = BRACKETS | Is.SLASH | Is.ALIAS
_TITLES = Is.TITLE | Is.TITLE_IF_DOTTED
_AFFECTS_NEXT = Is.PUNCTUATION & ~Is.AMPERSAND | Is.LEGAL | Is.ALIAS | Is.PLACEHOLDER | _TITLES
"""The term after one with these flags may be parsed differently, so it stays in the key."""
_NEVER_OMITTED = _AFFECTS_NEXT | Is.UNMISTAKABLE | Is.GROUP
_NOT_PLAIN = MAY_HAVE_A_ROLE | _NEVER_OMITTED | Is.AND
_SURELY_LEGAL = Is.LEGAL_INSIDE | Is.UNMISTAKABLE | Is.SPELLED


def _start(present: int) -> int:
    return _MAY_HOLD_SEVERAL if present else 0


def _step(state: int, flags: int, size: int, previous: int, _earlier: int) -> Step:
    words, several = state & _WORDS, state & _MAY_HOLD_SEVERAL
    # First drop the flags that the grammar will not look at in this position.
    if not (several and previous):
        flags, size = flags & ~(Is.CONSONANTS | Is.REMARK), 0
    if not flags & Is.ALIAS:
        flags &= ~Is.CONNECTOR_OR_NAME
    if not previous:
        flags &= ~(Is.INSTITUTIONAL | _TITLES)
        if words and not several and not flags & _SURELY_LEGAL:
            flags &= ~Is.LEGAL

    # A term can be left out only if a plain word follows, before which it will be restored.
    may_omit = bool(words) and not flags & _NEVER_OMITTED
    if several:
        may_omit = may_omit and not previous and (words == _WORDS or bool(flags & UNINFORMATIVE))
    if may_omit and previous in (0, START_OF_CELL):
        return state, 0, 0, _role_if_omitted(flags, first=previous == START_OF_CELL)
    if flags & _NOT_PLAIN:
        return several, flags, size, None
    return several | min(words + 1, _WORDS), flags, size, None


def _role_if_omitted(flags: int, first: bool) -> int:
    role: int = role_of(flags, 0, 0, first, last=False)
    if role == Role.WORD and flags & (Is.CAPITALS | Is.SPELLED):
        role |= CAPITALS
    return role | HYPHEN if flags & Is.TIED else role


RULES: Final = Rules(
    _start,
    _step,
    term_mask=_NOT_PLAIN
    | (Is.ABBREVIATED | Is.DOTTED | Is.TIED | Is.SYLLABIC)
    | (Is.INSTITUTIONAL | Is.CONNECTOR_OR_NAME | Is.NEVER_A_NAME | Is.REMARK | Is.LEGAL_OR_WORD),
    cell_mask=_SEPARATORS,
    previous_mask=_AFFECTS_NEXT,
    earlier_mask=0,
)
