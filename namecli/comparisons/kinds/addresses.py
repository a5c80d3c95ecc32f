"""Street addresses. The house number and the street are compared apart from each other."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import ClassVar, NamedTuple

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

_MANY_ADDRESSES = 100_000
_QUALIFIERS, _QUALIFIER_BITS = 5, 12
_CHANCE, _CHANCE_WITHOUT_NUMBER = 1e-6, 1e-4
_LONGEST = 300

# To parse each street only once, its house and unit numbers are replaced by stand-ins.
_PLAIN_NUMBER = re.compile(r"(?<![\w/-])([1-9][0-9]{0,3}|^[1-9][0-9]{4})(?![\w/-])")
_STAND_INS, _LONG_STAND_IN = ("771", "772", "773", "774"), "77175"
_UNIT_SHIFT = 3 * _QUALIFIER_BITS


def _packed(qualifiers: Sequence[str]) -> int:
    return sum(
        small_hash(each, _QUALIFIER_BITS) << place * _QUALIFIER_BITS
        for place, each in enumerate(qualifiers)
        if each
    )


class _Template(NamedTuple):
    """The parse of all addresses that differ only in their plain numbers."""

    street: str
    qualifiers: int
    house: int
    unit: int | None
    """Which of the plain numbers these are. A unit that is none of them is in `qualifiers`."""


@lru_cache(maxsize=1 << 18)
def _template(between: tuple[str, ...], starts_long: bool) -> _Template | None:
    """`between` is the text around the numbers. None, if the numbers mean something else too."""
    stand_ins = [_LONG_STAND_IN if starts_long else _STAND_INS[0], *_STAND_INS[1:]]
    if len(between) > len(stand_ins) + 1 or any(s in part for s in _STAND_INS for part in between):
        return None
    text = "".join(chain(*zip(between[:-1], stand_ins, strict=False), between[-1:]))
    address = parse_address(text)
    unit = stand_ins.index(address.unit) if address.unit in stand_ins else None
    if unit is not None:
        address = address._replace(unit="")
    texts = " ".join(address[1:])
    if str(address.number) not in stand_ins or any(each in texts for each in _STAND_INS):
        return None
    if address.street == "box" and len(between) > 2:  # as in `Postfach 12 34 56`
        return None
    house = stand_ins.index(str(address.number))
    return _Template(address.street, _packed(address[2:]), house, unit)


def _parsed(text: str) -> tuple[int, str, int]:
    """The house number, the street's name, and the packed qualifiers."""
    parts = _PLAIN_NUMBER.split(text)
    numbers = parts[1::2]
    template = numbers and _template(tuple(parts[::2]), len(numbers[0]) == len(_LONG_STAND_IN))
    if not template:
        address = parse_address(text)
        return address.number, address.street, _packed(address[2:])
    street, qualifiers, house, unit = template
    if unit is not None:
        qualifiers += small_hash(numbers[unit], _QUALIFIER_BITS) << _UNIT_SHIFT
    return int(numbers[house]), street, qualifiers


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
        number, street, packed = _parsed(text[:_LONGEST])
        if not street and not number:
            return []
        chance = _CHANCE if number and street else _CHANCE_WITHOUT_NUMBER
        return [Value(f"{number} {street}", chance, number, packed, True, street)]

    def finished(self, values: Values) -> Values:
        if len(values.hashes) > _MANY_ADDRESSES:  # The templates of a long list fill much memory.
            _template.cache_clear()
        return values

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
