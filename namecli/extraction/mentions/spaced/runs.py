"""Proposes the runs of consecutive tokens that are worth scoring.

Scoring is the costly step, so runs are pruned by their token flags, which include each token's
similarity to the gazetteer. `maximal` gives the likeliest runs, and `remaining` all the others.
"""

from typing import Final, TypeAlias

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.ragged import owned_ranges, ranges, starts_of
from namecli.extraction.mentions.scoring.parse_arrays import Mask
from namecli.extraction.mentions.spaced.boundaries import Joint
from namecli.extraction.mentions.spaced.inverted import MOST_PERSONAL_WORDS, inverted_runs
from namecli.extraction.mentions.spaced.neighbours import is_beside_a_name
from namecli.extraction.mentions.spaced.rivals import Rivals
from namecli.extraction.mentions.spaced.token_sequence import (
    Positions,
    TokenSequence,
    count_in,
    extents,
)
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import CLOSING, Gap

MOST_TOKENS: Final = 20
_WORDS_AROUND_UNLISTED = 3
_MOST_ORDINARY = 2
_FEWEST_IN_INITIALISM = 3

# Run flags. Bit `j` says that the run contains the `Joint` of that number, and four more bits
# follow those.
ORGANISATION: Final = 1 << Joint.ORGANISATION
BRACKETED: Final = 1 << Joint.OPENING | 1 << Joint.APOSTROPHE
DIVIDED: Final = 1 << Joint.DIVIDER
INVERTED: Final = 1 << Joint.COUNT
"""The run is written `Family, Given`."""
UNCLOSED: Final = INVERTED << 1
"""The run has opened a quote or a bracket, and not closed it."""
SET_APART: Final = UNCLOSED << 1
"""The run is maximal, has several content tokens, and none that lacks its capital.

No word beside it can be part of the same person's name. A candidate that is complete and exact
skips the acceptance rules, as none would reject it.
"""
OBVIOUS_NAME: Final = SET_APART << 1
"""The same, and the run has no ordinary word.

It is scored without pruning, and a well-aligned candidate for it skips the acceptance rules.
"""

_OF_ORGANISATION = Is.NEAR_ORG_WORD | Is.LEGAL | Is.RUN_TOGETHER | Is.LETTER
_GIVEN_NAME = Is.GIVEN_NAME | Is.PERSON_WORD
_CLOSING = tuple(CLOSING)


Runs: TypeAlias = NDArray[np.intp]
"""A column for each run, with three rows: its first token, its last token and its run flags."""


def maximal(tokens: TokenSequence) -> Runs:
    """The longest runs within a line that could each be one person's name.

    The obvious names skip pruning. A name that runs over a line break is left to `remaining`.
    """
    arrays = tokens.arrays
    is_joined = (arrays.joints == Joint.ANY) & (arrays.gaps != Gap.LINE)
    firsts, lasts = extents(arrays.can_be_boundary, ~is_joined)
    is_short = (firsts < lasts) & (lasts - firsts < MOST_TOKENS)
    firsts, lasts = firsts[is_short], lasts[is_short]
    contents = tokens.count(Is.CONTENT, firsts, lasts)
    is_apart = (contents > 1) & (contents <= MOST_PERSONAL_WORDS)
    is_apart &= tokens.count(Is.UNCAPITALISED, firsts, lasts) == 0
    is_apart &= ~is_joined[firsts] & ~is_joined[lasts + 1]
    is_obvious = is_apart & (tokens.count(Is.ORDINARY, firsts, lasts) == 0)
    obvious = _flagged(firsts[is_obvious], lasts[is_obvious], OBVIOUS_NAME)
    is_other = ~is_obvious & _may_start(tokens, firsts)
    others = _pruned(tokens, firsts[is_other], lasts[is_other])
    others[2] |= SET_APART * is_apart[np.searchsorted(firsts, others[0])]
    return np.hstack([obvious, others])


def remaining(tokens: TokenSequence, done: Runs, rivals: Rivals) -> Runs:
    """The runs that are not in `done`, except those that the rivals rule out."""
    done_until = np.full(len(tokens.flags), -1)
    done_until[done[0]] = done[1]
    starts = tokens.boundaries()
    starts = starts[_may_start(tokens, starts)]
    nearest = rivals.reach(starts) + 1
    owners, lasts = owned_ranges(nearest, np.maximum(_stops(tokens, starts) - nearest, 0))
    firsts = starts[owners]
    is_new = (done_until[firsts] != lasts) & ~rivals.are_beaten_parts(firsts, lasts)
    is_new &= ~rivals.are_false_continuations(firsts, lasts)

    single = tokens.boundaries(Is.NEAR_ORG_WORD | Is.RUN_TOGETHER)
    single = _standing_alone(tokens, single[~rivals.are_beaten_parts(single, single)])
    return np.hstack(
        [
            _pruned(tokens, firsts[is_new], lasts[is_new]),
            _flagged(single, single, 0),
            _flagged(*inverted_runs(tokens), INVERTED),
        ]
    )


def _flagged(firsts: Positions, lasts: Positions, run_flags: int) -> Runs:
    return np.stack([firsts, lasts, np.full_like(firsts, run_flags)])


def _may_start(tokens: TokenSequence, firsts: Positions) -> Mask:
    """No run starts at the S of `U.S.`, or at a middle initial after a given name."""
    arrays = tokens.arrays
    previous = arrays.flags[firsts - 1]
    is_in_initialism = (previous & Is.LETTER > 0) & (arrays.gaps[firsts] == Gap.TIGHT_DOT)
    is_middle = (previous & _GIVEN_NAME == _GIVEN_NAME) & (arrays.joints[firsts] == Joint.ANY)
    found: Mask = (arrays.flags[firsts] & Is.LETTER == 0) | ~(is_in_initialism | is_middle)
    return found


def _stops(tokens: TokenSequence, firsts: Positions) -> Positions:
    """For each first token, the nearest token that no run from it can include.

    A run stops where no name continues, at a nested bracket, and at one that was never opened.
    """
    joints = tokens.arrays.joints

    def next_of(positions: Positions, starts: Positions) -> Positions:
        return np.append(positions, len(joints))[np.searchsorted(positions, starts, "right")]

    brackets = np.flatnonzero(joints >= Joint.OPENING)
    repeated = brackets[1:][np.diff(joints[brackets]) == 0]
    bracket = next_of(brackets, firsts)
    opens = np.append(joints, Joint.NONE)[bracket] == Joint.OPENING
    stops = np.where(opens, next_of(repeated, bracket), bracket)
    stops = np.minimum(stops, next_of(np.flatnonzero(joints == Joint.NONE), firsts))
    return np.asarray(np.minimum(stops, firsts + MOST_TOKENS))


def _run_flags(tokens: TokenSequence, firsts: Positions, lasts: Positions) -> Positions:
    """The flags that come from the joints inside each run."""
    sizes = lasts - firsts
    joints = tokens.arrays.joints[ranges(firsts + 1, sizes)].astype(np.intp)
    starts = starts_of(sizes)[:-1]
    contained = np.bitwise_or.reduceat(1 << joints, starts) & ~(1 << Joint.ANY)
    return np.asarray(
        contained | UNCLOSED * np.logical_xor.reduceat(joints >= Joint.OPENING, starts)
    )


def _pruned(tokens: TokenSequence, firsts: Positions, lasts: Positions) -> Runs:
    """Those of these runs of two or more tokens that are worth scoring.

    Ordinary words must be in the gazetteer. A run may have one that is not, since it could be a
    respelling, but only together with a name-like token or within an organisation's longer name.
    """
    has, arrays = tokens.has, tokens.arrays
    is_ordinary = has(Is.CONTENT) & has(Is.ORDINARY_ONLY)
    unlisted = count_in(is_ordinary & ~has(Is.LISTED), firsts, lasts)
    is_kept = (unlisted <= 1) & _may_end(tokens, firsts, lasts)
    firsts, lasts, unlisted = firsts[is_kept], lasts[is_kept], unlisted[is_kept]
    first_flags, last_flags = arrays.flags[firsts], arrays.flags[lasts]
    run_flags = _run_flags(tokens, firsts, lasts)
    contents = tokens.count(Is.CONTENT, firsts, lasts)
    has_name = count_in(has(Is.CONTENT) & has(Is.NAMELIKE), firsts, lasts) > 0

    may_be_organisation = first_flags & _OF_ORGANISATION > 0
    may_be_organisation |= arrays.gaps[firsts + 1] == Gap.AMPERSAND
    is_organisation_only = (run_flags & ORGANISATION > 0) | (contents > MOST_PERSONAL_WORDS)
    is_organisation_only |= count_in(is_ordinary, firsts, lasts) > _MOST_ORDINARY
    is_kept = may_be_organisation | ~is_organisation_only
    is_kept &= (unlisted == 0) | has_name | (contents >= _WORDS_AROUND_UNLISTED)
    # A run that starts with an ordinary word in lower case must be in lower case throughout.
    needs_lower = (
        first_flags & (Is.UNCAPITALISED | Is.ORDINARY | Is.PARTICLE | Is.EXACT_ORG_WORD)
        == Is.UNCAPITALISED | Is.ORDINARY
    )
    is_kept &= ~needs_lower | (count_in(~has(Is.LOWER), firsts, lasts) == 0)

    has_no_content, is_unclosed = contents == 0, run_flags & UNCLOSED > 0
    is_organisation_only |= (unlisted > 0) & ((contents > _WORDS_AROUND_UNLISTED) | ~has_name)
    ends_in_middle_initial = (last_flags & Is.LETTER > 0) & (arrays.joints[lasts + 1] == Joint.ANY)
    ends_in_middle_initial &= arrays.flags[lasts + 1] & Is.PERSON_WORD > 0
    is_kept &= has_no_content | np.where(
        is_organisation_only | is_unclosed,
        may_be_organisation & (last_flags & _OF_ORGANISATION > 0),
        ~ends_in_middle_initial,
    )
    for run in np.flatnonzero(is_kept & (has_no_content | is_unclosed)).tolist():
        first, last = int(firsts[run]), int(lasts[run])
        is_kept[run] = (
            _is_name_without_content(tokens, first, last)
            if has_no_content[run]
            else tokens.text.startswith(_CLOSING, tokens.ends[last])
        )
    run_flags = np.where(has_no_content, ORGANISATION, run_flags | ORGANISATION * is_unclosed)
    return np.stack([firsts, lasts, run_flags])[:, is_kept]


def _may_end(tokens: TokenSequence, firsts: Positions, lasts: Positions) -> Mask:
    """Whether each run may end where it does.

    A capitalised name does not end with `de` or `in`, and no name ends with the article of a line
    that starts `A Survey`.
    """
    arrays, function_word = tokens.arrays, Is.UNCAPITALISED | Is.FUNCTION
    flags, gaps = arrays.flags[lasts], arrays.gaps[lasts]
    is_article = (gaps == Gap.LINE) & (flags & Is.LETTER > 0)
    starts = arrays.starts[lasts[is_article]].tolist()
    is_article[np.flatnonzero(is_article)] = [
        tokens.text.startswith("A ", start) for start in starts
    ]
    found: Mask = (arrays.can_be_boundary[lasts] & ~is_article) & (
        (flags & function_word != function_word)
        | (arrays.flags[firsts] & Is.UNCAPITALISED > 0)
        | (gaps == Gap.HYPHEN)
    )
    return found


def _is_name_without_content(tokens: TokenSequence, first: int, last: int) -> bool:
    """Whether a run without content tokens is a whole name, like `I.B.M.`, `H&M`, `114 Corp`."""
    flags, joints = tokens.flags[first : last + 1], tokens.joints
    if any(each & Is.UNCAPITALISED for each in flags):
        return False
    if joints[first] == Joint.ANY and tokens.flags[first - 1] & Is.LETTER:
        return False
    if joints[last + 1] == Joint.ANY and tokens.flags[last + 1] & Is.PERSON_WORD:
        return False
    has_ampersand_or_hyphen = any(
        gap in (Gap.AMPERSAND, Gap.HYPHEN) for gap in tokens.gaps[first + 1 : last + 1]
    )
    is_long = len(flags) >= _FEWEST_IN_INITIALISM and flags[0] & Is.LETTER > 0
    return has_ampersand_or_hyphen or is_long or flags[-1] & Is.LEGAL > 0


def _standing_alone(tokens: TokenSequence, positions: Positions) -> Positions:
    """Those of these tokens that are worth scoring alone.

    An ordinary word or a common name must be spelled exactly as it is listed. Beside a person's
    name, a token must be a rare word that is listed so, or be in a script without capitals.
    """
    flags = tokens.arrays.flags[positions]
    is_cased, is_exact = flags & Is.CASED > 0, flags & Is.EXACT_ORG_WORD > 0
    is_rare = flags & (Is.ORDINARY | Is.COMMON_NAME) == 0
    is_possible = flags & (Is.UNCAPITALISED | Is.LETTER | Is.NUMBER) == 0
    is_possible &= is_exact | is_rare | ~is_cased
    is_sure = is_exact & is_rare | ~is_cased
    for each in np.flatnonzero(is_possible & ~is_sure).tolist():
        is_possible[each] = not is_beside_a_name(tokens, int(positions[each]), int(positions[each]))
    return np.asarray(positions[is_possible])
