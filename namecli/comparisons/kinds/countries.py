"""Countries, by ISO 3166 code or by name."""

import re
from collections.abc import Sequence
from functools import cache
from typing import ClassVar

from namecli._native.core import Strings
from namecli.comparisons.kinds.base import Kind, Outcome, Sharing, shipped_table
from namecli.comparisons.values import Level, Value
from namecli.text.normalize import normalize, normalize_all

_SMALL_WORDS = frozenset({"the", "of", "and"})
_SEPARATOR = re.compile(r"[,/|]")
_LONGEST = 200
_CHANCE = 0.05


def name_key(latin: str) -> str:
    """`Korea, Republic of` is `The Republic of Korea`, and `U.S.A.` is `USA`."""
    words = ["saint" if word == "st" else word for word in latin.split()]
    if all(len(word) == 1 for word in words):
        return "".join(words)
    return " ".join(sorted(set(words) - _SMALL_WORDS or words))


@cache
def _codes() -> dict[str, str]:
    codes, names = zip(
        *((row[0], name) for row in shipped_table("countries.tsv") for name in row), strict=True
    )
    return dict(zip(map(name_key, normalize_all(Strings(names), "latin")), codes, strict=True))


def _code(text: str) -> str:
    return _codes().get(name_key(normalize(text, "latin")), "")


class Countries(Kind):
    name, noun = "country", "country"
    sharing = Sharing.PLACE
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.92),
        Level.CONFLICT: Outcome("conflicts", 0.08),
    }
    near, conflicting = 0.0, 0.15  # one list may give the nationality, and the other the residence
    not_missing = ("NA",)  # Namibia

    def read(self, text: str) -> Sequence[Value]:
        if len(text) > _LONGEST:
            return []
        codes = [code] if (code := _code(text)) else [*map(_code, _SEPARATOR.split(text))]
        return [Value(code, _CHANCE) for code in codes] if all(codes) else []

    def recognises(self, text: str) -> bool:
        return not text.isdigit() and super().recognises(text)
