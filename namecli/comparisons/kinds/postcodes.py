"""Postcodes of any country."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import ClassVar, Self

import numpy as np

from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.kinds.text import plain
from namecli.comparisons.values import Integers, Level, Value, Values, are_typos, small_hash

# These shapes are postcodes whatever the header: British, Canadian, Dutch, ZIP+4 and Polish.
_EVIDENT = re.compile(
    r"(?i)[a-z]{1,2}\d[a-z\d]? ?\d[a-z]{2}|[a-z]\d[a-z] ?\d[a-z]\d|\d{4} ?[a-z]{2}|\d{5}-\d{4}"
    r"|\d\d-\d{3}"
)
# The group that matches is what is compared: a ZIP+4's first part, or what follows a country.
_WITH_EXTRAS = re.compile(r"(\d{4,5}) ?[- ] ?\d{4}|(\d{5})\d{4}|(\d{5})-|[A-Za-z]{1,3}-(\d{4,5})")
_BRITISH_DISTRICT = re.compile(r"[a-z]{1,2}\d[a-z\d]?")
_LONGEST = 10
_SAMPLE = 1000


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

    def __init__(self, has_zip_plus_4: bool = False) -> None:
        self._has_zip_plus_4 = has_zip_plus_4

    def settled_by(self, texts: Iterable[str]) -> Self:
        """Eight digits are a Brazilian code, or beside nine a ZIP+4 that lost its leading zero."""
        lengths = [len(text) for text in islice(texts, _SAMPLE) if text.isdigit()]
        return type(self)(lengths.count(5) + lengths.count(9) > len(lengths) / 10)

    def read(self, text: str) -> Sequence[Value]:
        if self._has_zip_plus_4 and len(text) == 8 and text.isdigit():
            text = text[:4]
        longer = len(text) > 5 and _WITH_EXTRAS.fullmatch(text)
        key = plain(longer[longer.lastindex or 0] if longer else text)
        if not key or len(key) > _LONGEST:
            return []
        if key.isdigit():
            return [Value(key, 1e-3, small_hash(key[:-2] or key, 62))]
        district = key if _BRITISH_DISTRICT.fullmatch(key) else key[:-3] or key
        return [Value(key, 1e-5, small_hash(district, 62))]

    def recognises(self, text: str) -> bool:
        return _EVIDENT.fullmatch(text) is not None

    def compare(self, left: Values, right: Values) -> Integers:
        cases = {
            Level.AGREES: left.hashes == right.hashes,
            Level.TYPO: are_typos(left.keys, right.keys),
            Level.LOOSE: left.lows == right.lows,
        }
        return np.select([*cases.values()], [*cases], Level.CONFLICT)
