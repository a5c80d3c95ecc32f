"""Says in words what a column did to each pair."""

from collections.abc import Iterator

import numpy as np

from namecli.comparisons.column import Asked, EvidenceColumn
from namecli.comparisons.values import Integers, Level

_SIGNS = {Level.AGREES: "=", Level.CONFLICT: "vs"}
_LONGEST_SHOWN = 60


def _shown(cell: str) -> str:
    """Semicolons part the clauses of an explanation."""
    text = " or ".join(filter(None, (" ".join(part.split()) for part in cell.split(";"))))
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}…"


def clauses(
    column: EvidenceColumn, asked: Asked, queries: Integers, rows: Integers
) -> Iterator[str]:
    """Such as `born: 23 Nov 1962 = 1962-11-23 (agrees +9.8)`."""
    levels, weights = column.judge(asked, queries, rows)
    lefts = map(_shown, asked.cells.texts.take(queries.astype(np.uint32)))
    rights = map(_shown, column.cells.texts.take(rows.astype(np.uint32)))
    for left, right, level, weight in zip(
        lefts, rights, levels.tolist(), weights.tolist(), strict=True
    ):
        if level == Level.BLANK:
            yield f"{column.name}: blank"
        elif level == Level.UNREADABLE:
            yield f"{column.name}: {left} vs {right} (unreadable {column.kind.noun})"
        else:
            sign, words = _SIGNS.get(level, "~"), column.kind.outcomes[level].words
            yield f"{column.name}: {left} {sign} {right} ({words} {weight:+.1f})"
