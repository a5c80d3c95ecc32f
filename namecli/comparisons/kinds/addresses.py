"""Street addresses. The house number and the street are compared apart from each other."""

from collections.abc import Sequence
from functools import lru_cache
from typing import ClassVar

import numpy as np

from namecli._native.core import Strings
from namecli.comparisons.kinds.address_spellings import parse_address
from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.values import (
    FAR,
    Flags,
    Integers,
    Level,
    Value,
    Values,
    edit_distances,
    small_hash,
    take,
)

_QUALIFIERS, _QUALIFIER_BITS = 5, 12
_CHANCE, _CHANCE_WITHOUT_NUMBER = 1e-6, 1e-4
_LONGEST = 300
_STAND_IN = "98713"
"""Its first digits take the place of a house number, so that each street is parsed only once."""


@lru_cache(maxsize=1 << 16)
def _parsed(text: str) -> tuple[int, str, int]:
    """The house number, the street's name, and the packed qualifiers."""
    number, street, *qualifiers = parse_address(text)
    packed = sum(
        small_hash(each, _QUALIFIER_BITS) << place * _QUALIFIER_BITS
        for place, each in enumerate(qualifiers)
        if each
    )
    return number, street, packed


def _parsed_by_street(text: str) -> tuple[int, str, int]:
    """The same as `_parsed`, but the houses of one street share an entry of its cache."""
    digits, _, rest = text.partition(" ")
    if not (leads := digits.isdecimal()):
        rest, _, digits = text.rpartition(" ")
    if digits.isdecimal() and len(digits) <= len(_STAND_IN) and int(digits):
        stand_in = _STAND_IN[: max(4, len(digits))]
        number, street, packed = _parsed(f"{stand_in} {rest}" if leads else f"{rest} {stand_in}")
        if number == int(stand_in):
            return int(digits), street, packed
    return _parsed(text)


def _qualifiers_differ(left: Integers, right: Integers) -> Flags:
    """Whether both addresses state some qualifier, and state it differently."""
    differ = np.zeros(len(left), np.bool_)
    for shift in range(0, _QUALIFIERS * _QUALIFIER_BITS, _QUALIFIER_BITS):
        ours, theirs = (side >> shift & (1 << _QUALIFIER_BITS) - 1 for side in (left, right))
        differ |= (ours != theirs) & (ours > 0) & (theirs > 0)
    return differ


def _overlap(left: str, right: str) -> bool:
    """`King` is part of `Martin Luther King`. Numbered streets have to be the same."""
    part, whole = sorted((left, right), key=len)
    return len(part) >= 4 and part in whole


class Addresses(Kind):
    """`low` is the house number or 0, `detail` the street's name, and `high` packs a hash of each
    qualifier. A qualifier that only one side states costs nothing.
    """

    name, noun = "address", "street address"
    sharing = Sharing.PLACE
    near, conflicting = 0.1, 0.3
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.66),
        Level.TYPO: Outcome("typo in the street", 0.06, 2e-6),
        Level.PART: Outcome("one has no number", 0.02, 2e-5),
        Level.CLOSE: Outcome("another unit or type of street", 0.02, 2e-5),
        Level.LOOSE: Outcome("a similar number in the street", 0.02, 1e-4),
        Level.CONFLICT: Outcome("conflicts", 0.22),
    }

    def read(self, text: str) -> Sequence[Value]:
        number, street, packed = _parsed_by_street(text[:_LONGEST])
        if not street and not number:
            return []
        chance = _CHANCE if number and street else _CHANCE_WITHOUT_NUMBER
        return [Value(f"{number} {street}", chance, number, packed, True, street)]

    def recognises(self, text: str) -> bool:
        address = parse_address(text[:_LONGEST])
        has_name = len(address.street) > 2 and address.street.isalpha()
        is_marked = bool(address.direction) or address.street == "box"
        return bool(address.number) and (bool(address.type) or (is_marked and has_name))

    def compare(self, left: Values, right: Values) -> Integers:
        edits = edit_distances(left.details, right.details, 3, 0.3)
        same_number = left.lows == right.lows
        is_alike = edits < FAR
        tried = np.flatnonzero(same_number & ~is_alike & (left.lows > 0))
        is_alike[tried] = [*map(_overlap, take(left.details, tried), take(right.details, tried))]

        is_mistyped = np.zeros(len(edits), np.bool_)
        tried = np.flatnonzero(is_alike & ~same_number)
        numbers = (Strings(map(str, side.lows[tried].tolist())) for side in (left, right))
        is_mistyped[tried] = edit_distances(next(numbers), next(numbers), 1, 1) == 1
        cases = {
            Level.CLOSE: same_number & is_alike & _qualifiers_differ(left.highs, right.highs),
            Level.AGREES: left.hashes == right.hashes,
            Level.TYPO: same_number & is_alike,
            Level.PART: is_alike & (np.minimum(left.lows, right.lows) == 0),
            Level.LOOSE: is_mistyped,
        }
        return np.select([*cases.values()], [*cases], Level.CONFLICT)
