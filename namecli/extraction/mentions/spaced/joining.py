"""Which words a name may end with, and which it may hold together."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from namecli.extraction.mentions.scoring.layout import Mask
from namecli.extraction.mentions.spaced.marking import Marked, after, before
from namecli.extraction.mentions.tokens.cutting import Gap
from namecli.extraction.mentions.tokens.traits import Is


class Joint(IntEnum):
    """Which names may hold a word together with the one before it."""

    NONE = 0
    ANY = 1
    ORGANISATION = 2
    APOSTROPHE = 3
    DIVIDER = 4
    """As in `LAVRIN/SERGEI`, though more often it stands between two names."""
    OPENING = 5
    CLOSING = 6


_JOINTS = {
    Gap.SPACE: Joint.ANY,
    Gap.LINE: Joint.ANY,
    Gap.TIE: Joint.ANY,
    Gap.AMPERSAND: Joint.ORGANISATION,
    Gap.TIGHT_DOT: Joint.DIVIDER,
    Gap.DASH: Joint.DIVIDER,
    Gap.SLASH: Joint.DIVIDER,
    Gap.BORDER: Joint.DIVIDER,
    Gap.APOSTROPHE: Joint.APOSTROPHE,
    Gap.OPENING: Joint.OPENING,
    Gap.CLOSING: Joint.CLOSING,
}
_JOINT_OF_GAP = np.array([_JOINTS.get(gap, Joint.NONE) for gap in Gap], np.uint8)


def edges_of(marked: Marked) -> Mask:
    """The words that a name may start or end with."""
    has, is_tied = marked.has, marked.gaps == Gap.TIE
    is_small, is_plain = has(Is.SMALL), has(Is.PLAIN)
    cases = [
        (has(Is.LETTER), ~is_small | after(marked.gaps == Gap.TIGHT_DOT)),
        (has(Is.NUMBER), has(Is.LISTED)),
        (has(Is.TITLE) & ~has(Is.PERSONAL), has(Is.CORPORATE | Is.LISTED) & ~is_small),
        (has(Is.CAPITALISED), ~is_plain | has(Is.STANDS_OUT | Is.LISTED)),
        (is_small & is_plain, has(Is.LISTED) & has(Is.CORPORATE) & ~has(Is.FUNCTION)),
        (is_small, has(Is.CLOSE)),
        (is_plain, has(Is.LISTED)),
    ]
    is_name = np.select(
        [kind for kind, _ in cases], [test for _, test in cases], has(Is.NEAR | Is.COMPRESSED)
    )
    is_syllable = is_small & is_tied & before(has(Is.CAPITAL)) & (~is_plain | has(Is.SHORT))
    is_syllable |= is_small & (marked.gaps == Gap.DASH) & has(Is.LISTED)  # a tokeniser's Ki - moon
    is_marked = has(Is.STANDS_OUT) | has(Is.CAPITAL) & (
        ~has(Is.FUNCTION) | before(has(Is.CAPITALISED))
    )
    is_legal = has(Is.LEGAL) & (is_marked | ~has(Is.ORDINARY))
    is_at_ampersand = (marked.gaps == Gap.AMPERSAND) | after(marked.gaps == Gap.AMPERSAND)
    is_name |= is_at_ampersand & has(Is.CAPITALS) & has(Is.SHORT)  # AT&T
    found: Mask = is_name | is_syllable | is_legal | has(Is.PARTICLE) & has(Is.LISTED)
    return found


def joints_of(marked: Marked, edges: Mask, commas: frozenset[tuple[str, str]]) -> NDArray[np.uint8]:
    """`commas` has the two words at each comma of a listed organisation."""
    has, is_tied = marked.has, marked.gaps == Gap.TIE
    is_filler = has(Is.SMALL) & has(Is.FILLER) & ~has(Is.PARTICLE) & ~is_tied
    is_plain = has(Is.SMALL) & has(Is.PLAIN) & has(Is.ENGLISH) & ~is_tied
    in_person = (
        edges & ~(is_filler | is_plain) | has(Is.PARTICLE | Is.CAPITAL) | is_tied & after(is_tied)
    )
    in_person |= has(Is.CONJUNCTION) & has(Is.LETTER)  # Pereira e Silva
    in_person |= has(Is.CONTENT) & ~has(Is.ORDINARY | Is.SMALL)
    in_any = in_person | edges | has(Is.FILLER) | has(Is.LISTED) & has(Is.CORPORATE)

    joints = _by_punctuation(marked, commas)
    is_corporate = ~in_person | before(~in_person | has(Is.POSSESSIVE))
    joints[(joints == Joint.ANY) & is_corporate] = Joint.ORGANISATION
    starts_another = has(Is.LEGAL) & ~has(Is.PARTNERS | Is.PERSONAL) & before(has(Is.CONJUNCTION))
    joints[~in_any | before(~in_any) | starts_another] = Joint.NONE
    return joints


def _by_punctuation(marked: Marked, commas: frozenset[tuple[str, str]]) -> NDArray[np.uint8]:
    has, gap = marked.has, marked.gaps
    joints: NDArray[np.uint8] = _JOINT_OF_GAP[gap]
    is_dot, is_comma = (gap == Gap.DOT) | (gap == Gap.TIGHT_DOT), gap == Gap.COMMA
    may_be_cut = has(Is.SHORT) & has(Is.CAPITAL) & ~has(Is.PERSONAL | Is.ORDINARY)
    is_long_initial = is_dot & has(Is.TWO_LETTERS) & before(has(Is.LETTER))  # A. Yu. Orlov
    joints[is_dot & before(may_be_cut & has(Is.CORPORATE))] = Joint.ORGANISATION
    joints[is_dot & before(has(Is.ABBREVIATION | Is.LETTER) | is_long_initial)] = Joint.ANY
    joints[(gap == Gap.SLASH) & has(Is.LETTER) & before(has(Is.LETTER))] = Joint.ORGANISATION
    may_be_syllable = has(Is.TWO_LETTERS) & has(Is.CAPITALISED) & ~has(Is.PARTNERS)
    is_legal = has(Is.LEGAL) & ~has(Is.PERSONAL | Is.LOWER) & ~may_be_syllable
    joints[is_comma & is_legal] = Joint.ORGANISATION
    for place in np.flatnonzero(is_comma & before(has(Is.BRAND)) & has(Is.BRAND)).tolist():
        if tuple(marked.words[n].key for n in marked.numbers[place - 1 : place + 1]) in commas:
            joints[place] = Joint.ORGANISATION
    return joints
