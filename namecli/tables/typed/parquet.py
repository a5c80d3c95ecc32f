"""Writes Parquet as the rows come, a row group at a time.

A file has one type for each column. While a later cell could still change a column's type, the rows
wait in a temporary file.
"""

import io
import marshal
from tempfile import SpooledTemporaryFile
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from namecli.tables.column_types import STRING
from namecli.tables.output import Write
from namecli.tables.typed.arrow_arrays import OWN_TYPES, arrow_type, copied_array, own_array
from namecli.tables.typed.inference import INFERRED, common_type
from namecli.tables.typed.packing import (
    INTEGER,
    SCORE,
    TEXT,
    Cells,
    OutputType,
    Schema,
    pack_rows,
    unpack_rows,
)

GROUP_ROWS = 1 << 17
_GROUP_BYTES = 64 << 20

# An empty output needs the usual schema, or it could not be read together with other runs' files.
_KINDS_WITHOUT_ROWS = {
    **dict.fromkeys(["score", "name_score", "value"], SCORE),
    **dict.fromkeys(["distance", "line", "start", "end", "cluster_id", "cluster_size"], INTEGER),
}


def _target(column: OutputType) -> str:
    return common_type(column.classes) if column.name in INFERRED else column.name


def _may_change(column: OutputType) -> bool:
    """Once its cells need a string, no further cell changes that."""
    return column.is_streamed and not (column.classes and _target(column) == STRING)


class ParquetSink:
    def __init__(self, write: Write, schema: Schema) -> None:
        self._schema = schema
        self._waiting: SpooledTemporaryFile[bytes] | None = None
        self._write = write
        # pyarrow writes a footer even after an error. Buffering here keeps that footer out of the
        # output, so a failed run does not look complete.
        self._made = io.BytesIO()
        self._writer: Any = None
        self._held: list[Any] = []
        self._rows = self._bytes = 0

    def add(self, columns: list[Cells]) -> None:
        self._schema.observe(columns)
        if any(map(_may_change, self._schema.columns)):
            self._waiting = self._waiting or SpooledTemporaryFile(_GROUP_BYTES)  # noqa: SIM115
            marshal.dump(pack_rows(columns), self._waiting)
        else:
            self._convert_waiting()
            self._convert(columns)

    def _convert_waiting(self) -> None:
        waiting, self._waiting = self._waiting, None
        if waiting:
            with waiting:
                end = waiting.tell()
                waiting.seek(0)
                while waiting.tell() < end:
                    self._convert(unpack_rows(marshal.load(waiting)))

    def _convert(self, columns: list[Cells]) -> None:
        arrays = [
            copied_array(cells, column.name, _target(column)) if column.name else own_array(cells)
            for column, cells in zip(self._schema.columns, columns, strict=True)
        ]
        batch = pa.RecordBatch.from_arrays(arrays, names=self._schema.headers)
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

    def _schema_without_rows(self) -> Any:
        return pa.schema(
            (header, arrow_type(_target(column)))
            if column.name
            else (header, OWN_TYPES[_KINDS_WITHOUT_ROWS.get(header, TEXT)])
            for header, column in zip(self._schema.headers, self._schema.columns, strict=True)
        )

    def finish(self) -> None:
        self._convert_waiting()
        if self._rows or (self._held and not self._writer):
            self._write_group()
        elif not self._writer:
            self._writer = pq.ParquetWriter(self._made, self._schema_without_rows())
        self._writer.close()
        self._pass_on()
