"""The runs of words that are worth scoring, given the words of the list."""

from collections.abc import Iterator
from typing import Final, TypeAlias

import numpy as np

from namecli.arrays.ragged import ranges
from namecli.extraction.mentions.spaced.joining import Joint
from namecli.extraction.mentions.spaced.neighbours import AFTER, BEFORE, adjoining
from namecli.extraction.mentions.spaced.prose import Prose
from namecli.extraction.mentions.tokens.cutting import CLOSING, Gap
from namecli.extraction.mentions.tokens.traits import Is

MOST_WORDS: Final = 20
_MOST_PERSONAL_WORDS = 6
_MOST_WORDS_WITH_A_STRAY = 3
_MOST_PLAIN = 2
_MOST_FAMILY_WORDS = 3
_FEWEST_SPELLED = 3

# The form of a run: what it holds between its words.
ORGANISATION: Final = 1 << Joint.ORGANISATION
ASIDE: Final = 1 << Joint.OPENING | 1 << Joint.APOSTROPHE
DIVIDED: Final = 1 << Joint.DIVIDER
INVERSION: Final = 1 << len(Joint)
LEFT_OPEN: Final = INVERSION << 1
"""It ends just inside quotes or brackets."""
CLEAR: Final = LEFT_OPEN << 1
"""It is all of a cluster, and holds several words and no ordinary one."""

_OF_ORGANISATION = Is.CORPORATE | Is.LEGAL | Is.COMPRESSED | Is.LETTER
_GIVEN_NAME = Is.GIVEN | Is.OF_PERSON
_ANY, _OPENING = int(Joint.ANY), int(Joint.OPENING)
_CLOSING = tuple(CLOSING)


Run: TypeAlias = tuple[int, int, int]
"""Its first word, its last word and its form."""


def wholes(prose: Prose) -> list[Run]:
    """The runs that are all of a cluster. Most are evidently worth scoring."""
    firsts, lasts = prose.clusters()
    is_worthy = (firsts < lasts) & ~prose.is_mere_words(firsts)
    firsts, lasts = firsts[is_worthy], lasts[is_worthy]
    contents = prose.count(Is.CONTENT, firsts, lasts)
    is_clear = (contents > 1) & (contents <= _MOST_PERSONAL_WORDS) & (lasts - firsts < MOST_WORDS)
    is_clear &= prose.count(Is.ORDINARY | Is.SMALL, firsts, lasts) == 0
    is_clear &= ~prose.is_in_longer_cluster(firsts, lasts)
    clusters = np.stack([firsts, lasts], 1)
    return [(first, last, CLEAR) for first, last in clusters[is_clear].tolist()] + [
        run
        for first, last in clusters[~is_clear].tolist()
        for run in _runs_from(prose, first)
        if run[1] == last
    ]


def others(prose: Prose, done: list[Run], settled: list[tuple[int, int]]) -> list[Run]:
    """All the other runs, but for those within the settled ones."""
    firsts, lasts = np.array(settled, np.intp).reshape(-1, 2).T
    reached = np.full(len(prose.traits), -1)  # the last word of the settled run that holds a word
    reached[ranges(firsts, lasts + 1 - firsts)] = lasts.repeat(lasts + 1 - firsts)
    edges, single = prose.edges(), prose.edges(Is.CORPORATE | Is.COMPRESSED)
    starts = edges[prose.is_joined_on()[np.maximum(edges, reached[edges])]]
    starts = starts[~prose.is_mere_words(starts)]
    scored = {run[:2] for run in done}
    return [
        *(
            run
            for first, beyond in np.stack([starts, reached[starts]], 1).tolist()
            for run in _runs_from(prose, first)
            if run[1] > beyond and run[:2] not in scored
        ),
        *(
            (at, at, 0)
            for at in single[reached[single] < 0].tolist()
            if _may_stand_alone(prose, at)
        ),
        *filter(None, (_inversion(prose, *places) for places in prose.commas())),
    ]


def _runs_from(prose: Prose, first: int) -> Iterator[Run]:
    """Those of several words, shortest first.

    A run of plain words must have them all in the list. Beside a word that looks like a name, or
    amid those of an organisation, one stray that is not listed will do: it may be a respelling.
    """
    traits, joints = prose.traits, prose.joints
    head = traits[first]
    if head & traits[first - 1] & Is.LETTER and prose.gaps[first] == Gap.TIGHT_DOT:
        return  # the S of U.S.
    if (
        head & Is.LETTER
        and joints[first] == _ANY
        and traits[first - 1] & _GIVEN_NAME == _GIVEN_NAME
    ):
        return  # a middle initial
    may_be_corporate = head & _OF_ORGANISATION or prose.gaps[first + 1] == Gap.AMPERSAND
    needs_lower = head & (Is.SMALL | Is.ORDINARY | Is.PARTICLE | Is.BRAND) == Is.SMALL | Is.ORDINARY
    form = contents = plain = names = strays = 0
    for last in range(first, first + MOST_WORDS):
        word = traits[last]
        if last > first and (joint := joints[last]) != _ANY:
            if not joint or (joint >= _OPENING and (joint == _OPENING) == (form & LEFT_OPEN > 0)):
                return
            form = (form | 1 << joint) ^ (LEFT_OPEN if joint >= _OPENING else 0)
        if word & Is.CONTENT:
            contents += 1
            plain += word & Is.PLAIN > 0
            names += word & Is.NAMELIKE > 0
            strays += word & (Is.PLAIN | Is.LISTED) == Is.PLAIN
        is_corporate = form & ORGANISATION or contents > _MOST_PERSONAL_WORDS or plain > _MOST_PLAIN
        if strays > 1 or (is_corporate and not may_be_corporate):
            return
        if needs_lower and not word & Is.LOWER:
            return
        if last == first or not _may_end(prose, first, last):
            continue
        if strays and not names and contents < _MOST_WORDS_WITH_A_STRAY:
            continue
        if not contents:
            if _is_spelled(prose, first, last):
                yield first, last, ORGANISATION
        elif form & LEFT_OPEN:
            if (
                may_be_corporate
                and word & _OF_ORGANISATION
                and prose.text.startswith(_CLOSING, prose.ends[last])
            ):
                yield first, last, form | ORGANISATION
        elif is_corporate or (strays and (contents > _MOST_WORDS_WITH_A_STRAY or not names)):
            if may_be_corporate and word & _OF_ORGANISATION:
                yield first, last, form
        elif not (
            word & Is.LETTER and joints[last + 1] == _ANY and traits[last + 1] & Is.OF_PERSON
        ):
            yield first, last, form  # unless it ends with a middle initial


def _may_end(prose: Prose, first: int, last: int) -> bool:
    """A name with a capital does not end with `de` or `in`."""
    if not prose.is_edge[last]:
        return False
    is_small_word = prose.traits[last] & (Is.SMALL | Is.FUNCTION) == Is.SMALL | Is.FUNCTION
    return not is_small_word or prose.traits[first] & Is.SMALL > 0 or prose.gaps[last] == Gap.TIE


def _is_spelled(prose: Prose, first: int, last: int) -> bool:
    """Whether it is all of a name without a word, as are `I.B.M.`, `H&M` and `114 Corp`."""
    traits, joints = prose.traits[first : last + 1], prose.joints
    if any(each & Is.SMALL for each in traits):
        return False
    if joints[first] == _ANY and prose.traits[first - 1] & Is.LETTER:
        return False
    if joints[last + 1] == _ANY and prose.traits[last + 1] & Is.OF_PERSON:
        return False
    is_solid = any(gap in (Gap.AMPERSAND, Gap.TIE) for gap in prose.gaps[first + 1 : last + 1])
    is_long = len(traits) >= _FEWEST_SPELLED and traits[0] & Is.LETTER > 0
    return is_solid or is_long or traits[-1] & Is.LEGAL > 0


def _may_stand_alone(prose: Prose, place: int) -> bool:
    """Beside a person's name, only a rare word that is listed just so may be a name of its own."""
    traits = prose.traits[place]
    if traits & (Is.SMALL | Is.LETTER | Is.NUMBER):
        return False
    if traits & Is.CASED and traits & (Is.ORDINARY | Is.PERSONAL) and not traits & Is.BRAND:
        return False  # such a word must be spelled as it is listed
    if traits & (Is.BRAND | Is.ORDINARY | Is.PERSONAL) == Is.BRAND or not traits & Is.CASED:
        return True
    return all(adjoining(prose, place, step) is None for step in (BEFORE, AFTER))


def _inversion(prose: Prose, first: int, comma: int, last: int) -> Run | None:
    """`Family, Given` with the comma before the word `comma`, unless it is the comma of a list."""
    traits, gaps = prose.traits, prose.gaps
    is_marked = traits[comma] & Is.CAPITALISED and traits[first] & Is.CAPITALS
    is_likely = is_marked or traits[last] & (Is.GIVEN | Is.LETTER) or traits[first] & Is.PARTICLE
    if comma - first > 1 and not is_likely:
        return None
    family = [each for each in traits[first:comma] if not each & Is.PARTICLE]
    if len(family) > _MOST_FAMILY_WORDS or last - comma >= _MOST_PERSONAL_WORDS:
        return None
    if any(each & Is.LETTER for each in family):
        return None
    if len(family) > 1 and family[0] & Is.GIVEN and not is_marked:
        return None
    run = (first, last, INVERSION)
    if is_marked or all(each & Is.LETTER for each in traits[comma : last + 1]):
        return run
    if comma - first == 1 and last > comma and traits[comma] & Is.GIVEN:
        return run  # if its last word is another family name, that will not be paired
    if gaps[first] == Gap.COMMA and traits[first - 1] & Is.OF_PERSON:
        return None
    after = last + 1
    if gaps[after] in (Gap.SPACE, Gap.COMMA) and traits[after] & Is.CONJUNCTION:
        after += 1
        if traits[after] & Is.OF_PERSON and gaps[after + 1] == Gap.COMMA:
            return run if traits[after + 1] & Is.GIVEN else None  # and Smith, John
    elif gaps[after] not in (Gap.COMMA, Gap.AMPERSAND):
        return run
    return None if traits[after] & Is.OF_PERSON else run
