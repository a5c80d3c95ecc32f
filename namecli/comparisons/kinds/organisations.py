"""The names of organisations, compared by the name model and by TF-IDF cosine over their words."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from math import log
from typing import ClassVar, Self

import numpy as np

from namecli._native.core import Strings
from namecli.arrays.numbering import pair_keys
from namecli.arrays.ragged import owned_ranges, owners_of
from namecli.comparisons import name_scores
from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.values import (
    Floats,
    Hashes,
    Integers,
    Level,
    Value,
    Values,
    hashes_of,
)
from namecli.name_model.model import NameModel
from namecli.name_model.parsing import ROLE_MASK, SURELY_NOISY, Role, parse_all, tokenize_all

_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_CHANCE = 1e-6
_PSEUDO_NAMES = 200
"""A short list is taken to be this much longer, so that a repeated word is not at once common."""


class _Words:
    """The distinct words of each of some names, without legal forms and fillers.

    Where the parser is sure that a cell holds other text too, such as an address, only the words
    of the name count.
    """

    def __init__(self, names: Strings) -> None:
        parses = parse_all(tokenize_all(names, "organisation"), "organisation")
        self.vocabulary = parses.vocabulary
        parse_of_word = owners_of(parses.reading_starts)
        name_of_word = owners_of(parses.cell_starts)[parse_of_word]
        is_clean = np.asarray(parses.reading_flags)[parse_of_word] & SURELY_NOISY == 0
        roles = np.asarray(parses.roles) & ROLE_MASK
        kept = is_clean & (roles != Role.LEGAL) & (roles != Role.FILLER)
        self.pairs = np.unique(pair_keys(name_of_word, np.asarray(parses.words))[kept])
        """Each name's position in the high half, and each of its words in the low half."""
        self.names, self.words = self.pairs >> 32, self.pairs & 0xFFFFFFFF
        self.starts = np.searchsorted(self.names, np.arange(len(names) + 1))


class Organisations(Kind):
    """Of a further column, such as an employer. `detail` is the name as written."""

    name, noun = "organisation", "organisation's name"
    is_one_value = True
    near, conflicting = 0.3, 0.2
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.45),
        Level.VARIANT: Outcome("variant", 0.15, 2e-5),
        Level.NEAR: Outcome("similar", 0.06, 1e-4),
        Level.CLOSE: Outcome("shares most words", 0.04, 5e-4),
        Level.LOOSE: Outcome("shares a word", 0.03, 5e-3),
        Level.CONFLICT: Outcome("conflicts", 0.27),
    }

    def __init__(self, model: NameModel | None = None) -> None:
        self._model = model
        self._counts: Counter[str] = Counter()
        self._size = 0

    def settled_by(self, texts: Iterable[str]) -> Self:
        """Counts the document frequency of each word."""
        names, settled = Strings(texts), type(self)(self._model)
        words = _Words(names)
        counts = np.bincount(words.words, minlength=len(words.vocabulary)).tolist()
        settled._counts = Counter(dict(zip(words.vocabulary, counts, strict=True)))
        settled._size = len(names)
        return settled

    def read(self, text: str) -> Sequence[Value]:
        return [Value(_NOT_ALPHANUMERIC.sub("", text.casefold()) or text, _CHANCE, detail=text)]

    def blocking_terms(self, values: Values) -> tuple[Integers, Hashes]:
        words, whole = _Words(values.details), np.arange(len(values.hashes))
        terms = hashes_of(words.vocabulary)[words.words]
        return np.r_[whole, words.names], np.r_[values.hashes, terms]

    def _cosines(self, names: Strings, left: Integers, right: Integers) -> Floats:
        words, size = _Words(names), self._size + _PSEUDO_NAMES
        idf = np.array([log(size / (self._counts[word] + 1)) for word in words.vocabulary])
        squares = idf[words.words] ** 2
        norms = np.sqrt(np.bincount(words.names, squares, len(names)))
        pair, places = owned_ranges(words.starts[left], np.diff(words.starts)[left])
        is_shared = np.isin(pair_keys(right[pair], words.words[places]), words.pairs)
        products = np.bincount(pair, squares[places] * is_shared, len(left))
        return np.asarray(products / np.maximum(norms[left] * norms[right], 1e-9)).round(6)

    def _levels(self, left: Values, right: Values, asks_model: bool) -> Integers:
        names, *sides = name_scores.distinct_names(left.details, right.details)
        cosines, scores = self._cosines(names, *sides), np.zeros(len(left.hashes))
        if asks_model:
            model = self._model or name_scores.built_in_model()
            encoded = name_scores.encoded(model, names, "organisation")
            scores = name_scores.scores_of(model, encoded, *sides)
        cases = {
            Level.AGREES: left.hashes == right.hashes,
            Level.VARIANT: scores >= 0.9,
            Level.NEAR: (scores >= 0.5) | (cosines >= 0.85),
            Level.CLOSE: (scores >= 0.1) | (cosines >= 0.5),
            Level.LOOSE: cosines >= 0.15,
        }
        return np.select([*cases.values()], [*cases], Level.CONFLICT)

    def estimate(self, left: Values, right: Values) -> Integers:
        return self._levels(left, right, asks_model=False)

    def compare(self, left: Values, right: Values) -> Integers:
        return self._levels(left, right, asks_model=True)


class OwnNames(Organisations):
    """The name of the record's own organisation, which seldom changes outright."""

    name = "name"
    sharing = Sharing.FAMILY
    outcomes: ClassVar = {
        level: outcome._replace(m=m)
        for (level, outcome), m in zip(
            Organisations.outcomes.items(), (0.5, 0.3, 0.1, 0.05, 0.03, 0.02), strict=True
        )
    }
