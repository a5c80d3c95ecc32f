"""Sets of values, such as co-authors or tags, compared by their Jaccard similarity."""

import re
from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import ClassVar

import numpy as np

from namecli.comparisons.kinds.base import Kind, Outcome
from namecli.comparisons.kinds.text import chance_of, plain
from namecli.comparisons.values import (
    Hashes,
    Integers,
    Level,
    Value,
    Values,
    hashes_of,
    small_hash,
    take,
)

_SEPARATOR = re.compile(r"[;|\n]|\*\*")


def _members(text: str) -> list[str]:
    """Commas separate members only where nothing else does."""
    parts = _SEPARATOR.split(text) if _SEPARATOR.search(text) else text.split(",")
    return sorted({*map(plain, parts)} - {""})


def _jaccard(left: str, right: str) -> float:
    ours, theirs = {*left.split()}, {*right.split()}
    return len(ours & theirs) / len(ours | theirs)


class Sets(Kind):
    """The key is the sorted members. `low` is a Bloom filter of them, to skip disjoint sets."""

    name, noun = "set", "set of values"
    is_one_value = True
    near, conflicting = 0.35, 0.25
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.35),
        Level.NEAR: Outcome("shares half or more", 0.2, 2e-3),
        Level.CLOSE: Outcome("shares some", 0.2, 0.02),
        Level.CONFLICT: Outcome("shares none", 0.25),
    }

    def read(self, text: str) -> Sequence[Value]:
        members = _members(text)
        bits = reduce(or_, (1 << small_hash(member, 30) % 63 for member in members), 0)
        return [Value(" ".join(members), chance_of("".join(members)), bits)] if members else []

    def recognises(self, text: str) -> bool:
        return _SEPARATOR.search(text) is not None and len(_members(text)) > 1

    def blocking_terms(self, values: Values) -> tuple[Integers, Hashes]:
        members = [key.split() for key in values.keys]
        owners = np.repeat(np.arange(len(members)), [*map(len, members)])
        return owners, hashes_of([member for each in members for member in each])

    def compare(self, left: Values, right: Values) -> Integers:
        shares, tried = np.zeros(len(left.hashes)), np.flatnonzero(left.lows & right.lows)
        shares[tried] = [*map(_jaccard, take(left.keys, tried), take(right.keys, tried))]
        cases = [shares == 1, shares >= 0.5, shares > 0]
        return np.select(cases, [Level.AGREES, Level.NEAR, Level.CLOSE], Level.CONFLICT)
