"""Words what one column says about a pair, for `--explain`."""

from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.values import Level

_SIGNS = {Level.AGREES: "=", Level.CONFLICT: "vs"}
_LONGEST_SHOWN = 60


def _shown(cell: str) -> str:
    """Semicolons separate the clauses of an explanation."""
    text = " or ".join(filter(None, (" ".join(part.split()) for part in cell.split(";"))))
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}…"


def clause(label: str, kind: Kind, left: str, right: str, level: int, effect: str) -> str:
    """Such as `born: 23 Nov 1962 = 1962-11-23 (agrees +9.8)`, where the effect is ` +9.8`."""
    if level == Level.BLANK:
        return f"{label}: blank"
    if level == Level.UNREADABLE:
        return f"{label}: {_shown(left)} vs {_shown(right)} (unreadable {kind.noun})"
    sign, words = _SIGNS.get(level, "~"), kind.outcomes[level].words
    return f"{label}: {_shown(left)} {sign} {_shown(right)} ({words}{effect})"
