"""Says in words what a column did to each pair."""

from collections.abc import Iterator

from namecli._native.core import Strings
from namecli.comparisons.clauses import clause
from namecli.comparisons.values import Floats, Integers, take
from namecli.matching.evidence.column import Comparisons, EvidenceColumn


def _effect(weight: float, counted: float) -> str:
    if not counted:
        return ", counted with another column"
    return f" {counted:+.1f}" + (", as others may share it" if counted < weight else "")


def clauses(
    column: EvidenceColumn, cells: Strings, rows: Integers, found: Comparisons, counted: Floats
) -> Iterator[str]:
    """A clause for each pair of these cells and rows."""
    effects = map(_effect, found.weights.tolist(), counted.tolist())
    for each in zip(
        cells, take(column.cells.texts, rows), found.levels.tolist(), effects, strict=True
    ):
        yield clause(column.header, column.kind, *each)
