"""Says in words what a column did to each pair."""

from collections.abc import Iterator

from namecli._native.core import Strings
from namecli.comparisons.values import Floats, Integers, Level, take
from namecli.matching.evidence.column import Comparisons, EvidenceColumn

_SIGNS = {Level.AGREES: "=", Level.CONFLICT: "vs"}
_LONGEST_SHOWN = 60


def _shown(cell: str) -> str:
    """Semicolons separate the clauses of an explanation."""
    text = " or ".join(filter(None, (" ".join(part.split()) for part in cell.split(";"))))
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}…"


def _effect(weight: float, counted: float) -> str:
    if not counted:
        return ", counted with another column"
    return f" {counted:+.1f}" + (", as others may share it" if counted < weight else "")


def clauses(
    column: EvidenceColumn, cells: Strings, rows: Integers, found: Comparisons, counted: Floats
) -> Iterator[str]:
    """Such as `born: 23 Nov 1962 = 1962-11-23 (agrees +9.8)`, for pairs of these cells and rows."""
    lefts, rights = map(_shown, cells), map(_shown, take(column.cells.texts, rows))
    effects = map(_effect, found.weights.tolist(), counted.tolist())
    for left, right, level, effect in zip(
        lefts, rights, found.levels.tolist(), effects, strict=True
    ):
        if level == Level.BLANK:
            yield f"{column.header}: blank"
        elif level == Level.UNREADABLE:
            yield f"{column.header}: {left} vs {right} (unreadable {column.kind.noun})"
        else:
            sign, words = _SIGNS.get(level, "~"), column.kind.outcomes[level].words
            yield f"{column.header}: {left} {sign} {right} ({words}{effect})"
