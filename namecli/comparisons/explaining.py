"""Says in words what a column did to each pair."""

from collections.abc import Iterator

import numpy as np

from namecli.comparisons.column import Asked, EvidenceColumn
from namecli.comparisons.values import Integers, Verdict

_WORDS = {
    Verdict.AGREES: ("=", "agrees"),
    Verdict.SWAPPED: ("~", "day and month swapped"),
    Verdict.TYPO: ("~", "typo"),
    Verdict.PART: ("~", "one starts the other"),
    Verdict.CLOSE: ("~", "close"),
    Verdict.CONFLICT: ("vs", "conflicts"),
}
_LONGEST_SHOWN = 60


def _shown(cell: str) -> str:
    """Semicolons part the clauses of an explanation."""
    text = " or ".join(filter(None, (" ".join(part.split()) for part in cell.split(";"))))
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}…"


def clauses(
    column: EvidenceColumn, asked: Asked, queries: Integers, rows: Integers
) -> Iterator[str]:
    """Such as `born: 23 Nov 1962 = 1962-11-23 (agrees +9.8)`."""
    verdicts, weights = column.judge(asked, queries, rows)
    lefts = map(_shown, asked.cells.texts.take(queries.astype(np.uint32)))
    rights = map(_shown, column.cells.texts.take(rows.astype(np.uint32)))
    for left, right, verdict, weight in zip(
        lefts, rights, verdicts.tolist(), weights.tolist(), strict=True
    ):
        if verdict == Verdict.BLANK:
            yield f"{column.name}: blank"
        elif verdict == Verdict.UNREADABLE:
            yield f"{column.name}: {left} vs {right} (unreadable {column.kind.noun})"
        else:
            sign, words = _WORDS[verdict]
            yield f"{column.name}: {left} {sign} {right} ({words} {weight:+.1f})"
