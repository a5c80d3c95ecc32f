"""Looks at the first queries before any is matched, to see how they write their dates."""

from collections.abc import Iterator
from itertools import chain

from namecli._native.core import Strings
from namecli.tables.records import Records

PREVIEW_ROWS = 10_000


def previewed(batches: Iterator[Records]) -> tuple[list[Strings], Iterator[Records]]:
    """The first cells of each column of evidence, and all of the batches."""
    held: list[Records] = []
    while sum(map(len, held)) < PREVIEW_ROWS and (batch := next(batches, None)) is not None:
        held.append(batch)
    columns = Records.concatenate(held).evidence
    return [column.slice(0, PREVIEW_ROWS) for column in columns], chain(held, batches)
