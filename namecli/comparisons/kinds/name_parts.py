"""Given, middle and family names, and generational suffixes. Each value is one part of a name."""

from collections.abc import Sequence
from functools import lru_cache
from typing import ClassVar

import numpy as np
from anyascii import anyascii

from namecli.comparisons import name_scores
from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.values import (
    FAR,
    Flags,
    Integers,
    Level,
    Value,
    Values,
    edit_distances,
    sizes_of,
    take,
)
from namecli.name_model.model import NameModel
from namecli.name_model.word_classes import WordClass, WordClasses
from namecli.text.normalize import normalize

_UNKNOWN_WORD_SHARE = 2e-5
_INITIAL_SHARE = 0.06
_FIRST_SYLLABIC_POINT = 0x2E80  # From here on, one character is a name and not an initial.
_LONGEST_TWO_SYLLABLES = 11
_SEXES = int(WordClass.MALE | WordClass.FEMALE)
_VARIANT_SCORE, _CLOSE_SCORE = 0.9, 0.5

_word_classes = lru_cache(maxsize=2)(WordClasses)


class NamePart(Kind):
    """An initial is a span that covers every name with that first letter, and agrees with each."""

    role: ClassVar[str]
    has_spans = True
    not_missing = ("na", "nan", "nat", "nil", "null")

    def __init__(self, model: NameModel | None = None) -> None:
        self._model = model

    @property
    def model(self) -> NameModel:
        return self._model or name_scores.built_in_model()

    def read(self, text: str) -> Sequence[Value]:
        key = text.lower() if text.isascii() and text.isalpha() else _folded(text)
        if not key:
            return []
        low = 3 * ord(key[0] if key.isascii() else (anyascii(key[0]).lower() or key)[0])
        if len(key) == 1 and ord(key) < _FIRST_SYLLABIC_POINT:
            return [Value(key, _INITIAL_SHARE, low, low + 2)]
        return [Value(key, _UNKNOWN_WORD_SHARE, low + 1, low + 1)]

    def finished(self, values: Values) -> Values:
        shares = name_scores.usual_shares(self.model, values.keys, self.role)
        return values._replace(chances=np.maximum(values.chances, shares))

    def _by_spelling(self, left: Values, right: Values) -> Integers:
        has_initial = (left.lows < left.highs) | (right.lows < right.highs)
        start_alike = (left.lows <= right.highs) & (right.lows <= left.highs)
        edits = edit_distances(left.keys, right.keys, 4, 1 / 2)
        length = np.maximum(_lengths(left), _lengths(right))
        cases = {
            Level.AGREES: (left.hashes == right.hashes) | (has_initial & start_alike),
            Level.TYPO: (edits == 1) & (length >= 3),
            Level.CLOSE: (edits == 2) & (length >= 6),
            Level.LOOSE: (edits < FAR) & (length >= 4),
        }
        return np.select([*cases.values()], [*cases], Level.CONFLICT)

    def _capped(self, left: Values, right: Values, levels: Integers) -> Integers:
        """The levels, lowered where two names are known to differ although they are alike."""
        return levels

    def estimate(self, left: Values, right: Values) -> Integers:
        return self._capped(left, right, self._by_spelling(left, right))

    def _may_vary(self, left: Values, right: Values, levels: Integers) -> Flags:
        """Which pairs are worth asking the name model about. A nickname may be any word."""
        return np.ones(len(levels), np.bool_)

    def compare(self, left: Values, right: Values) -> Integers:
        """The name model adds nicknames, other spellings and other scripts to `estimate`."""
        levels = self._by_spelling(left, right)
        are_words = (left.lows == left.highs) & (right.lows == right.highs)
        open_ = np.flatnonzero(
            (levels < Level.TYPO) & are_words & self._may_vary(left, right, levels)
        )
        if len(open_):
            words, *sides = name_scores.distinct_names(
                take(left.keys, open_), take(right.keys, open_)
            )
            encoded = self.model.encode_cells(words, "person")
            scores = name_scores.scores_of(self.model, encoded, *sides)
            by_score = np.select(
                [scores >= _VARIANT_SCORE, scores >= _CLOSE_SCORE], [Level.VARIANT, Level.CLOSE]
            )
            levels[open_] = np.maximum(levels[open_], by_score)
        return self._capped(left, right, levels)


def _folded(text: str) -> str:
    return normalize(text, "fold").replace(" ", "")


def _lengths(values: Values) -> Integers:
    """In characters, which is the number of bytes that do not continue one."""
    starts_character = np.asarray(values.keys.data) & 0xC0 != 0x80
    if starts_character.all():
        return np.diff(values.keys.offsets)
    before: Integers = np.r_[0, starts_character.cumsum()]
    return np.asarray(np.diff(before[np.asarray(values.keys.offsets)]))


class GivenNames(NamePart):
    name, noun, role = "given", "given name", "given"
    sharing = Sharing.NOBODY
    near, conflicting = 0.1, 0.03
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.85),
        Level.VARIANT: Outcome("variant", 0.05, 1e-3),
        Level.SWAPPED: Outcome("in another order", 0.015),
        Level.TYPO: Outcome("typo", 0.05, 1e-3),
        Level.PART: Outcome("is the middle name", 0.01, 2e-3),
        Level.CLOSE: Outcome("close", 0.015, 3e-3),
        Level.LOOSE: Outcome("loosely alike", 0.005, 0.015),
        Level.CONFLICT: Outcome("conflicts", 0.005),
    }

    def _capped(self, left: Values, right: Values, levels: Integers) -> Integers:
        """Paul and Paula are far more often a couple or siblings than a typo."""
        alike = np.flatnonzero((levels > Level.LOOSE) & (levels < Level.AGREES))
        classes = _word_classes(self.model)
        ours, theirs = (classes.of(take(side.keys, alike)) & _SEXES for side in (left, right))
        levels[alike[(ours ^ theirs == _SEXES) & (ours != 0) & (theirs != 0)]] = Level.LOOSE
        return levels


class MiddleNames(NamePart):
    name, noun, role = "middle", "middle name", "given"
    sharing = Sharing.NOBODY
    near, conflicting = 0.1, 0.08
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.88),
        Level.VARIANT: Outcome("variant", 0.02, 1e-3),
        Level.TYPO: Outcome("typo", 0.04, 1e-3),
        Level.CLOSE: Outcome("close", 0.01, 3e-3),
        Level.LOOSE: Outcome("loosely alike", 0.005, 0.01),
        Level.CONFLICT: Outcome("conflicts", 0.045),
    }


class FamilyNames(NamePart):
    name, noun, role = "family", "family name", "family"
    sharing = Sharing.FAMILY
    near, conflicting = 0.1, 0.05
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.85),
        Level.VARIANT: Outcome("variant", 0.02, 2e-4),
        Level.TYPO: Outcome("typo", 0.06, 3e-4),
        Level.PART: Outcome("shares a part", 0.02, 2e-4),
        Level.CLOSE: Outcome("close", 0.015, 1e-3),
        Level.LOOSE: Outcome("loosely alike", 0.005, 0.01),
        Level.CONFLICT: Outcome("conflicts", 0.03),
    }

    def _may_vary(self, left: Values, right: Values, levels: Integers) -> Flags:
        """Latin spellings of one name begin alike or are alike, unless they are one syllable, as
        Zhang and Cheung are."""
        sizes = sizes_of(left.keys) + sizes_of(right.keys)
        are_latin = sizes == _lengths(left) + _lengths(right)
        may_vary = (levels > Level.CONFLICT) | (left.lows == right.lows) | ~are_latin
        return np.asarray(may_vary | (sizes <= _LONGEST_TWO_SYLLABLES))


class Suffixes(Kind):
    """Junior, senior, the third: the parser has given each one spelling."""

    name, noun = "suffix", "generational suffix"
    sharing = Sharing.NOBODY
    near, conflicting = 0.0, 0.03
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.6),
        Level.LOOSE: Outcome("only one has it", 0.3995, 0.9),
        Level.CONFLICT: Outcome("conflicts", 0.0005),
    }

    def read(self, text: str) -> Sequence[Value]:
        key = _folded(text)
        return [Value("jr" if key == "ii" else key, 0.4)]
