"""Cache keys for the grammar of people.

That grammar counts the words of a name, but only up to a small threshold. Once enough plain words
are in the key, the words before them can be left out.
"""

from itertools import count
from typing import Final

from namecli.name_model.parsing.cache_keys import Rules, Step
from namecli.name_model.parsing.grammar.couples import JOINS, LONGEST_NAME
from namecli.name_model.parsing.grammar.name_parts import (
    FULL_NAME,
    NOT_A_NAME_WORD,
    POSSIBLE_DESCRIPTOR,
)
from namecli.name_model.parsing.grammar.people import MARKERS
from namecli.name_model.parsing.grammar.splitting import BRACKETS
from namecli.name_model.parsing.results import HYPHEN, Role
from namecli.name_model.parsing.tagger import LONGEST_INITIALS
from namecli.name_model.parsing.token_flags import Is

# The state holds two numbers of three bits each, and then single bits.
_NAMES = 7
"""A mask for the number of plain words that follow, up to the next term that is no name word."""
_ENOUGH_SHIFT = 3
"""The position of the threshold: the count above which more words change nothing in this cell."""
_bits = (1 << position for position in count(2 * _ENOUGH_SHIFT))

# Facts about the whole cell, which `_start` sets.
_KEEP_ALL = next(_bits)
"""The cell has terms whose position or neighbours matter, so its key is all its terms."""
_ONLY_A_NAME = next(_bits)
"""The cell is one name and nothing else."""
_ONLY_A_NAME_AND_COMMAS = next(_bits)
"""The cell is one name and nothing else but commas."""
_RECOMBINED = next(_bits)
"""The grammar may split off the surname and reuse it, for a partner or with a nickname."""
_INSTITUTION = next(_bits)
"""The cell has `and` but is no couple, because a word somewhere in it marks an institution."""
_ASIAN_PARTICLE = next(_bits)
"""The cell has an Asian surname, and a particle or connector that may therefore be a syllable."""
_SHORT_CAPITALS = next(_bits)
_JOINED = next(_bits)
"""The cell has a word or a mark that may join two people."""
_WITH_AN_OFFICE = next(_bits)
"""The cell has a job title, and punctuation that may separate it from the name."""

# Facts about the terms to the right of the current one, which `_step` sets.
_NOT_LAST = next(_bits)
_BEFORE_A_WORD = next(_bits)
_BEFORE_SHORT_CAPITALS = next(_bits)
_ENDS_IN_A_WORD = next(_bits)
_IN_FAMILY = next(_bits)
"""The comma of `SMITH, John` has been passed. Capitals before it do not mean initials."""

_SEPARATORS = Is.COMMA | Is.DASH | BRACKETS
_AMBIGUOUS_PARTICLE = Is.PARTICLE_OR_NAME | Is.PARTICLE_IF_TIED
_PARTICLES = Is.PARTICLE | _AMBIGUOUS_PARTICLE
_POSITIONAL = MARKERS | Is.PATRONYMIC | Is.PARTICLE_AFTER
_AFFECTS_NEXT = NOT_A_NAME_WORD | POSSIBLE_DESCRIPTOR | Is.AND | MARKERS | Is.NOT_LATIN
"""The term after one with these flags may be parsed differently, so it stays in the key."""
_OF_A_DATE = Is.MONTH | Is.DATE_WORD
_OF_A_WORD = Is.TIED | Is.CAPITALS | Is.ASIAN_SURNAME | Is.MIDDLE_NAME | Is.INSTITUTIONAL
"""The only flags that a plain word may have."""


def _start(present: int) -> int:
    joined, bracketed = present & JOINS, present & BRACKETS
    is_institution = (
        joined and present & Is.INSTITUTIONAL and not present & (BRACKETS | _POSITIONAL)
    )
    may_be_couple = joined and not is_institution
    if may_be_couple:
        enough = LONGEST_NAME + 1
    elif bracketed or present & POSSIBLE_DESCRIPTOR:
        enough = FULL_NAME + 1
    elif present & (NOT_A_NAME_WORD & ~Is.AMPERSAND | Is.CONNECTOR_OR_NAME | Is.NOT_LATIN):
        enough = FULL_NAME
    else:
        enough = 1
    facts = {
        _KEEP_ALL: present & _POSITIONAL or (present & Is.YEAR and present & _OF_A_DATE),
        _ONLY_A_NAME: not present & (NOT_A_NAME_WORD | JOINS | Is.NOT_LATIN),
        _ONLY_A_NAME_AND_COMMAS: not present & _AFFECTS_NEXT & ~Is.COMMA,
        _RECOMBINED: may_be_couple or bracketed or (joined and present & Is.CONNECTOR_OR_NAME),
        _INSTITUTION: is_institution,
        _ASIAN_PARTICLE: present & Is.ASIAN_SURNAME
        and present & (_AMBIGUOUS_PARTICLE | Is.CONNECTOR_OR_NAME),
        _SHORT_CAPITALS: present & Is.SHORT_CAPITALS,
        _JOINED: joined,
        _WITH_AN_OFFICE: present & Is.OFFICE and present & _SEPARATORS,
    }
    return enough << _ENOUGH_SHIFT | sum(bit for bit, holds in facts.items() if holds)


def _step(state: int, flags: int, size: int, previous: int, earlier: int) -> Step:
    if state & _KEEP_ALL:
        return state, flags, size, None
    flags, size = _relevant_flags(state, flags, size, previous, earlier)
    names, enough = state & _NAMES, state >> _ENOUGH_SHIFT & _NAMES
    if state & _BEFORE_A_WORD and not previous & _AFFECTS_NEXT:
        role = _role_if_omitted(state, flags, previous, names >= enough)
        if role is not None:
            return state, 0, 0, role | HYPHEN if flags & Is.TIED else role

    is_word = not flags & ~_OF_A_WORD and not size
    after = state & ~(_NAMES | _BEFORE_A_WORD) | _NOT_LAST
    if is_word:
        after |= _BEFORE_A_WORD | min(names + (not flags & Is.TIED), enough)
        after |= 0 if state & _NOT_LAST else _ENDS_IN_A_WORD
    elif not flags & _AFFECTS_NEXT:
        after |= names
    if flags & Is.SHORT_CAPITALS:
        after |= _BEFORE_SHORT_CAPITALS
    if flags & Is.COMMA and not earlier and names:
        after |= (
            _IN_FAMILY
            if state & (_ONLY_A_NAME_AND_COMMAS | _BEFORE_SHORT_CAPITALS) == _ONLY_A_NAME_AND_COMMAS
            else 0
        )
    if state & (_INSTITUTION | _WITH_AN_OFFICE | _NOT_LAST) == _INSTITUTION:
        flags |= Is.INSTITUTIONAL
    return after, flags, size, None


def _relevant_flags(
    state: int, flags: int, size: int, previous: int, earlier: int
) -> tuple[int, int]:
    """The term's flags and size, without what the grammar will not look at in this position."""
    unused = Is.SLAVIC_SURNAME | _OF_A_DATE
    follows_a_name = not previous & _AFFECTS_NEXT
    if not flags & Is.AND:
        unused |= Is.CONNECTOR_OR_NAME
    if not flags & Is.TIED:
        unused |= Is.PARTICLE_IF_TIED
    if not state & _RECOMBINED:
        unused |= Is.MIDDLE_NAME
    if not state & _ASIAN_PARTICLE and not size:
        unused |= Is.ASIAN_SURNAME
    if state & _BEFORE_A_WORD:
        unused |= Is.CREDENTIAL_OR_NAME | Is.SUFFIX_OR_NAME
    if not state & _WITH_AN_OFFICE or (state & _BEFORE_A_WORD and follows_a_name):
        unused |= Is.OFFICE
    if follows_a_name and (state & _BEFORE_A_WORD or not (earlier or state & _JOINED)):
        unused |= Is.TITLE_OR_NAME | Is.TITLE_IF_DOTTED
    if not state & _WITH_AN_OFFICE and (state & _INSTITUTION or not state & _JOINED):
        unused |= Is.INSTITUTIONAL
    flags &= ~unused

    if flags & (_AFFECTS_NEXT | Is.LETTER | Is.SPELLED):
        return flags, size
    if state & _IN_FAMILY:
        return flags & ~(Is.CAPITALS | Is.SHORT_CAPITALS | Is.CONSONANTS | Is.SHORT_NAME), 0
    if flags & (Is.SHORT_CAPITALS | Is.CONSONANTS):
        return flags, size
    if earlier and size:
        return flags, LONGEST_INITIALS + 1
    capitals_matter = state & _SHORT_CAPITALS or (state & _RECOMBINED and previous & _AFFECTS_NEXT)
    unused = Is.DOTTED | Is.SHORT_NAME | (0 if capitals_matter else Is.CAPITALS)
    return flags & ~unused, 0


def _role_if_omitted(state: int, flags: int, previous: int, has_enough: bool) -> int | None:
    """The role of a term that stands before a plain word, or None if it must stay in the key."""
    other_flags = flags & ~Is.TIED
    if other_flags & ~(Is.DOTTED | Is.CAPITALS) == Is.LETTER:
        is_clear = state & _ONLY_A_NAME and state & _ENDS_IN_A_WORD and not previous & _PARTICLES
        return Role.INITIAL if is_clear and has_enough else None
    if not flags:
        return Role.WORD if has_enough else None
    if state & _RECOMBINED and state & _NAMES < FULL_NAME:
        return None
    if not other_flags:
        return Role.WORD
    if other_flags == Is.PARTICLE:
        return None if previous & Is.PARTICLE_OR_NAME else Role.PARTICLE
    if other_flags & ~_AMBIGUOUS_PARTICLE or state & _ASIAN_PARTICLE:
        return None
    return Role.PARTICLE if flags & Is.TIED or not previous & Is.TIED else Role.WORD


RULES: Final = Rules(
    _start,
    _step,
    term_mask=Is.ANYTHING & ~Is.FOR_ORGANISATIONS,
    cell_mask=(_AFFECTS_NEXT | _POSITIONAL | _OF_A_DATE | _AMBIGUOUS_PARTICLE | Is.YEAR)
    | (Is.INSTITUTIONAL | Is.CONNECTOR_OR_NAME | Is.ASIAN_SURNAME | Is.SHORT_CAPITALS),
    previous_mask=_AFFECTS_NEXT | _PARTICLES | Is.TIED,
    earlier_mask=_SEPARATORS,
)
