"""Turns packed cells into Arrow arrays."""

from typing import Any

import numpy as np
import pyarrow as pa

from namecli._native.core import NONE, Strings
from namecli.arrays.pairs import FULL_SCORE
from namecli.tables.column_types import ARROW_TYPE, CELLS, STRING, UNTYPED, has_marks, value_of
from namecli.tables.typed.packing import INTEGER, REAL, SCORE, TEXT, Cells

OWN_TYPES = {TEXT: pa.string(), INTEGER: pa.int64(), SCORE: pa.float64(), REAL: pa.float64()}
"""For the columns that namecli computes."""


def arrow_type(name: str) -> Any:
    parts = ARROW_TYPE.fullmatch(name)
    if parts and parts["bits"]:
        return getattr(pa, f"decimal{parts['bits']}")(int(parts["precision"]), int(parts["scale"]))
    if parts and parts["zone"]:
        return pa.timestamp(parts["unit"], parts["zone"])
    return pa.type_for_alias(name)


def own_array(cells: Cells) -> Any:
    if cells.kind == REAL:
        reals = np.frombuffer(cells.numbers, np.float64)
        return _of_buffers(REAL, len(reals), np.isnan(reals), reals)
    numbers = np.frombuffer(cells.numbers, np.uint32)
    if cells.kind == TEXT:
        count = len(cells.offsets) // 4 - 1
        return _of_buffers(TEXT, count, numbers == NONE, cells.offsets, cells.text)
    values = numbers / FULL_SCORE if cells.kind == SCORE else numbers.astype(np.int64)
    return _of_buffers(cells.kind, len(values), numbers == NONE, values)


def copied_array(cells: Cells, source: str, target: str) -> Any:
    """The stored cells of a column of the type `source`, as an array of the type `target`."""
    if (source, target) == (UNTYPED, STRING):
        return own_array(cells)
    texts, kind = cells.texts(), arrow_type(target)
    missing = np.diff(texts.offsets) == 0
    if source in (CELLS, STRING) and has_marks(texts):
        texts = Strings(value_of(stored).text for stored in texts)
    if source == CELLS and pa.types.is_time(kind):  # Arrow parses no time without a date.
        texts = Strings(f"1970-01-01 {text}" for text in texts)
    array = _of_buffers(TEXT, len(texts), missing, bytes(texts.offsets), bytes(texts.data))
    if source != CELLS and pa.types.is_temporal(kind):
        return array.cast(pa.int64() if kind.bit_width == 64 else pa.int32()).view(kind)
    return (array.cast(pa.timestamp("us")) if pa.types.is_time(kind) else array).cast(kind)


def _of_buffers(kind: str, count: int, missing: Any, *data: Any) -> Any:
    present = pa.py_buffer(np.packbits(~missing, bitorder="little")) if missing.any() else None
    return pa.Array.from_buffers(OWN_TYPES[kind], count, [present, *map(pa.py_buffer, data)])
