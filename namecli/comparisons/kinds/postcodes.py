"""Postcodes of any country."""

import re
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.kinds.text import plain
from namecli.comparisons.values import Integers, Level, Value, Values, are_typos, small_hash

# These shapes are postcodes whatever the header: British, Canadian, Dutch, ZIP+4 and Polish.
_EVIDENT = re.compile(
    r"(?i)[a-z]{1,2}\d[a-z\d]? ?\d[a-z]{2}|[a-z]\d[a-z] ?\d[a-z]\d|\d{4} ?[a-z]{2}|\d{5}-\d{4}"
    r"|\d\d-\d{3}"
)
_ZIP_PLUS_4 = re.compile(r"(\d{4,5})[- ]\d{4}|(\d{5})\d{4}|(\d{5})-")
_LONGEST = 10


class Postcodes(Kind):
    """`low` is a hash of the district: all but the last two or three characters."""

    name, noun = "postcode", "postcode"
    sharing = Sharing.PLACE
    near, conflicting = 0.1, 0.08
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.75),
        Level.TYPO: Outcome("typo", 0.06, 2e-3),
        Level.LOOSE: Outcome("same district", 0.04, 0.01),
        Level.CONFLICT: Outcome("conflicts", 0.15),
    }

    def read(self, text: str) -> Sequence[Value]:
        longer = _ZIP_PLUS_4.fullmatch(text)
        key = plain(longer[longer.lastindex or 0] if longer else text)
        if not key or len(key) > _LONGEST:
            return []
        district = key[: -2 if key.isdigit() else -3] or key
        return [Value(key, 1e-3 if key.isdigit() else 1e-5, small_hash(district, 62))]

    def recognises(self, text: str) -> bool:
        return _EVIDENT.fullmatch(text) is not None

    def compare(self, left: Values, right: Values) -> Integers:
        cases = {
            Level.AGREES: left.hashes == right.hashes,
            Level.TYPO: are_typos(left.keys, right.keys),
            Level.LOOSE: left.lows == right.lows,
        }
        return np.select([*cases.values()], [*cases], Level.CONFLICT)
