"""What `--column-kind` and `--must-agree` mean, for every command that takes them."""

from collections.abc import Iterable, Mapping

import numpy as np

from namecli.comparisons.kinds import KINDS
from namecli.comparisons.values import Flags, Integers, Level
from namecli.runtime.errors import OptionError

_COMPATIBLE = (Level.AGREES, Level.PART, Level.BLANK, Level.UNREADABLE)


def parse_column_kinds(values: Iterable[str] | Mapping[str, str]) -> dict[str, str]:
    """The name of each column's kind, from texts like `born=date` or from a mapping.

    The kind follows the last `=`, because a header may contain one.
    """
    if isinstance(values, Mapping):
        values = [f"{column}={kind}" for column, kind in values.items()]
    kinds: dict[str, str] = {}
    for value in [values] if isinstance(values, str) else values:
        column, _, kind = (part.strip() for part in value.rpartition("="))
        kind = kind.lower()
        if not column or not kind:
            raise OptionError(f"--column-kind takes COLUMN=KIND, as in born=date, not {value!r}")
        if kind not in KINDS.names:
            raise OptionError(
                f"--column-kind {value}: no kind is called {kind!r}: try {', '.join(KINDS.names)}"
            )
        if kinds.setdefault(column, kind) != kind:
            raise OptionError(
                f"--column-kind gives {column!r} two kinds: {kinds[column]} and {kind}"
            )
    return kinds


def rules_out(levels: Integers) -> Flags:
    """Whether each of these levels, in a `--must-agree` column, rules its pair out."""
    return np.isin(levels, _COMPATIBLE, invert=True)
