"""Rules out the runs that would lose to a hit that is already known, to save scoring them."""

import numpy as np

from namecli.arrays.pairs import FULL_SCORE
from namecli.arrays.ragged import owned_ranges
from namecli.extraction.mentions.hits import Hits
from namecli.extraction.mentions.scoring.parse_arrays import Mask
from namecli.extraction.mentions.spaced.token_sequence import Positions, TokenSequence, count_in
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import Gap


class Rivals:
    """The maximal runs that have a hit. Each array has a value for each token of such a run."""

    def __init__(self, tokens: TokenSequence) -> None:
        self._tokens = tokens
        self._is_break: Mask = tokens.arrays.gaps == Gap.LINE
        self._firsts, self._lasts = np.full((2, len(tokens.flags)), -1)
        self._priorities = np.zeros(len(tokens.flags), np.int64)
        self._is_confident = np.zeros(len(tokens.flags), bool)
        self._is_whole_person = np.zeros(len(tokens.flags), bool)

    def add(self, hits: Hits, firsts: Positions, lasts: Positions, strict_threshold: int) -> None:
        """Adds hits with their runs. Any two of these runs are the same, or do not overlap.

        A run beside a line break may be only a piece of a name, so it counts only if it has a
        confident hit with a person's given name and family name.
        """
        is_confident = hits.scores >= strict_threshold
        is_person = np.array([c.is_person and c.has_core_words for c in hits.candidates], bool)
        is_person &= is_confident
        counts = is_person | ~(self._is_break[firsts] | self._is_break[lasts + 1])
        owners, positions = owned_ranges(firsts, (lasts + 1 - firsts) * counts)
        self._firsts[positions], self._lasts[positions] = firsts[owners], lasts[owners]
        np.maximum.at(self._priorities, positions, (hits.sizes * hits.scores)[owners])
        self._is_confident[positions[is_confident[owners]]] = True
        self._is_whole_person[positions[is_person[owners]]] = True

    def reach(self, positions: Positions) -> Positions:
        """The last token of the confident run that holds each token, or else the token itself."""
        return np.where(self._is_confident[positions], self._lasts[positions], positions)

    def are_beaten_parts(self, firsts: Positions, lasts: Positions) -> Mask:
        """Whether a run lies inside one whose hit is confident, or outranks any hit of the part."""
        is_beaten = self._tokens.letters(firsts, lasts) * FULL_SCORE < self._priorities[firsts]
        is_inside = lasts <= self._lasts[firsts]
        return np.asarray(is_inside & (is_beaten | self._is_confident[firsts]))

    def are_false_continuations(self, firsts: Positions, lasts: Positions) -> Mask:
        """Whether a run extends a person's confident name over a line break without good reason.

        Many lines end in a name, and the next one starts with a capital whatever it says. So the
        run must hold all of that name, and add only likely words of a name: `Jose Garcia` may go on
        with `Rodriguez`, but not with `A Survey`. An organisation's name may go on with any word.
        """
        is_person = self._is_whole_person
        is_false = count_in(_unlikely_words(self._tokens) & ~is_person, firsts, lasts) > 0
        is_false |= is_person[firsts] & (self._firsts[firsts] < firsts)
        is_false |= is_person[lasts] & (self._lasts[lasts] > lasts)
        is_false &= count_in(is_person, firsts, lasts) > 0
        is_false &= count_in(self._is_break, firsts + 1, lasts) > 0
        return is_false


def _unlikely_words(tokens: TokenSequence) -> Mask:
    """The tokens that are not enough reason to look for a longer name than one already found."""
    has = tokens.has
    is_acronym = has(Is.CAPITALS) & has(Is.SHORT)
    is_near_listed = has(Is.VERY_NEAR_LISTED) & ~has(Is.ORDINARY) & ~is_acronym
    is_likely = is_near_listed | has(Is.COMMON_NAME | Is.EXACT_ORG_WORD) | ~has(Is.CONTENT)
    is_opener = has(Is.FUNCTION) & (has(Is.CAPITALISED) & has(Is.ENGLISH) | has(Is.LETTER))
    found: Mask = ~is_likely | is_opener & (tokens.arrays.gaps == Gap.LINE) & ~has(Is.LOWER)
    return found
