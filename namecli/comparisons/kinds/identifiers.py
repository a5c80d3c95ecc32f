"""Identifiers: the numbers of passports, patients, taxpayers and companies."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from namecli.comparisons.kinds.base import Kind, Outcome
from namecli.comparisons.kinds.text import chance_of, plain
from namecli.comparisons.values import Integers, Level, Value, Values, are_typos

_SHORTEST_EVIDENT = 6


class Identifiers(Kind):
    name, noun = "identifier", "identifier"
    near, conflicting = 0.04, 0.08
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.9),
        Level.TYPO: Outcome("typo", 0.05, 1e-4),
        Level.CONFLICT: Outcome("conflicts", 0.05),
    }

    def read(self, text: str) -> Sequence[Value]:
        key = plain(text)
        return [Value(key, chance_of(key))] if key else []

    def recognises(self, text: str) -> bool:
        key = plain(text)
        return len(key) >= _SHORTEST_EVIDENT and 2 * sum(map(str.isdigit, key)) >= len(key)

    def compare(self, left: Values, right: Values) -> Integers:
        cases = [left.hashes == right.hashes, are_typos(left.keys, right.keys)]
        return np.select(cases, [Level.AGREES, Level.TYPO], Level.CONFLICT)
