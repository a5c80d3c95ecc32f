"""Outlines for the grammar of organisations, where a word's role seldom depends on its place."""

from typing import Final

from namecli.name_model.parsing.grammar.brackets import BRACKETS
from namecli.name_model.parsing.grammar.organisations import MAY_HAVE_A_ROLE, SAYS_LITTLE, role_of
from namecli.name_model.parsing.outlines import EDGE, Rules, Step
from namecli.name_model.parsing.results import CAPITALS, HYPHEN, Role
from namecli.name_model.parsing.token_flags import Is

# The state.
_WORDS = 3
"""Counts the plain words that follow without a break, as far as the grammar ever counts."""
_SEVERAL = 4
"""The cell may hold several names."""

_DIVIDES = BRACKETS | Is.SLASH | Is.ALIAS
_TITLES = Is.TITLE | Is.TITLE_IF_DOTTED
_LOOKS_ON = Is.PUNCTUATION & ~Is.AMPERSAND | Is.LEGAL | Is.ALIAS | Is.PLACEHOLDER | _TITLES
"""It may matter which term follows one of these."""
_NEVER_RIDES = _LOOKS_ON | Is.UNMISTAKABLE | Is.GROUP
_NOT_PLAIN = MAY_HAVE_A_ROLE | _NEVER_RIDES | Is.AND
_SURELY_LEGAL = Is.LEGAL_INSIDE | Is.UNMISTAKABLE | Is.SPELLED


def _start(present: int) -> int:
    return _SEVERAL if present else 0


def _step(state: int, traits: int, size: int, previous: int, _earlier: int) -> Step:
    words, several = state & _WORDS, state & _SEVERAL
    if not (several and previous):
        traits, size = traits & ~(Is.CONSONANTS | Is.REMARK), 0
    if not traits & Is.ALIAS:
        traits &= ~Is.CONNECTOR_OR_NAME
    if not previous:
        traits &= ~(Is.INSTITUTIONAL | _TITLES)
        if words and not several and not traits & _SURELY_LEGAL:
            traits &= ~Is.LEGAL

    may_ride = bool(words) and not traits & _NEVER_RIDES
    if several:
        may_ride = may_ride and not previous and (words == _WORDS or bool(traits & SAYS_LITTLE))
    if may_ride and previous in (0, EDGE):
        return state, 0, 0, _role(traits, first=previous == EDGE)
    if traits & _NOT_PLAIN:
        return several, traits, size, None
    return several | min(words + 1, _WORDS), traits, size, None


def _role(traits: int, first: bool) -> int:
    role: int = role_of(traits, 0, 0, first, last=False)
    if role == Role.WORD and traits & (Is.CAPITALS | Is.SPELLED):
        role |= CAPITALS
    return role | HYPHEN if traits & Is.TIED else role


RULES: Final = Rules(
    _start,
    _step,
    wanted=_NOT_PLAIN
    | (Is.ABBREVIATED | Is.DOTTED | Is.TIED | Is.SYLLABIC)
    | (Is.INSTITUTIONAL | Is.CONNECTOR_OR_NAME | Is.NEVER_A_NAME | Is.REMARK | Is.LEGAL_OR_WORD),
    decisive=_DIVIDES,
    near=_LOOKS_ON,
    far=0,
)
