"""Proposes the runs that are written `Family, Given`, and tells them from the items of a list."""

import numpy as np

from namecli.arrays.ragged import starts_of
from namecli.extraction.mentions.spaced.boundaries import Joint
from namecli.extraction.mentions.spaced.context_flags import after, before
from namecli.extraction.mentions.spaced.token_sequence import (
    Positions,
    TokenSequence,
    count_in,
    extents,
)
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import Gap

MOST_PERSONAL_WORDS = 6
_MOST_FAMILY_WORDS = 3


def inverted_runs(tokens: TokenSequence) -> tuple[Positions, Positions]:
    """The first and the last token of each run that may be `Family, Given`."""
    has = tokens.has
    firsts, commas, lasts = _around_commas(tokens)
    is_marked = has(Is.CAPITALS)[firsts] & has(Is.CAPITALISED)[commas]  # LAVRIN, Sergei
    is_particle, is_letter = has(Is.PARTICLE), has(Is.LETTER)
    family_words = count_in(~is_particle, firsts, commas - 1)
    first_word = np.append(np.flatnonzero(~is_particle), -1)[starts_of(~is_particle)[firsts]]

    is_likely = is_marked | has(Is.GIVEN_NAME | Is.LETTER)[lasts] | is_particle[firsts]
    is_kept = is_likely | (commas - firsts == 1)
    is_kept &= (family_words <= _MOST_FAMILY_WORDS) & (lasts - commas < MOST_PERSONAL_WORDS)
    is_kept &= count_in(is_letter & ~is_particle, firsts, commas - 1) == 0
    is_kept &= is_marked | (family_words <= 1) | ~has(Is.GIVEN_NAME)[first_word]

    is_sure = is_marked | (count_in(~is_letter, commas, lasts) == 0)
    # If such a run is a list after all, its last token will be unaligned, which rejects it.
    is_sure |= (commas - firsts == 1) & (lasts > commas) & has(Is.GIVEN_NAME)[commas]
    for run in np.flatnonzero(is_kept & ~is_sure).tolist():
        is_kept[run] = not _is_in_a_list(tokens, int(firsts[run]), int(lasts[run]))
    return firsts[is_kept], lasts[is_kept]


def _around_commas(tokens: TokenSequence) -> tuple[Positions, Positions, Positions]:
    """For each comma between name-like tokens: the first one, the one after it, and the last."""
    has, (_, _, gaps, joints, boundaries, _) = tokens.has, tokens.arrays
    is_at_comma = (gaps == Gap.COMMA) & (joints == Joint.NONE) & boundaries & before(boundaries)
    is_hyphenated = tokens.is_hyphenated | (gaps == Gap.APOSTROPHE)
    is_part = has(Is.PERSON_WORD) | has(Is.LETTER | Is.PARTICLE) & has(Is.HAS_CAPITAL)
    is_part |= (is_hyphenated | has(Is.TITLE)) & boundaries | is_at_comma | after(is_at_comma)
    is_joined = ((joints == Joint.ANY) | (joints == Joint.APOSTROPHE)) & (gaps != Gap.LINE)
    firsts, lasts = extents(is_part, ~is_joined | ~(is_part | has(Is.PARTICLE)))
    later = np.flatnonzero(is_at_comma[firsts])
    return firsts[later - 1], firsts[later], lasts[later]


def _is_in_a_list(tokens: TokenSequence, first: int, last: int) -> bool:
    """Whether a comma or a conjunction joins the run to another word of a person's name."""
    flags, gaps = tokens.flags, tokens.gaps
    if gaps[first] == Gap.COMMA and flags[first - 1] & Is.PERSON_WORD:
        return True
    following = last + 1
    if gaps[following] in (Gap.SPACE, Gap.COMMA) and flags[following] & Is.CONJUNCTION:
        following += 1
        if flags[following] & Is.PERSON_WORD and gaps[following + 1] == Gap.COMMA:
            return not flags[following + 1] & Is.GIVEN_NAME  # and Smith, John
    elif gaps[following] not in (Gap.COMMA, Gap.AMPERSAND):
        return False
    return flags[following] & Is.PERSON_WORD > 0
