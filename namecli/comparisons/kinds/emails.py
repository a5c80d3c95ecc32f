"""E-mail addresses."""

import re
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from namecli.comparisons.kinds.base import Kind, Outcome
from namecli.comparisons.values import Integers, Level, Value, Values, are_typos, take

_ADDRESS = re.compile(r"""(?<![^\s<>(),:"])([^\s<>(),:"@]+)@([\w-]+(?:\.[\w-]+)+)""")
_IGNORING_DOTS = ("gmail.com", "googlemail.com")
_NOT_DIGITS = re.compile(r"\D+")
_CHANCE = 1e-8


def _key(mailbox: str, domain: str) -> str:
    """What follows a plus sign is a label, and leads to the same mailbox."""
    mailbox = mailbox.partition("+")[0] or mailbox
    if domain in _IGNORING_DOTS:
        mailbox, domain = mailbox.replace(".", ""), _IGNORING_DOTS[0]
    return f"{mailbox}@{domain}"


class Emails(Kind):
    name, noun = "email", "e-mail address"
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.7),
        Level.TYPO: Outcome("typo", 0.04, 2e-6),
        Level.CONFLICT: Outcome("conflicts", 0.26),
    }
    near, conflicting = 0.03, 0.25  # many people have two

    def read(self, text: str) -> Sequence[Value]:
        return [Value(_key(*parts), _CHANCE) for parts in _ADDRESS.findall(text.casefold())]

    def compare(self, left: Values, right: Values) -> Integers:
        levels = super().compare(left, right)
        near = np.flatnonzero((levels == Level.CONFLICT) & are_typos(left.keys, right.keys))
        # `alee47` and `alee48` are the mailboxes of two namesakes.
        digits = (
            [_NOT_DIGITS.sub("", key) for key in take(side.keys, near)] for side in (left, right)
        )
        levels[near[np.equal(next(digits), next(digits))] if len(near) else near] = Level.TYPO
        return levels
