"""E-mail addresses."""

import re
from collections.abc import Sequence

from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.values import Integers, Value, Values, Verdict, are_typos

_ADDRESS = re.compile(r"""(?<![^\s<>(),:"])([^\s<>(),:"@]+)@([\w-]+(?:\.[\w-]+)+)""")
_IGNORING_DOTS = ("gmail.com", "googlemail.com")
_CHANCE = 1e-8


def _key(mailbox: str, domain: str) -> str:
    """What follows a plus sign is a label, and leads to the same mailbox."""
    mailbox = mailbox.partition("+")[0] or mailbox
    if domain in _IGNORING_DOTS:
        mailbox, domain = mailbox.replace(".", ""), _IGNORING_DOTS[0]
    return f"{mailbox}@{domain}"


class Emails(Kind):
    noun = "e-mail address"
    near, conflicting = 0.03, 0.25  # many people have two

    def read(self, text: str) -> Sequence[Value]:
        return [Value(_key(*parts), _CHANCE) for parts in _ADDRESS.findall(text.casefold())]

    def compare(self, left: Values, right: Values) -> Integers:
        verdicts = super().compare(left, right)
        verdicts[(verdicts == Verdict.CONFLICT) & are_typos(left.keys, right.keys)] = Verdict.TYPO
        return verdicts
