"""Sex or gender, as words in several languages or as codes."""

from collections.abc import Sequence
from typing import ClassVar

from namecli.comparisons.kinds.base import Kind, Outcome, Sharing
from namecli.comparisons.kinds.text import plain
from namecli.comparisons.values import Level, Value

_MALE = "m male man boy masculine masculin masculino maschio mannlich homme hombre muzh muzhskoy"
_FEMALE = (
    "f w v female woman girl feminine feminin femenino feminino femmina weiblich femme mujer vrouw"
    " zh zhen zhenskiy"
)
_WORDS = {
    **dict.fromkeys(_MALE.split(), "m"),
    **dict.fromkeys(_FEMALE.split(), "f"),
    **dict.fromkeys(["x", "d", "diverse", "nonbinary"], "x"),
}
_ISO_5218 = {"1": "m", "2": "f"}


class Sexes(Kind):
    name, noun = "sex", "sex"
    sharing = Sharing.NOBODY
    near, conflicting = 0.0, 0.03
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.99),
        Level.CONFLICT: Outcome("conflicts", 0.01),
    }

    def read(self, text: str) -> Sequence[Value]:
        word = plain(text)
        key = _WORDS.get(word) or _ISO_5218.get(word)
        return [Value(key, 0.5)] if key else []

    def recognises(self, text: str) -> bool:
        return _WORDS.get(plain(text)) in ("m", "f")
