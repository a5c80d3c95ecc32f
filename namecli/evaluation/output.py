"""Writes the values of measures."""

import json
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from math import isnan

from namecli._native.core import Column, Strings
from namecli.tables.typed import packing
from namecli.tables.writer import TYPED_FORMATS, Formatter

_BATCH_ROWS = 1 << 14


def printed(measure: str, value: float) -> str:
    """A count as an integer, any other value to four decimals, and an undefined value as empty."""
    if isinstance(value, int):
        return str(value)
    if isnan(value):
        return ""
    text = f"{value:.4f}"
    if measure == "best-threshold" and float(text) != value:
        # A rounded threshold would accept a different set of results.
        return f"{Decimal(repr(value)):f}"
    return text


def formatted(
    headers: Sequence[str], rows: Iterable[Sequence[str]], format: str, escape_formulas: bool
) -> Iterator[bytes | memoryview]:
    """The table, whose last column holds `printed` values, piece by piece."""
    formatter = Formatter(headers, format, escape_formulas)
    header, rows = formatter.header(), iter(rows)
    while batch := list(islice(rows, _BATCH_ROWS)):
        yield header
        header = b""
        if format == "jsonl":
            yield "".join(_json_line(headers, row) for row in batch).encode()
        elif format in TYPED_FORMATS:
            yield _packed(batch)
        else:
            yield formatter.rows([Column.texts(Strings(c)) for c in zip(*batch, strict=True)])
    yield header


def _packed(rows: Sequence[Sequence[str]]) -> memoryview:
    *texts, values = zip(*rows, strict=True)
    columns = [packing.cells_of(Column.texts(Strings(column))) for column in texts]
    return packing.pack_rows([*columns, packing.reals(float(value or "nan") for value in values)])


def _json_line(headers: Sequence[str], row: Sequence[str]) -> str:
    """One row as JSON. `Formatter` has no column type that mixes integers with arbitrary floats."""
    *texts, number = row
    cells = [*(json.dumps(text, ensure_ascii=False) for text in texts), number or "null"]
    return "{" + ",".join(f'"{h}":{cell}' for h, cell in zip(headers, cells, strict=True)) + "}\n"
