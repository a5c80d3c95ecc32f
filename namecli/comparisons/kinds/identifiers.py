"""Identifiers: the numbers of passports, patients, taxpayers and companies."""

import re
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from namecli.comparisons.identifier_types import ABBREVIATIONS
from namecli.comparisons.kinds.base import Kind, Outcome
from namecli.comparisons.kinds.text import chance_of, list_items, plain
from namecli.comparisons.values import Integers, Level, Value, Values, are_typos

_SHORTEST_EVIDENT = 6
_REMARK = re.compile(r"(?<=\w) +\([^\W\d]{2}[^()]*\)$")  # as in `A1234567 (Iraq)`
_LABEL = re.compile(
    rf"(?:{ABBREVIATIONS}|passport|tax id)(?:\W*(?:no|nr|number)(?![a-z]))?(?:\W+|(?=\d))(?=.*\d)",
    re.IGNORECASE,
)
"""As in `IMO 9000003`, `IMO9000003` and `Passport no. A1234567`."""
_OTHER_NUMBERS = re.compile(r"[-$€£]?[\d,]+\.\d\d?|\d{1,3}(?:\.\d{1,3}){3}|-?\d{1,3}\.\d{4,}")
"""Amounts, IP addresses and coordinates."""


def _key(text: str) -> str:
    label = _LABEL.match(text) if text[:1].isalpha() else None
    return plain(text[label.end() :] if label else text)


class Identifiers(Kind):
    name, noun = "identifier", "identifier"
    near, conflicting = 0.04, 0.08
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.9),
        Level.TYPO: Outcome("typo", 0.05, 1e-4),
        Level.CONFLICT: Outcome("conflicts", 0.05),
    }

    def read(self, text: str) -> Sequence[Value]:
        items = [_REMARK.sub("", i) for i in list_items(text) or [text]] if ")" in text else [text]
        return [Value(key, chance_of(key)) for key in map(_key, items) if key]

    def recognises(self, text: str) -> bool:
        key = _key(text)
        is_code = len(key) >= _SHORTEST_EVIDENT and 2 * sum(map(str.isdigit, key)) >= len(key)
        return is_code and not _OTHER_NUMBERS.fullmatch(text)

    def compare(self, left: Values, right: Values) -> Integers:
        cases = [left.hashes == right.hashes, are_typos(left.keys, right.keys)]
        return np.select(cases, [Level.AGREES, Level.TYPO], Level.CONFLICT)
