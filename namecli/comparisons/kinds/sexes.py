"""Sex or gender, as words in several languages or as codes."""

from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar, Self

import numpy as np

from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.kinds.text import plain
from namecli.comparisons.values import Integers, Level, Value, Values

# Other scripts are listed as `plain` romanises them.
_MALE = (
    "m male man men boy masc masculine masculin masculino maschio maschile mannlich maennlich mann"
    " mannelijk homme hombre homem varon uomo mezczyzna erkek muz muzh muzhskoy 男 男性"
)
_FEMALE = (
    "f w female woman women girl fem feminine feminin femenino feminino femmina femminile weiblich"
    " frau femme mujer mulher donna vrouw vrouwelijk kobieta kvinna kvinne kvinde kadin zena"
    " zh zhen zhenskiy 女 女性"
)
_WORDS = {
    **dict.fromkeys(_MALE.split(), "m"),
    **dict.fromkeys(_FEMALE.split(), "f"),
    **dict.fromkeys(["x", "d", "divers", "diverse", "nonbinary"], "x"),
}
_CODES = {"1": "m", "2": "f", "h": "m", "e": "m", "v": "f", "k": "f", "z": "f"}
"""Those of ISO 5218, and initials that mean a sex only in a column that is known to hold one."""

_SPANISH = {"h": "m", "m": "f"}  # hombre and mujer
_BINARY = {"0": "0", "1": "1"}  # No standard says which is which.


class Sexes(Kind):
    """`low` is 1 for the codes 0 and 1, which can be compared only with each other."""

    name, noun = "sex", "sex"
    sharing = Sharing.NOBODY
    near, conflicting = 0.0, 0.03
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.99),
        Level.CONFLICT: Outcome("conflicts", 0.01),
    }

    def __init__(self, codes: Mapping[str, str] | None = None) -> None:
        self._codes = codes or {}

    def settled_by(self, texts: Iterable[str]) -> Self:
        """`M` is female beside `H`, and `1` need not be male beside `0`."""
        seen = {*map(plain, {*texts})}
        if seen & {"f", "w", "v", "k", "2"}:
            return type(self)()
        return type(self)(_SPANISH if "h" in seen else _BINARY if "0" in seen else self._codes)

    def read(self, text: str) -> Sequence[Value]:
        word = text if text in _WORDS else plain(text)
        key = self._codes.get(word) or _WORDS.get(word) or _CODES.get(word)
        return [Value(key, 0.5, low=key in _BINARY)] if key else []

    def recognises(self, text: str) -> bool:
        return _WORDS.get(text if text in _WORDS else plain(text)) in ("m", "f")

    def compare(self, left: Values, right: Values) -> Integers:
        return np.where(left.lows == right.lows, super().compare(left, right), Level.UNREADABLE)
