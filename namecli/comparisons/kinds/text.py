"""Any other text, such as an occupation or a category."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import ClassVar

import numpy as np
from anyascii import anyascii

from namecli.comparisons.kinds.base import Kind, Outcome
from namecli.comparisons.values import Integers, Level, Value, Values, are_typos
from namecli.text.normalize import normalize

_NOT_ALPHANUMERIC = re.compile(r"[^a-z0-9]+")
_LIST_MARKER = re.compile(r"(?:^|(?<=[\s,.]))(?:\(?(?:\d\d?|[a-h])\)|\d\.(?= +[^\W\d]))")
_MOST_EDITS = 3
_SHORTEST_PART_OF_A_NUMBER = 4


def latin(text: str) -> str:
    """In small Latin letters, with its punctuation."""
    return (text if text.isascii() else anyascii(text)).lower()


def plain(text: str) -> str:
    """Small Latin letters and digits alone. A spreadsheet drops leading zeros, so they go too."""
    key = text.lower().replace(" ", "") if text.isascii() else normalize(text, "latin")
    if not (key.isascii() and key.isalnum()):
        key = _NOT_ALPHANUMERIC.sub("", key)
    return (key.lstrip("0") or "0") if key.isdigit() else key


def list_items(text: str) -> list[str]:
    """The items of a list like `(1) Somali (2) Swedish` or `a) Iraq b) Syria`, or else nothing."""
    if not _LIST_MARKER.match(text):
        return []
    return [item for part in _LIST_MARKER.split(text) if (item := part.strip(" ,.\n"))]


def chance_of(key: str) -> float:
    """Each digit makes a code rarer. Words come from a small stock, however long they are."""
    digits = 0 if key.isalpha() else len(key) if key.isdigit() else sum(map(str.isdigit, key))
    return _chance(digits, len(key) - digits)


@lru_cache(maxsize=1024)
def _chance(digits: int, letters: int) -> float:
    return max(1e-8, 6.0 ** -min(digits, 12) * 3.0 ** -min(letters, 6))


def _is_part(left: str, right: str) -> bool:
    """`M` of `Male`, or `02134` of `02134-1234`, but not `2` of `21`."""
    part, whole = sorted((left, right), key=len)
    return whole.startswith(part) and (part.isalpha() or len(part) >= _SHORTEST_PART_OF_A_NUMBER)


class Text(Kind):
    name, noun = "text", "text"
    has_fillers = False
    near, conflicting = 0.1, 0.08
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.6),
        Level.TYPO: Outcome("typo", 0.03, 2e-3),
        Level.PART: Outcome("one starts the other", 0.03, 2e-3),
        Level.CONFLICT: Outcome("conflicts", 0.34),
    }

    def read(self, text: str) -> Sequence[Value]:
        if ")" in text and len(items := list_items(text)) > 1:
            return [value for item in items for value in self.read(item)]
        key = plain(text) or text
        return [Value(key, chance_of(key), ord(key[0]), len(key))]

    def compare(self, left: Values, right: Values) -> Integers:
        levels = super().compare(left, right)
        differ = levels == Level.CONFLICT
        same_start = differ & (left.lows == right.lows) & (left.highs != right.highs)
        tried = np.flatnonzero(same_start).astype(np.uint32)
        are_parts = map(_is_part, left.keys.take(tried), right.keys.take(tried))
        levels[tried[np.fromiter(are_parts, np.bool_)]] = Level.PART
        levels[differ & are_typos(left.keys, right.keys, _MOST_EDITS)] = Level.TYPO
        return levels
