"""Towns, districts and regions."""

import re
from collections.abc import Sequence
from typing import ClassVar

from namecli.comparisons.kinds.base import Outcome, Sharing
from namecli.comparisons.kinds.text import Text
from namecli.comparisons.values import Level, Value

_SHORT_FORMS = {"saint": "st", "sankt": "st", "sainte": "ste", "mount": "mt", "fort": "ft"}
_LONG_FORM = re.compile(rf"(?i)\b({'|'.join(_SHORT_FORMS)})\b", re.ASCII)


class Places(Text):
    name, noun = "place", "place"
    sharing = Sharing.PLACE
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.78),
        Level.TYPO: Outcome("typo", 0.05, 5e-4),
        Level.PART: Outcome("one starts the other", 0.02, 5e-4),
        Level.CONFLICT: Outcome("conflicts", 0.15),
    }

    def read(self, text: str) -> Sequence[Value]:
        shortened = _LONG_FORM.sub(lambda word: _SHORT_FORMS[word[0].lower()], text)
        return [value._replace(chance=max(value.chance, 0.01)) for value in super().read(shortened)]
