"""Towns, districts and regions."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice
from pathlib import Path
from typing import ClassVar, Self

from namecli.comparisons.kinds.base import Outcome, Sharing
from namecli.comparisons.kinds.text import Text, plain
from namecli.comparisons.values import Level, Value

_SHORT_FORMS = {"saint": "st", "sankt": "st", "sainte": "ste", "mount": "mt", "fort": "ft"}
_LONG_FORM = re.compile(rf"(?i)\b({'|'.join(_SHORT_FORMS)})\b", re.ASCII)
_RAREST = 0.01
_SAMPLE = 200


@cache
def _states() -> dict[str, str]:
    """The postal code for each name and code of a U.S. state."""
    path = Path(__file__).with_name("lists") / "us_states.txt"
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if line[0] != "#"]
    return {plain(form): line[:2] for line in lines for form in line.split(": ")}


class Places(Text):
    name, noun = "place", "place"
    has_fillers = True
    sharing = Sharing.PLACE
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.78),
        Level.TYPO: Outcome("typo", 0.05, 5e-4),
        Level.PART: Outcome("one starts the other", 0.02, 5e-4),
        Level.CONFLICT: Outcome("conflicts", 0.15),
    }

    def __init__(self, holds_states: bool = False) -> None:
        self._holds_states = holds_states

    def settled_by(self, texts: Iterable[str]) -> Self:
        """`Washington` is `WA` in a column of states, but not in a column of towns."""
        sample = [*islice(texts, _SAMPLE)]
        states = sum(map(self.recognises, sample))
        return type(self)(self._holds_states or 2 * states > len(sample))

    def read(self, text: str) -> Sequence[Value]:
        if self._holds_states:
            text = _states().get(plain(text), text)
        if not text.isalpha():
            text = _LONG_FORM.sub(lambda word: _SHORT_FORMS[word[0].lower()], text)
        return [Value(v.key, max(v.chance, _RAREST), v.low, v.high) for v in super().read(text)]

    def recognises(self, text: str) -> bool:
        return plain(text) in _states()
