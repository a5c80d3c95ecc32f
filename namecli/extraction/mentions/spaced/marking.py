"""Adds to each word's traits what its place in the text shows, for all the words at once."""

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli.extraction.mentions.scoring.layout import Mask
from namecli.extraction.mentions.tokens.cutting import Cut, Gap
from namecli.extraction.mentions.tokens.describing import NO_WORD, Describer
from namecli.extraction.mentions.tokens.traits import Is

_LONGEST_WORD = 100

_REACH = 20
"""How many words on either side tell a word's language, and whether its text uses capitals."""

_HEADLINE_REACH, _HEADLINE_WORDS = 3, 3
"""Where so many plain words so near have capitals, all words do, and they show nothing."""


def before(mask: Mask) -> Mask:
    """Whether the word before each one is in the mask."""
    return np.append(False, mask[:-1])


def after(mask: Mask) -> Mask:
    return np.append(mask[1:], False)


class Marked:
    def __init__(self, cut: Cut, encoder: Describer) -> None:
        self.gaps = cut.gaps
        self.words = [NO_WORD]
        self.numbers = np.zeros(len(cut.gaps), np.intp)
        """Each place's word, among the `words`."""
        self.traits = np.zeros(len(cut.gaps), np.int64)
        firsts = np.flatnonzero(cut.gaps == Gap.PARAGRAPH)
        sizes = np.diff(firsts, append=len(cut.gaps))
        self._paragraph_firsts = firsts.repeat(sizes)
        self._paragraph_stops = (firsts + sizes).repeat(sizes)

        sizes = cut.ends - cut.starts
        is_word = ~cut.is_unspaced & (sizes > 0) & (sizes <= _LONGEST_WORD)
        for place in np.flatnonzero(cut.gaps == Gap.APOSTROPHE).tolist():
            is_word[place] &= cut.words[place] not in ("s", "S")  # a tokeniser's possessive
        self._describe(cut, is_word, encoder, declines_latin=False)
        if self.has(Is.SLAVIC).any():
            is_slavic = self._count_near(self.has(Is.SLAVIC), _REACH) > 0
            self._describe(cut, is_slavic & self.has(Is.CAPITAL), encoder, declines_latin=True)
        self._mark_small()
        self._mark_capitals()
        self._mark_names()

    def has(self, traits: int) -> Mask:
        """Any of them."""
        found: Mask = self.traits & traits != 0
        return found

    def _add(self, traits: int, where: Mask) -> None:
        self.traits |= where * traits

    def _count_near(self, mask: Mask, reach: int) -> NDArray[np.intp]:
        """How many of these words are within reach of each, in the same paragraph."""
        places, counts = np.arange(len(mask)), np.append(0, np.cumsum(mask))
        low = np.maximum(self._paragraph_firsts, places - reach)
        high = np.minimum(self._paragraph_stops, places + reach + 1)
        found: NDArray[np.intp] = counts[high] - counts[low]
        return found

    def _describe(self, cut: Cut, where: Mask, encoder: Describer, declines_latin: bool) -> None:
        places = np.flatnonzero(where).astype(np.uint32)
        distinct, labels = core.distinct(cut.words.take(places))
        self.numbers[places] = np.asarray(labels) + len(self.words)
        self.words += encoder(distinct.tolist(), declines_latin)
        self.traits = np.array([word.traits for word in self.words], np.int64)[self.numbers]

    def _mark_small(self) -> None:
        """Only English has a whole dictionary. In another language any small word is ordinary."""
        has = self.has
        is_small = has(Is.LOWER) & (self._count_near(has(Is.CAPITALISED), _REACH) > 0)
        is_foreign = has(Is.LOWER) & ~has(Is.ENGLISH | Is.LETTER | Is.PERSONAL)
        is_foreign |= has(Is.FUNCTION) & has(Is.LOWER) & ~has(Is.ENGLISH | Is.LETTER)
        is_abroad = self._count_near(is_foreign, _REACH) > self._count_near(has(Is.ENGLISH), _REACH)
        self._add(Is.SMALL, is_small)
        self._add(Is.ORDINARY | Is.PLAIN, is_small & is_abroad & (self.gaps != Gap.TIE))

    def _mark_capitals(self) -> None:
        has, gap = self.has, self.gaps
        is_lower = has(Is.LOWER)
        is_first = (gap <= Gap.STOP) | (gap == Gap.LINE) & ~before(is_lower)
        is_first |= (gap == Gap.DOT) & ~before(has(Is.ABBREVIATION) & ~has(Is.LEGAL))
        is_beside_lower = before(is_lower) | after(is_lower & (gap == Gap.SPACE))
        has_capital = has(Is.CAPITALISED) | has(Is.CAPITALS) & is_beside_lower
        is_plain = has(Is.CAPITALISED) & has(Is.PLAIN) & ~has(Is.PROPER | Is.TITLE) & ~is_first
        is_in_headline = self._count_near(is_plain, _HEADLINE_REACH) >= _HEADLINE_WORDS
        self._add(Is.STANDS_OUT, has_capital & ~is_first & ~is_in_headline)

    def _mark_names(self) -> None:
        has = self.has
        is_known = has(Is.LISTED | Is.PERSONAL) | ~has(Is.CASED)
        is_marked = has(Is.STANDS_OUT) | has(Is.GIVEN) & ~has(Is.FUNCTION)
        is_ordinary = has(Is.ORDINARY) & ~(is_marked & has(Is.PERSONAL) & has(Is.CAPITALISED))
        is_other = has(Is.SMALL | Is.TITLE | Is.PROPER)
        self._add(Is.NAMELIKE, is_known & ~has(Is.PLAIN))
        self._add(Is.OF_PERSON, has(Is.CONTENT) & ~is_ordinary & ~is_other)
