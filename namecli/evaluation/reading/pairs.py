"""Reads pairs that carry both their score and their label."""

from collections.abc import Iterator
from typing import NamedTuple

from namecli.evaluation.reading.input import Input
from namecli.runtime.errors import DataError, at_line
from namecli.tables.headers import is_name_header


class ScoredPair(NamedTuple):
    score: float
    is_right: bool
    line: int
    names: list[str]
    """Both, or none if they were not asked for or the table lacks them."""


def read_pairs(source: Input, with_names: bool) -> Iterator[ScoredPair]:
    if source.is_empty:
        raise DataError(f"{source.label}: empty, so there is nothing to evaluate")
    if not source.score_column and source.has("score_2"):
        raise source.header.error("choose between the scores with --score-column")
    columns = (source.score_column or "score", source.label_column or "match")
    positions = [*map(source.header.position, columns)]
    named = _name_positions(source, positions) if with_names else []
    line = 0
    for rows in source.table.batches(positions, named):
        cells = (map(str.strip, rows.columns[i]) for i in (*positions, *named))
        for line, score, label, *names in zip(rows.lines, *cells, strict=True):
            grade = source.relevance(label, line, "label")
            if grade not in (0, 1):
                raise at_line(source.label, line, f"the label {label[:40]!r} is neither 1 nor 0")
            yield ScoredPair(source.score(score, line), grade == 1, line, names)
    if not line:
        raise DataError(f"{source.label}: no pairs, so there is nothing to evaluate")


def _name_positions(source: Input, taken: list[int]) -> list[int]:
    """Left and right, else the first two columns headed as names, else the first two spare ones."""
    if source.has("left") and source.has("right"):
        return [source.header.position("left"), source.header.position("right")]
    spare = {
        position: header
        for position, header in enumerate(source.header.names)
        if position not in taken and header.lower() != "id"
    }
    evident = [position for position, header in spare.items() if is_name_header(header)]
    return next((each[:2] for each in (evident, [*spare]) if len(each) >= 2), [])
