"""The name of another person, such as a parent or a spouse, compared whole by the name model."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from namecli.comparisons import name_scores
from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.values import Integers, Level, Value, Values, are_typos, small_hash
from namecli.name_model.model import NameModel
from namecli.text.normalize import normalize

_CHANCE_OF_A_WORD = 3e-3


class Relatives(Kind):
    """`detail` is the name as written. The key has its words in alphabetical order, `low` is a
    hash of the first word, and `high` is the number of words."""

    name, noun = "relative", "relative's name"
    sharing = Sharing.FAMILY
    near, conflicting = 0.2, 0.08
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.62),
        Level.VARIANT: Outcome("variant", 0.15, 1e-3),
        Level.TYPO: Outcome("typo", 0.04, 5e-4),
        Level.PART: Outcome("one is the given name alone", 0.08, 3e-3),
        Level.CLOSE: Outcome("close", 0.05, 3e-3),
        Level.CONFLICT: Outcome("conflicts", 0.06),
    }

    def __init__(self, model: NameModel | None = None) -> None:
        self._model = model

    def read(self, text: str) -> Sequence[Value]:
        words = normalize(text, "fold").split()
        if not words:
            return []
        key, chance = " ".join(sorted(words)), _CHANCE_OF_A_WORD ** min(2, len(words))
        return [Value(key, chance, small_hash(words[0], 62), len(words), detail=text)]

    def estimate(self, left: Values, right: Values) -> Integers:
        cases = {
            Level.AGREES: left.hashes == right.hashes,
            Level.TYPO: are_typos(left.keys, right.keys),
            Level.PART: (left.lows == right.lows) & (np.minimum(left.highs, right.highs) == 1),
        }
        return np.select([*cases.values()], [*cases], Level.CONFLICT)

    def compare(self, left: Values, right: Values) -> Integers:
        model, levels = self._model or name_scores.built_in_model(), self.estimate(left, right)
        names, *sides = name_scores.distinct_names(left.details, right.details)
        scores = name_scores.scores_of(model, name_scores.encoded(model, names, "person"), *sides)
        by_score = np.select([scores >= 0.8, scores >= 0.3], [Level.VARIANT, Level.CLOSE])
        return np.where(levels == Level.CONFLICT, np.maximum(levels, by_score), levels)
