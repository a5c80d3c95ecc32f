"""Street addresses. The house number and the street are compared apart from each other."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import ClassVar, NamedTuple

import numpy as np

from namecli._native.core import Strings
from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.kinds.text import latin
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

_TOKEN = re.compile(r"[a-z0-9]+|[#,\n]")
_NUMBER = re.compile(r"(\d{1,9})([a-z]?)")
_ORDINAL = re.compile(r"(\d+)(?:st|nd|rd|th)")
_BOX = re.compile(r"\b(?:p\W*o\W*(?:box|b\b)|post office box|postfach|postbus|box)\W*(\d{1,9})")
_JOINED_TYPE = re.compile(r"(?<=[a-z]{3})(strasse|straat|str|gasse|platz|weg|allee|laan|gatan)\b")
_BREAKS = (",", "\n")
_QUALIFIER_BITS = 12
_CHANCE, _CHANCE_WITHOUT_NUMBER = 1e-6, 1e-4


class _Address(NamedTuple):
    number: int
    street: list[str]
    qualifiers: tuple[str, str, str, str]
    """The street's type, its direction, the unit, and the first word of what follows."""


@cache
def _words() -> dict[str, tuple[str, str]]:
    """The section and the usual form of each listed word."""
    words, section = {}, ""
    path = Path(__file__).with_name("lists") / "street_words.txt"
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            section = line.strip("[]")
        elif line and not line.startswith("#"):
            usual, others = line.split(": ")
            words.update(dict.fromkeys((usual, *others.split(", ")), (section, usual)))
    return {**words, "#": ("unit", "unit")}


def _parse(text: str) -> _Address:
    """Takes the number before or after the street, and leaves out the town that may follow."""
    if "b" in text and (box := _BOX.search(text)):
        return _Address(int(box[1]), ["box"], ("", "", "", ""))
    words, number, street = _words(), 0, list[str]()
    kind = direction = unit = rest = ""
    awaits_unit = has_ended = False
    for token in _TOKEN.findall(_JOINED_TYPE.sub(r" \1", text.replace("'", ""))):
        section, usual = words.get(token, ("", token))
        numeric = _NUMBER.fullmatch(token) if token[0].isdigit() else None
        if section == "unit" and (street or not number):
            awaits_unit = True
        elif token in _BREAKS:
            has_ended = bool(street)
        elif awaits_unit:
            unit, awaits_unit = unit or token.lstrip("0"), False
        elif numeric and not number:
            number, unit, has_ended = int(numeric[1]), unit or numeric[2], bool(street)
        elif section == "direction" and not rest:
            direction += usual
        elif section == "type" and (street or token != "st") and not rest:
            # In `Court Street` and `Park Avenue Road`, only the last type word is the type.
            street += [kind] if kind else []
            kind, has_ended = usual, bool(street)
        elif has_ended:
            if not token.isalpha():
                unit = unit if unit or rest or len(token) > 4 else token
            else:
                rest = rest or token
        elif ordinal := token[0].isdigit() and _ORDINAL.fullmatch(token):
            street.append(ordinal[1])
        else:
            street.append("saint" if token == "st" else usual)
    if not street:  # The street is called `North Avenue`, or only `Broadway`.
        street, direction = [direction[-1:] or kind], direction[:-1]
    return _Address(number, street, (kind, direction, unit, rest))


def _qualifiers_differ(left: Integers, right: Integers) -> Flags:
    """Whether both addresses state some qualifier, and state it differently."""
    differ = np.zeros(len(left), np.bool_)
    for shift in range(0, 4 * _QUALIFIER_BITS, _QUALIFIER_BITS):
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
        number, words, qualifiers = _parse(latin(text))
        street = "".join(words)
        if not street and not number:
            return []
        packed = sum(
            small_hash(each, _QUALIFIER_BITS) << place * _QUALIFIER_BITS
            for place, each in enumerate(qualifiers)
            if each
        )
        chance = _CHANCE if number and street else _CHANCE_WITHOUT_NUMBER
        return [Value(f"{number} {street}", chance, number, packed, detail=street)]

    def recognises(self, text: str) -> bool:
        address = _parse(latin(text))
        has_name = any(len(word) > 2 and word.isalpha() for word in address.street)
        kind, direction, *_ = address.qualifiers
        is_marked = bool(kind or direction) or address.street == ["box"]
        return bool(address.number) and is_marked and (has_name or bool(kind))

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
