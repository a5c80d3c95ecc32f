"""Outlines for the grammar of people, which counts names but never beyond a few."""

from itertools import count
from typing import Final

from namecli.name_model.parsing.describing import LONGEST_INITIALS
from namecli.name_model.parsing.grammar.brackets import BRACKETS
from namecli.name_model.parsing.grammar.couples import JOINS, LONGEST_NAME
from namecli.name_model.parsing.grammar.people import MARKERS
from namecli.name_model.parsing.grammar.person import FULL_NAME, NOT_OF_THE_NAME, PERHAPS_ABOUT
from namecli.name_model.parsing.outlines import Rules, Step
from namecli.name_model.parsing.results import HYPHEN, Role
from namecli.name_model.parsing.token_flags import Is

# The state: two numbers of three bits each, and flags.
_NAMES = 7
"""Counts the plain words that follow, back to the last term that is no part of a name."""
_ENOUGH_SHIFT = 3
"""Where the state keeps the number of names beyond which the grammar tells no difference."""
_flags = (1 << place for place in count(2 * _ENOUGH_SHIFT))

# What the whole cell is like.
_IN_FULL = next(_flags)
"""It has terms whose place or neighbours matter, so that nothing rides."""
_BARE = next(_flags)
"""It is one name, with nothing else."""
_LISTED = next(_flags)
"""It is one name, with nothing else but commas."""
_RECOMBINED = next(_flags)
"""Its last name may be taken off and given to someone else."""
_INSTITUTION = next(_flags)
"""It is no couple's, wherever the word that shows it stands."""
_ASIAN_PARTICLE = next(_flags)
"""It has an Asian surname, and a small word that may then be a syllable."""
_SHORT_CAPITALS = next(_flags)
_JOINED = next(_flags)
"""It has a word or a mark that may join two people."""
_WITH_AN_OFFICE = next(_flags)
"""It has an office, and something to set it off from the name."""

# What has been passed.
_NOT_LAST = next(_flags)
_BEFORE_A_WORD = next(_flags)
_BEFORE_SHORT_CAPITALS = next(_flags)
_ENDS_IN_A_WORD = next(_flags)
_IN_FAMILY = next(_flags)
"""The comma of `SMITH, John`, before which capitals mean nothing."""

_DIVIDES = Is.COMMA | Is.DASH | BRACKETS
_AMBIGUOUS_PARTICLE = Is.PARTICLE_OR_NAME | Is.PARTICLE_IF_TIED
_PARTICLES = Is.PARTICLE | _AMBIGUOUS_PARTICLE
_PLACED = MARKERS | Is.PATRONYMIC | Is.PARTICLE_AFTER
_LOOKS_ON = NOT_OF_THE_NAME | PERHAPS_ABOUT | Is.AND | MARKERS | Is.NOT_LATIN
"""It may matter which term follows one of these."""
_OF_A_DATE = Is.MONTH | Is.DATE_WORD
_OF_A_WORD = Is.TIED | Is.CAPITALS | Is.ASIAN_SURNAME | Is.MIDDLE_NAME | Is.INSTITUTIONAL
"""The traits that a plain word may have."""


def _start(present: int) -> int:
    joined, bracketed = present & JOINS, present & BRACKETS
    is_institution = joined and present & Is.INSTITUTIONAL and not present & (BRACKETS | _PLACED)
    may_be_couple = joined and not is_institution
    if may_be_couple:
        enough = LONGEST_NAME + 1
    elif bracketed or present & PERHAPS_ABOUT:
        enough = FULL_NAME + 1
    elif present & (NOT_OF_THE_NAME & ~Is.AMPERSAND | Is.CONNECTOR_OR_NAME | Is.NOT_LATIN):
        enough = FULL_NAME
    else:
        enough = 1
    flags = {
        _IN_FULL: present & _PLACED or (present & Is.YEAR and present & _OF_A_DATE),
        _BARE: not present & (NOT_OF_THE_NAME | JOINS | Is.NOT_LATIN),
        _LISTED: not present & _LOOKS_ON & ~Is.COMMA,
        _RECOMBINED: may_be_couple or bracketed or (joined and present & Is.CONNECTOR_OR_NAME),
        _INSTITUTION: is_institution,
        _ASIAN_PARTICLE: present & Is.ASIAN_SURNAME
        and present & (_AMBIGUOUS_PARTICLE | Is.CONNECTOR_OR_NAME),
        _SHORT_CAPITALS: present & Is.SHORT_CAPITALS,
        _JOINED: joined,
        _WITH_AN_OFFICE: present & Is.OFFICE and present & _DIVIDES,
    }
    return enough << _ENOUGH_SHIFT | sum(flag for flag, holds in flags.items() if holds)


def _step(state: int, traits: int, size: int, previous: int, earlier: int) -> Step:
    if state & _IN_FULL:
        return state, traits, size, None
    traits, size = _what_matters(state, traits, size, previous, earlier)
    names, enough = state & _NAMES, state >> _ENOUGH_SHIFT & _NAMES
    if state & _BEFORE_A_WORD and not previous & _LOOKS_ON:
        role = _role(state, traits, previous, names >= enough)
        if role is not None:
            return state, 0, 0, role | HYPHEN if traits & Is.TIED else role

    is_word = not traits & ~_OF_A_WORD and not size
    after = state & ~(_NAMES | _BEFORE_A_WORD) | _NOT_LAST
    if is_word:
        after |= _BEFORE_A_WORD | min(names + (not traits & Is.TIED), enough)
        after |= 0 if state & _NOT_LAST else _ENDS_IN_A_WORD
    elif not traits & _LOOKS_ON:
        after |= names
    if traits & Is.SHORT_CAPITALS:
        after |= _BEFORE_SHORT_CAPITALS
    if traits & Is.COMMA and not earlier and names:
        after |= _IN_FAMILY if state & (_LISTED | _BEFORE_SHORT_CAPITALS) == _LISTED else 0
    if state & (_INSTITUTION | _WITH_AN_OFFICE | _NOT_LAST) == _INSTITUTION:
        traits |= Is.INSTITUTIONAL
    return after, traits, size, None


def _what_matters(
    state: int, traits: int, size: int, previous: int, earlier: int
) -> tuple[int, int]:
    """The term's traits and size, less whatever the grammar will not look at in this place."""
    idle = Is.SLAVIC_SURNAME | _OF_A_DATE
    follows_a_name = not previous & _LOOKS_ON
    if not traits & Is.AND:
        idle |= Is.CONNECTOR_OR_NAME
    if not traits & Is.TIED:
        idle |= Is.PARTICLE_IF_TIED
    if not state & _RECOMBINED:
        idle |= Is.MIDDLE_NAME
    if not state & _ASIAN_PARTICLE and not size:
        idle |= Is.ASIAN_SURNAME
    if state & _BEFORE_A_WORD:
        idle |= Is.CREDENTIAL_OR_NAME | Is.SUFFIX_OR_NAME
    if not state & _WITH_AN_OFFICE or (state & _BEFORE_A_WORD and follows_a_name):
        idle |= Is.OFFICE
    if follows_a_name and (state & _BEFORE_A_WORD or not (earlier or state & _JOINED)):
        idle |= Is.TITLE_OR_NAME | Is.TITLE_IF_DOTTED
    if not state & _WITH_AN_OFFICE and (state & _INSTITUTION or not state & _JOINED):
        idle |= Is.INSTITUTIONAL
    traits &= ~idle

    if traits & (_LOOKS_ON | Is.LETTER | Is.SPELLED):
        return traits, size
    if state & _IN_FAMILY:
        return traits & ~(Is.CAPITALS | Is.SHORT_CAPITALS | Is.CONSONANTS | Is.SHORT_NAME), 0
    if traits & (Is.SHORT_CAPITALS | Is.CONSONANTS):
        return traits, size
    if earlier and size:
        return traits, LONGEST_INITIALS + 1
    capitals_tell = state & _SHORT_CAPITALS or (state & _RECOMBINED and previous & _LOOKS_ON)
    idle = Is.DOTTED | Is.SHORT_NAME | (0 if capitals_tell else Is.CAPITALS)
    return traits & ~idle, 0


def _role(state: int, traits: int, previous: int, has_enough: bool) -> int | None:
    """Of a term between a part of a name and a plain word, if it can ride."""
    kind = traits & ~Is.TIED
    if kind & ~(Is.DOTTED | Is.CAPITALS) == Is.LETTER:
        is_clear = state & _BARE and state & _ENDS_IN_A_WORD and not previous & _PARTICLES
        return Role.INITIAL if is_clear and has_enough else None
    if not traits:
        return Role.WORD if has_enough else None
    if state & _RECOMBINED and state & _NAMES < FULL_NAME:
        return None
    if not kind:
        return Role.WORD
    if kind == Is.PARTICLE:
        return None if previous & Is.PARTICLE_OR_NAME else Role.PARTICLE
    if kind & ~_AMBIGUOUS_PARTICLE or state & _ASIAN_PARTICLE:
        return None
    return Role.PARTICLE if traits & Is.TIED or not previous & Is.TIED else Role.WORD


RULES: Final = Rules(
    _start,
    _step,
    wanted=Is.ANYTHING & ~Is.FOR_ORGANISATIONS,
    decisive=(_LOOKS_ON | _PLACED | _OF_A_DATE | _AMBIGUOUS_PARTICLE | Is.YEAR)
    | (Is.INSTITUTIONAL | Is.CONNECTOR_OR_NAME | Is.ASIAN_SURNAME | Is.SHORT_CAPITALS),
    near=_LOOKS_ON | _PARTICLES | Is.TIED,
    far=_DIVIDES,
)
