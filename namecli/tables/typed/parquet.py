"""Writes Parquet as the rows come, a row group at a time."""

import io
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from namecli._native.core import NONE
from namecli.arrays.pairs import FULL_SCORE
from namecli.tables.output import Write
from namecli.tables.typed.packing import INTEGER, REAL, SCORE, TEXT, Cells

GROUP_ROWS = 1 << 17
_GROUP_BYTES = 64 << 20
_TYPES = {TEXT: pa.string(), INTEGER: pa.int64(), SCORE: pa.float64(), REAL: pa.float64()}

# An empty output needs the usual schema, or it could not be read together with other runs' files.
_KINDS_WITHOUT_ROWS = {
    **dict.fromkeys(["score", "name_score", "value"], SCORE),
    **dict.fromkeys(["distance", "line", "start", "end", "cluster_id"], INTEGER),
}


def _array(cells: Cells) -> Any:
    if cells.kind == REAL:
        reals = np.frombuffer(cells.numbers, np.float64)
        return _of_buffers(REAL, len(reals), np.isnan(reals), reals)
    numbers = np.frombuffer(cells.numbers, np.uint32)
    if cells.kind == TEXT:
        count = len(cells.offsets) // 4 - 1
        return _of_buffers(TEXT, count, numbers == NONE, cells.offsets, cells.text)
    values = numbers / FULL_SCORE if cells.kind == SCORE else numbers.astype(np.int64)
    return _of_buffers(cells.kind, len(values), numbers == NONE, values)


def _of_buffers(kind: str, count: int, missing: Any, *data: Any) -> Any:
    present = pa.py_buffer(np.packbits(~missing, bitorder="little")) if missing.any() else None
    return pa.Array.from_buffers(_TYPES[kind], count, [present, *map(pa.py_buffer, data)])


class ParquetSink:
    def __init__(self, write: Write) -> None:
        self.headers: list[str] = []
        self._write = write
        # pyarrow writes a footer even after an error. Buffering here keeps that footer out of the
        # output, so a failed run does not look complete.
        self._made = io.BytesIO()
        self._writer: Any = None
        self._held: list[Any] = []
        self._rows = self._bytes = 0

    def add(self, columns: list[Cells]) -> None:
        batch = pa.RecordBatch.from_arrays([*map(_array, columns)], names=self.headers)
        self._held.append(batch)
        self._rows += batch.num_rows
        self._bytes += batch.nbytes
        if self._rows >= GROUP_ROWS or self._bytes >= _GROUP_BYTES:
            self._write_group()

    def _write_group(self) -> None:
        group = pa.Table.from_batches(self._held).combine_chunks()
        self._held, self._rows, self._bytes = [], 0, 0
        self._writer = self._writer or pq.ParquetWriter(self._made, group.schema)
        self._writer.write_table(group)
        self._pass_on()

    def _pass_on(self) -> None:
        self._write(self._made.getvalue())
        self._made.seek(0)
        self._made.truncate()

    def finish(self) -> None:
        if self._rows or (self._held and not self._writer):
            self._write_group()
        elif not self._writer:
            types = [_TYPES[_KINDS_WITHOUT_ROWS.get(header, TEXT)] for header in self.headers]
            self._writer = pq.ParquetWriter(
                self._made, pa.schema(zip(self.headers, types, strict=True))
            )
        self._writer.close()
        self._pass_on()
