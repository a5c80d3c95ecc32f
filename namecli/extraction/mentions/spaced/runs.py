"""Proposes the runs of consecutive tokens that are worth scoring.

Scoring is the costly step, so runs are pruned by their token flags, which include each token's
similarity to the gazetteer. `maximal` gives the likeliest runs, and `remaining` all the others.
"""

from collections.abc import Iterator
from typing import Final, TypeAlias

import numpy as np

from namecli.arrays.ragged import ranges
from namecli.extraction.mentions.spaced.boundaries import Joint
from namecli.extraction.mentions.spaced.neighbours import AFTER, BEFORE, adjacent_name_token
from namecli.extraction.mentions.spaced.token_sequence import TokenSequence
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import CLOSING, Gap

MOST_TOKENS: Final = 20
_MOST_PERSONAL_WORDS = 6
_WORDS_AROUND_UNLISTED = 3
_MOST_ORDINARY = 2
_MOST_FAMILY_WORDS = 3
_FEWEST_IN_INITIALISM = 3

# Run flags. Bit `j` says that the run contains `Joint(j)`, and three more bits follow those.
ORGANISATION: Final = 1 << Joint.ORGANISATION
BRACKETED: Final = 1 << Joint.OPENING | 1 << Joint.APOSTROPHE
DIVIDED: Final = 1 << Joint.DIVIDER
INVERTED: Final = 1 << len(Joint)
"""The run is written `Family, Given`."""
UNCLOSED: Final = INVERTED << 1
"""The run has opened a quote or a bracket, and not closed it."""
OBVIOUS_NAME: Final = UNCLOSED << 1
"""The run is maximal, and has several content tokens and no ordinary word.

It is scored without pruning, and a well-aligned candidate for it skips the acceptance rules.
"""

_OF_ORGANISATION = Is.NEAR_ORG_WORD | Is.LEGAL | Is.RUN_TOGETHER | Is.LETTER
_GIVEN_NAME = Is.GIVEN_NAME | Is.PERSON_WORD
_ANY, _OPENING = int(Joint.ANY), int(Joint.OPENING)
_CLOSING = tuple(CLOSING)


Run: TypeAlias = tuple[int, int, int]
"""The first token, the last token and the run flags."""


def maximal(tokens: TokenSequence) -> list[Run]:
    """The longest runs that could each be one person's name. The obvious names skip pruning."""
    firsts, lasts = tokens.maximal_runs()
    is_worth_scoring = (firsts < lasts) & ~tokens.starts_with_unlisted_pair(firsts)
    firsts, lasts = firsts[is_worth_scoring], lasts[is_worth_scoring]
    contents = tokens.count(Is.CONTENT, firsts, lasts)
    is_obvious = (
        (contents > 1) & (contents <= _MOST_PERSONAL_WORDS) & (lasts - firsts < MOST_TOKENS)
    )
    is_obvious &= tokens.count(Is.ORDINARY | Is.UNCAPITALISED, firsts, lasts) == 0
    is_obvious &= ~tokens.is_extendable(firsts, lasts)
    extents = np.stack([firsts, lasts], 1)
    return [(first, last, OBVIOUS_NAME) for first, last in extents[is_obvious].tolist()] + [
        run
        for first, last in extents[~is_obvious].tolist()
        for run in _runs_from(tokens, first)
        if run[1] == last
    ]


def remaining(
    tokens: TokenSequence, done: list[Run], confident_runs: list[tuple[int, int]]
) -> list[Run]:
    """The runs that are not in `done`, except those inside a run that had a confident hit."""
    firsts, lasts = np.array(confident_runs, np.intp).reshape(-1, 2).T
    # For each token in a confident run, the last token of that run. It is -1 for other tokens.
    reached = np.full(len(tokens.flags), -1)
    reached[ranges(firsts, lasts + 1 - firsts)] = lasts.repeat(lasts + 1 - firsts)
    boundaries, single = tokens.boundaries(), tokens.boundaries(Is.NEAR_ORG_WORD | Is.RUN_TOGETHER)
    starts = boundaries[tokens.joins_next()[np.maximum(boundaries, reached[boundaries])]]
    starts = starts[~tokens.starts_with_unlisted_pair(starts)]
    scored = {run[:2] for run in done}
    return [
        # Runs of several tokens, then single tokens, and then runs written `Family, Given`.
        *(
            run
            for first, beyond in np.stack([starts, reached[starts]], 1).tolist()
            for run in _runs_from(tokens, first)
            if run[1] > beyond and run[:2] not in scored
        ),
        *(
            (at, at, 0)
            for at in single[reached[single] < 0].tolist()
            if _may_stand_alone(tokens, at)
        ),
        *filter(None, (_inverted_run(tokens, *positions) for positions in tokens.comma_runs())),
    ]


def _runs_from(tokens: TokenSequence, first: int) -> Iterator[Run]:
    """The runs of two or more tokens that start at `first`, shortest first.

    Ordinary words must be in the gazetteer. A run may have one that is not, since it could be a
    respelling, but only together with a name-like token or within an organisation's longer name.
    """
    flags, joints = tokens.flags, tokens.joints
    first_flags = flags[first]
    if first_flags & flags[first - 1] & Is.LETTER and tokens.gaps[first] == Gap.TIGHT_DOT:
        return  # the S of U.S.
    if (
        first_flags & Is.LETTER
        and joints[first] == _ANY
        and flags[first - 1] & _GIVEN_NAME == _GIVEN_NAME
    ):
        # Start the run at the given name, and not at this middle initial.
        return
    may_be_organisation = first_flags & _OF_ORGANISATION or tokens.gaps[first + 1] == Gap.AMPERSAND
    # A run that starts with an ordinary word in lower case must be in lower case throughout.
    needs_lower = (
        first_flags & (Is.UNCAPITALISED | Is.ORDINARY | Is.PARTICLE | Is.EXACT_ORG_WORD)
        == Is.UNCAPITALISED | Is.ORDINARY
    )
    run_flags = contents = ordinary = names = unlisted = 0
    for last in range(first, first + MOST_TOKENS):
        last_flags = flags[last]
        if last > first and (joint := joints[last]) != _ANY:
            # Stop where no name continues, at a nested bracket, or at one that was never opened.
            if not joint or (
                joint >= _OPENING and (joint == _OPENING) == (run_flags & UNCLOSED > 0)
            ):
                return
            run_flags = (run_flags | 1 << joint) ^ (UNCLOSED if joint >= _OPENING else 0)
        if last_flags & Is.CONTENT:
            contents += 1
            ordinary += last_flags & Is.ORDINARY_ONLY > 0
            names += last_flags & Is.NAMELIKE > 0
            unlisted += last_flags & (Is.ORDINARY_ONLY | Is.LISTED) == Is.ORDINARY_ONLY
        is_organisation_only = (
            run_flags & ORGANISATION or contents > _MOST_PERSONAL_WORDS or ordinary > _MOST_ORDINARY
        )
        if unlisted > 1 or (is_organisation_only and not may_be_organisation):
            return
        if needs_lower and not last_flags & Is.LOWER:
            return
        if last == first or not _may_end(tokens, first, last):
            continue
        if unlisted and not names and contents < _WORDS_AROUND_UNLISTED:
            continue
        if not contents:
            if _is_name_without_content(tokens, first, last):
                yield first, last, ORGANISATION
        elif run_flags & UNCLOSED:
            if (
                may_be_organisation
                and last_flags & _OF_ORGANISATION
                and tokens.text.startswith(_CLOSING, tokens.ends[last])
            ):
                yield first, last, run_flags | ORGANISATION
        elif is_organisation_only or (
            unlisted and (contents > _WORDS_AROUND_UNLISTED or not names)
        ):
            if may_be_organisation and last_flags & _OF_ORGANISATION:
                yield first, last, run_flags
        elif not (
            last_flags & Is.LETTER and joints[last + 1] == _ANY and flags[last + 1] & Is.PERSON_WORD
        ):
            # The test above leaves out a run that would end with a middle initial.
            yield first, last, run_flags


def _may_end(tokens: TokenSequence, first: int, last: int) -> bool:
    """Whether the run may end at `last`. A capitalised name does not end with `de` or `in`."""
    if not tokens.can_be_boundary[last]:
        return False
    is_function_word = (
        tokens.flags[last] & (Is.UNCAPITALISED | Is.FUNCTION) == Is.UNCAPITALISED | Is.FUNCTION
    )
    return (
        not is_function_word
        or tokens.flags[first] & Is.UNCAPITALISED > 0
        or tokens.gaps[last] == Gap.HYPHEN
    )


def _is_name_without_content(tokens: TokenSequence, first: int, last: int) -> bool:
    """Whether a run without content tokens is a whole name, like `I.B.M.`, `H&M`, `114 Corp`."""
    flags, joints = tokens.flags[first : last + 1], tokens.joints
    if any(each & Is.UNCAPITALISED for each in flags):
        return False
    if joints[first] == _ANY and tokens.flags[first - 1] & Is.LETTER:
        return False
    if joints[last + 1] == _ANY and tokens.flags[last + 1] & Is.PERSON_WORD:
        return False
    has_ampersand_or_hyphen = any(
        gap in (Gap.AMPERSAND, Gap.HYPHEN) for gap in tokens.gaps[first + 1 : last + 1]
    )
    is_long = len(flags) >= _FEWEST_IN_INITIALISM and flags[0] & Is.LETTER > 0
    return has_ampersand_or_hyphen or is_long or flags[-1] & Is.LEGAL > 0


def _may_stand_alone(tokens: TokenSequence, position: int) -> bool:
    """Whether one token is worth scoring alone.

    Beside a person's name, it must be a rare word that is listed in exactly this spelling, or be in
    a script without capitals.
    """
    flags = tokens.flags[position]
    if flags & (Is.UNCAPITALISED | Is.LETTER | Is.NUMBER):
        return False
    if (
        flags & Is.CASED
        and flags & (Is.ORDINARY | Is.COMMON_NAME)
        and not flags & Is.EXACT_ORG_WORD
    ):
        # An ordinary word or a common name must be spelled exactly as it is listed.
        return False
    if (
        flags & (Is.EXACT_ORG_WORD | Is.ORDINARY | Is.COMMON_NAME) == Is.EXACT_ORG_WORD
        or not flags & Is.CASED
    ):
        return True
    return all(adjacent_name_token(tokens, position, step) is None for step in (BEFORE, AFTER))


def _inverted_run(tokens: TokenSequence, first: int, comma: int, last: int) -> Run | None:
    """The run `Family, Given`, or None if the comma seems to separate the items of a list.

    `comma` is the position of the token after the comma.
    """
    flags, gaps = tokens.flags, tokens.gaps
    is_marked = flags[comma] & Is.CAPITALISED and flags[first] & Is.CAPITALS
    is_likely = is_marked or flags[last] & (Is.GIVEN_NAME | Is.LETTER) or flags[first] & Is.PARTICLE
    if comma - first > 1 and not is_likely:
        return None
    family = [each for each in flags[first:comma] if not each & Is.PARTICLE]
    if len(family) > _MOST_FAMILY_WORDS or last - comma >= _MOST_PERSONAL_WORDS:
        return None
    if any(each & Is.LETTER for each in family):
        return None
    if len(family) > 1 and family[0] & Is.GIVEN_NAME and not is_marked:
        return None
    run = (first, last, INVERTED)
    if is_marked or all(each & Is.LETTER for each in flags[comma : last + 1]):
        return run
    if comma - first == 1 and last > comma and flags[comma] & Is.GIVEN_NAME:
        # If this is a list after all, the last token will be unaligned, which rejects the run.
        return run
    if gaps[first] == Gap.COMMA and flags[first - 1] & Is.PERSON_WORD:
        return None
    after = last + 1
    if gaps[after] in (Gap.SPACE, Gap.COMMA) and flags[after] & Is.CONJUNCTION:
        after += 1
        if flags[after] & Is.PERSON_WORD and gaps[after + 1] == Gap.COMMA:
            return run if flags[after + 1] & Is.GIVEN_NAME else None  # and Smith, John
    elif gaps[after] not in (Gap.COMMA, Gap.AMPERSAND):
        return run
    return None if flags[after] & Is.PERSON_WORD else run
