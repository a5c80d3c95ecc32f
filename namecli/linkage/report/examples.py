"""The compared cells of a few records, one below the other, with the differences marked."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from namecli.comparisons.values import Integers, Level, take
from namecli.linkage.inputs import Input
from namecli.linkage.schema import Layout, Schema
from namecli.reporting.page import text
from namecli.tables.headers import Header

LONGEST_CELL = 80


def _has_same_name_parts(schema: Schema) -> bool:
    return schema.queries.names.keys() == schema.reference.names.keys()


def headers(schema: Schema, queries: Header) -> list[str]:
    """If two tables split their names differently, the whole names are shown."""
    parts = ("+".join(queries.names[i] for i in group) for group in schema.queries.names.values())
    names = parts if _has_same_name_parts(schema) else ["name"]
    return [text(each, LONGEST_CELL) for each in (*names, *(c.label for c in schema.columns))]


def cells_of(
    table: Input, rows: Sequence[int] | Integers, schema: Schema, layout: Layout
) -> list[list[str]]:
    """For each of these rows, its text under each of the `headers`."""
    chosen = np.asarray(rows, np.int64)
    raw = layout.pick(
        {
            i: take(table.rows.columns[i], chosen)
            for i in chain(layout.name_positions, *layout.columns)
        }
    )
    if _has_same_name_parts(schema):
        names = [raw.names[role] for role in schema.queries.names]
    else:
        names = [raw.whole_names()]
    return [[*cells] for cells in zip(*names, *raw.columns, strict=True)]


def _key(cell: str) -> str:
    return " ".join(cell.casefold().split())


def differences(record: Sequence[str], other: Sequence[str], levels: Sequence[int]) -> list[bool]:
    """Which cells differ in more than case and spacing. A blank differs from nothing.

    `levels` has the level of each column after the name. One that the model finds to agree, as a
    date in another format does, is no difference, and nor is a placeholder.
    """
    may_differ = [True] * (len(record) - len(levels))
    may_differ += (level not in (Level.AGREES, Level.BLANK) for level in levels)
    keys = zip(may_differ, map(_key, record), map(_key, other), strict=True)
    return [may and ours != theirs and "" not in (ours, theirs) for may, ours, theirs in keys]


def marked(record: Sequence[str], differs: Iterable[bool]) -> Iterator[str]:
    for cell, is_marked in zip(record, differs, strict=True):
        yield f"<mark>{text(cell, LONGEST_CELL)}</mark>" if is_marked else text(cell, LONGEST_CELL)
