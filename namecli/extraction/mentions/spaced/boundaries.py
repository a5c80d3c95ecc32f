"""Which tokens may start or end a name, and which neighbouring tokens may be in the same name."""

from typing import Final

import numpy as np
from numpy.typing import NDArray

from namecli.extraction.mentions.scoring.parse_arrays import Mask
from namecli.extraction.mentions.spaced.context_flags import FlaggedTokens, after, before
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import Gap


class Joint:
    """Which names may contain both a token and the one before it.

    A `Gap` is only the punctuation between the two tokens. A joint also depends on their flags.
    """

    NONE: Final = 0
    ANY: Final = 1
    """A person's name or an organisation's may continue here."""
    ORGANISATION: Final = 2
    """Only an organisation's name may, as at `&` or `of`."""
    APOSTROPHE: Final = 3
    DIVIDER: Final = 4
    """A slash, dash, dot or cell border. It usually separates names, but not in `LAVRIN/SERGEI`."""
    OPENING: Final = 5
    CLOSING: Final = 6
    COUNT: Final = 7


_JOINTS = {
    Gap.SPACE: Joint.ANY,
    Gap.LINE: Joint.ANY,
    Gap.HYPHEN: Joint.ANY,
    Gap.AMPERSAND: Joint.ORGANISATION,
    Gap.TIGHT_DOT: Joint.DIVIDER,
    Gap.DASH: Joint.DIVIDER,
    Gap.SLASH: Joint.DIVIDER,
    Gap.CELL_BORDER: Joint.DIVIDER,
    Gap.APOSTROPHE: Joint.APOSTROPHE,
    Gap.OPENING: Joint.OPENING,
    Gap.CLOSING: Joint.CLOSING,
}
_JOINT_OF_GAP = np.array([_JOINTS.get(gap, Joint.NONE) for gap in range(Gap.COUNT)], np.uint8)


def possible_boundaries(flagged: FlaggedTokens) -> Mask:
    """Which tokens a name may start or end with."""
    has, follows_hyphen = flagged.has, flagged.gaps == Gap.HYPHEN
    is_uncapitalised, is_ordinary_only = has(Is.UNCAPITALISED), has(Is.ORDINARY_ONLY)
    # Each pair is a kind of token and the test for that kind. The first kind that applies decides.
    cases = [
        (has(Is.LETTER), ~is_uncapitalised | after(flagged.gaps == Gap.TIGHT_DOT)),
        (has(Is.NUMBER), has(Is.LISTED)),
        (
            has(Is.TITLE) & ~has(Is.COMMON_NAME),
            has(Is.NEAR_ORG_WORD | Is.LISTED) & ~is_uncapitalised,
        ),
        (has(Is.CAPITALISED), ~is_ordinary_only | has(Is.MID_SENTENCE_CAPITAL | Is.LISTED)),
        (
            is_uncapitalised & is_ordinary_only,
            has(Is.LISTED) & has(Is.NEAR_ORG_WORD) & ~has(Is.FUNCTION),
        ),
        (is_uncapitalised, has(Is.VERY_NEAR_LISTED)),
        (is_ordinary_only, has(Is.LISTED)),
    ]
    is_name = np.select(
        [kind for kind, _ in cases],
        [test for _, test in cases],
        has(Is.NEAR_LISTED | Is.RUN_TOGETHER),
    )
    # The second half of a hyphenated given name may be in lower case: `Ki-moon`.
    is_syllable = (
        is_uncapitalised
        & follows_hyphen
        & before(has(Is.HAS_CAPITAL))
        & (~is_ordinary_only | has(Is.SHORT))
    )
    # Text that was tokenized beforehand writes that as `Ki - moon`.
    is_syllable |= is_uncapitalised & (flagged.gaps == Gap.DASH) & has(Is.LISTED)
    has_telling_capital = has(Is.MID_SENTENCE_CAPITAL) | has(Is.HAS_CAPITAL) & (
        ~has(Is.FUNCTION) | before(has(Is.CAPITALISED))
    )
    is_legal = has(Is.LEGAL) & (has_telling_capital | ~has(Is.ORDINARY))
    is_at_ampersand = (flagged.gaps == Gap.AMPERSAND) | after(flagged.gaps == Gap.AMPERSAND)
    is_name |= is_at_ampersand & has(Is.CAPITALS) & has(Is.SHORT)  # AT&T
    found: Mask = is_name | is_syllable | is_legal | has(Is.PARTICLE) & has(Is.LISTED)
    return found


def joints_of(
    flagged: FlaggedTokens, boundaries: Mask, organisation_commas: frozenset[tuple[str, str]]
) -> NDArray[np.uint8]:
    """The `Joint` before each token. See `Gazetteer.organisation_commas` for the last argument."""
    has, follows_hyphen = flagged.has, flagged.gaps == Gap.HYPHEN
    is_filler = has(Is.UNCAPITALISED) & has(Is.FILLER) & ~has(Is.PARTICLE) & ~follows_hyphen
    is_ordinary_only = (
        has(Is.UNCAPITALISED) & has(Is.ORDINARY_ONLY) & has(Is.ENGLISH) & ~follows_hyphen
    )
    in_person = (
        boundaries & ~(is_filler | is_ordinary_only)
        | has(Is.PARTICLE | Is.HAS_CAPITAL)
        | follows_hyphen & after(follows_hyphen)
    )
    in_person |= has(Is.CONJUNCTION) & has(Is.LETTER)  # Pereira e Silva
    in_person |= has(Is.CONTENT) & ~has(Is.ORDINARY | Is.UNCAPITALISED)
    in_any = in_person | boundaries | has(Is.FILLER) | has(Is.LISTED) & has(Is.NEAR_ORG_WORD)

    joints = _by_punctuation(flagged, organisation_commas)
    is_organisation_only = ~in_person | before(~in_person | has(Is.POSSESSIVE))
    joints[(joints == Joint.ANY) & is_organisation_only] = Joint.ORGANISATION
    # In `Acme and OAO Volgatek`, the legal form after the conjunction starts a second name.
    starts_another = (
        has(Is.LEGAL) & ~has(Is.LEGAL_CO | Is.COMMON_NAME) & before(has(Is.CONJUNCTION))
    )
    joints[~in_any | before(~in_any) | starts_another] = Joint.NONE
    return joints


def _by_punctuation(
    flagged: FlaggedTokens, organisation_commas: frozenset[tuple[str, str]]
) -> NDArray[np.uint8]:
    """The joints as the punctuation suggests them, before the words themselves are considered."""
    has, gap = flagged.has, flagged.gaps
    joints: NDArray[np.uint8] = _JOINT_OF_GAP[gap]
    is_dot, is_comma = (gap == Gap.DOT) | (gap == Gap.TIGHT_DOT), gap == Gap.COMMA
    may_be_abbreviated = has(Is.SHORT) & has(Is.HAS_CAPITAL) & ~has(Is.COMMON_NAME | Is.ORDINARY)
    is_long_initial = is_dot & has(Is.TWO_LETTERS) & before(has(Is.LETTER))  # A. Yu. Orlov
    joints[is_dot & before(may_be_abbreviated & has(Is.NEAR_ORG_WORD))] = Joint.ORGANISATION
    joints[is_dot & before(has(Is.ABBREVIATION | Is.LETTER) | is_long_initial)] = Joint.ANY
    joints[(gap == Gap.SLASH) & has(Is.LETTER) & before(has(Is.LETTER))] = Joint.ORGANISATION
    may_be_syllable = has(Is.TWO_LETTERS) & has(Is.CAPITALISED) & ~has(Is.LEGAL_CO)
    is_legal = has(Is.LEGAL) & ~has(Is.COMMON_NAME | Is.LOWER) & ~may_be_syllable
    joints[is_comma & is_legal] = Joint.ORGANISATION
    may_be_listed = is_comma & before(has(Is.EXACT_ORG_WORD)) & has(Is.EXACT_ORG_WORD)
    for position in np.flatnonzero(may_be_listed).tolist():
        numbers = flagged.info_numbers[position - 1 : position + 1]
        if tuple(flagged.infos[number].folded for number in numbers) in organisation_commas:
            joints[position] = Joint.ORGANISATION
    return joints
