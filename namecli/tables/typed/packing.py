"""Carries typed columns as bytes, so that jobs, threads and workers treat every format alike.

Only the run that packed them, or its own cluster, ever unpacks them.
"""

import marshal
from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from namecli._native.core import NONE, Column, Strings
from namecli.arrays.pairs import FULL_SCORE

TEXT, INTEGER, SCORE, REAL = "text", "integer", "score", "real"


class Cells(NamedTuple):
    """One column of a batch."""

    kind: str
    numbers: bytes
    """32-bit values, with `NONE` for a missing cell. For `REAL`, doubles, with NaN for one."""
    text: bytes = b""
    offsets: bytes = b""
    """Only for `TEXT`. Its `numbers`, if it has any, only say which cells are missing."""

    def texts(self) -> Strings:
        return Strings(self.text, memoryview(self.offsets).cast("I"))

    def values(self) -> Sequence[str | float | None]:
        if self.kind == TEXT:
            return self.texts().tolist()
        if self.kind == REAL:
            return [x if x == x else None for x in memoryview(self.numbers).cast("d")]
        unit = FULL_SCORE if self.kind == SCORE else 1
        return [None if n == NONE else n / unit for n in memoryview(self.numbers).cast("I")]


def cells_of(column: Column) -> Cells:
    texts, values = column.strings, column.values
    numbers = b"" if values is None else bytes(values)
    if texts is None:
        return Cells(SCORE if column.is_score else INTEGER, numbers)
    texts = texts if values is None else texts.take(values)
    return Cells(TEXT, numbers, bytes(texts.data), bytes(texts.offsets))


def reals(values: Iterable[float]) -> Cells:
    return Cells(REAL, array("d", values).tobytes())


def pack_header(headers: Sequence[str]) -> bytes:
    return marshal.dumps([*headers])


def pack_rows(columns: Sequence[Cells]) -> memoryview:
    return memoryview(marshal.dumps([*map(tuple, columns)]))


def unpack_header(data: bytes | memoryview) -> list[str]:
    return list(marshal.loads(data))


def unpack_rows(data: bytes | memoryview) -> list[Cells]:
    return [Cells(*column) for column in marshal.loads(data)]


def count_rows(columns: Sequence[Cells]) -> int:
    first = columns[0]
    if first.kind == TEXT:
        return len(first.offsets) // 4 - 1
    return len(first.numbers) // (8 if first.kind == REAL else 4)
