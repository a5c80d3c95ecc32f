"""Gives each token its flags, and adds those that depend on its context, for a whole batch."""

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.ragged import starts_of
from namecli.extraction.mentions.scoring.parse_arrays import Mask
from namecli.extraction.mentions.tokens.table import TokenTable
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import Gap, Tokenized

_LONGEST_TOKEN = 100

_WINDOW = 20
"""This many tokens on each side decide a token's language, and whether its text uses capitals."""

_HEADLINE_WINDOW, _HEADLINE_WORDS = 3, 3
"""Three capitalised ordinary words within three tokens indicate Title Case, as in a headline. A
capital there is no evidence of a name."""


def before(mask: Mask) -> Mask:
    """Whether the previous token is in the mask, for each token."""
    return np.append(False, mask[:-1])


def after(mask: Mask) -> Mask:
    return np.append(mask[1:], False)


class FlaggedTokens:
    def __init__(self, tokenized: Tokenized, table: TokenTable) -> None:
        self.gaps = tokenized.gaps
        self.is_hyphenated: Mask = (self.gaps == Gap.HYPHEN) | after(self.gaps == Gap.HYPHEN)
        """Whether a hyphen ties each token to the one before or after it."""
        self._table, self.infos = table, table.infos
        self.info_numbers = np.zeros(len(tokenized.gaps), np.intp)
        """For each token, the position of its `TokenInfo` in `infos`."""
        self.flags = np.zeros(len(tokenized.gaps), np.int64)
        self._masks: dict[int, Mask] = {}
        firsts = np.flatnonzero(tokenized.gaps == Gap.PARAGRAPH)
        sizes = np.diff(firsts, append=len(tokenized.gaps))
        lowest, highest = firsts.repeat(sizes), (firsts + sizes).repeat(sizes)
        positions = np.arange(len(self.gaps))
        self._windows = {
            size: (np.maximum(lowest, positions - size), np.minimum(highest, positions + size + 1))
            for size in (_WINDOW, _HEADLINE_WINDOW)
        }

        sizes = tokenized.ends - tokenized.starts
        is_word = ~tokenized.is_unspaced & (sizes > 0) & (sizes <= _LONGEST_TOKEN)
        for position in np.flatnonzero(tokenized.gaps == Gap.APOSTROPHE).tolist():
            # Text that was tokenized beforehand has a possessive `'s` on its own. It is no word.
            is_word[position] &= tokenized.words[position] not in ("s", "S")
        self._analyze(tokenized, is_word, inflects_latin=False)
        # The `k` of `top-k` and the `co` of `co-author` are not the Slavic words.
        is_sign = self.has(Is.SLAVIC) & ~(self.is_hyphenated & self.has(Is.SHORT))
        if is_sign.any():
            is_slavic = self._count_near(is_sign, _WINDOW) > 0
            self._analyze(tokenized, is_slavic & self.has(Is.HAS_CAPITAL), inflects_latin=True)
        self._flag_uncapitalised()
        self._flag_capitals()
        self._flag_names()

    def has(self, flags: int) -> Mask:
        """Which tokens have any of these flags."""
        if flags not in self._masks:
            self._masks[flags] = self.flags & flags != 0
            self._masks[flags].flags.writeable = False
        return self._masks[flags]

    def _add(self, flags: int, where: Mask) -> None:
        self.flags |= where * flags
        self._masks = {key: mask for key, mask in self._masks.items() if not key & flags}

    def _count_near(self, mask: Mask, window: int) -> NDArray[np.uint32]:
        """For each token, how many tokens of the mask are in its window and its paragraph."""
        (low, high), counts = self._windows[window], starts_of(mask)
        return counts.take(high) - counts.take(low)

    def _analyze(self, tokenized: Tokenized, where: Mask, inflects_latin: bool) -> None:
        positions = np.flatnonzero(where).astype(np.uint32)
        numbers = self._table.numbers(tokenized.words.take(positions), inflects_latin)
        self.info_numbers[positions] = numbers
        self.flags[positions] = self._table.flags(numbers)
        self._masks.clear()

    def _flag_uncapitalised(self) -> None:
        """Flags the lower-case tokens of a text that uses capitals.

        Only English has a full dictionary. In other languages, every such token counts as ordinary.
        """
        has = self.has
        is_uncapitalised = has(Is.LOWER) & (self._count_near(has(Is.CAPITALISED), _WINDOW) > 0)
        is_foreign = has(Is.LOWER) & ~has(Is.ENGLISH | Is.LETTER | Is.COMMON_NAME)
        is_foreign |= has(Is.FUNCTION) & has(Is.LOWER) & ~has(Is.ENGLISH | Is.LETTER)
        is_in_foreign_text = self._count_near(is_foreign, _WINDOW) > self._count_near(
            has(Is.ENGLISH), _WINDOW
        )
        self._add(Is.UNCAPITALISED, is_uncapitalised)
        self._add(
            Is.ORDINARY | Is.ORDINARY_ONLY,
            is_uncapitalised & is_in_foreign_text & (self.gaps != Gap.HYPHEN),
        )

    def _flag_capitals(self) -> None:
        """Flags the capitals that neither the start of a sentence nor Title Case explains."""
        has, gap = self.has, self.gaps
        is_lower = has(Is.LOWER)
        is_first = (gap <= Gap.STOP) | (gap == Gap.LINE) & ~before(is_lower)
        is_first |= (gap == Gap.DOT) & ~before(has(Is.ABBREVIATION) & ~has(Is.LEGAL))
        is_beside_lower = before(is_lower) | after(is_lower & (gap == Gap.SPACE))
        has_capital = has(Is.CAPITALISED) | has(Is.CAPITALS) & is_beside_lower
        is_ordinary_only = (
            has(Is.CAPITALISED) & has(Is.ORDINARY_ONLY) & ~has(Is.PROPER | Is.TITLE) & ~is_first
        )
        is_in_headline = self._count_near(is_ordinary_only, _HEADLINE_WINDOW) >= _HEADLINE_WORDS
        self._add(Is.MID_SENTENCE_CAPITAL, has_capital & ~is_first & ~is_in_headline)

    def _flag_names(self) -> None:
        has = self.has
        is_known = has(Is.LISTED | Is.COMMON_NAME) | ~has(Is.CASED)
        is_marked = has(Is.MID_SENTENCE_CAPITAL) | has(Is.GIVEN_NAME) & ~has(Is.FUNCTION)
        is_ordinary = has(Is.ORDINARY) & ~(is_marked & has(Is.COMMON_NAME) & has(Is.CAPITALISED))
        is_other = has(Is.UNCAPITALISED | Is.TITLE | Is.PROPER)
        self._add(Is.NAMELIKE, is_known & ~has(Is.ORDINARY_ONLY))
        self._add(Is.PERSON_WORD, has(Is.CONTENT) & ~is_ordinary & ~is_other)
