"""Reads Parquet a row group at a time, and of each only the wanted columns."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import uint32s
from namecli.runtime.errors import DataError
from namecli.runtime.parallel import read_ahead
from namecli.tables.formats.arrow_cells import NotText, stored_of, texts_of, type_name
from namecli.tables.formats.base import CELLS_AT_ONCE, Batch, Format
from namecli.tables.streams import Source

_ROWS_AT_ONCE = 1 << 15
_BUFFER_BYTES = 1 << 20


class Parquet(Format):
    def __init__(self, source: Source) -> None:
        self._label = source.label
        file = source.seekable()
        with self._reading():
            self._file = pq.ParquetFile(file, buffer_size=_BUFFER_BYTES, pre_buffer=False)
            names: list[str] = self._file.schema_arrow.names
            self._leaves = _leaves_by_column(self._file.schema_arrow)
            self.types = [*map(type_name, self._file.schema_arrow.types)]
        self.columns = [name.strip() for name in names]

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except MemoryError:
            raise
        except (pa.ArrowException, OSError, UnicodeError) as error:
            cause = str(error).partition("\n")[0][:200]
            raise DataError(
                f"{self._label}: the Parquet file is cut short or damaged ({cause})"
            ) from error

    def stored_bytes(self, wanted: Sequence[int]) -> int | None:
        # Use only the sizes of whole row groups: pyarrow aborts the process if a column's metadata
        # is damaged.
        if len(wanted) < len(self.columns):
            return None
        with self._reading():
            groups = map(self._file.metadata.row_group, range(self._file.num_row_groups))
            return sum(group.total_byte_size for group in groups)

    def _leaves_of(self, positions: Sequence[int]) -> list[int]:
        return [leaf for position in positions for leaf in self._leaves[position]]

    def batches(self, needed: Sequence[int], wanted: Sequence[int]) -> Iterator[Batch]:
        return read_ahead(self._batches(wanted))

    def _batches(self, wanted: Sequence[int]) -> Iterator[Batch]:
        others = [i for i in range(len(self.columns)) if i not in wanted]
        line = 1
        for group in range(self._file.num_row_groups):
            first_line = line
            blank_elsewhere = cache(partial(self._blank_lines, group, first_line, others))
            for columns, stored in self._read(group, first_line, wanted):
                lines = range(line, line + len(columns[0]))
                line = lines.stop
                blank = {lines[row] for row in core.blank_rows(columns)}
                if blank and others:
                    blank &= blank_elsewhere()
                yield _without(blank, Batch(columns, lines, stored))
        if line - 1 != self._file.metadata.num_rows:
            raise self._miscounted(line - 1, self._file.metadata.num_rows)

    def _blank_lines(self, group: int, first_line: int, positions: Sequence[int]) -> set[int]:
        """The rows that are empty in all these columns.

        Usually the first column rules out every row.
        """
        blank: set[int] | None = None
        for position in positions:
            found, line = set[int](), first_line
            for array in (batch.column(0) for batch in self._arrays(group, [position])):
                try:
                    found.update(line + row for row in core.blank_rows([texts_of(array)]))
                except NotText:
                    found.update(line + row for row, cell in enumerate(array) if not cell.is_valid)
                line += len(array)
            if not (blank := found if blank is None else blank & found):
                break
        return blank or set()

    def _arrays(self, group: int, positions: Sequence[int]) -> Iterator[Any]:
        """Arrow's batches, chosen by position, since a column's name may repeat or hold a dot."""
        size = max(1, min(_ROWS_AT_ONCE, CELLS_AT_ONCE // len(positions)))
        count = 0
        with self._reading():
            leaves = self._leaves_of(positions)
            for batch in self._file.reader.iter_batches(size, [group], leaves, use_threads=False):
                batch.validate()
                count += batch.num_rows
                yield batch
            if count != (stated := self._file.metadata.row_group(group).num_rows):
                raise self._miscounted(count, stated)

    def _read(
        self, group: int, line: int, positions: Sequence[int]
    ) -> Iterator[tuple[list[Strings], list[Strings]]]:
        """Each batch's texts and stored cells."""
        for batch in self._arrays(group, positions):
            columns = []
            for position, array in zip(positions, batch.columns, strict=True):
                try:
                    columns.append(texts_of(array))
                except NotText as error:
                    raise DataError(
                        f"{self._label}, line {line + error.row}: the column"
                        f" {self.columns[position][:40]!r} cannot be read as text ({error})"
                    ) from error
            line += batch.num_rows
            yield columns, [*map(stored_of, batch.columns, columns)]

    def _miscounted(self, found: int, stated: int) -> DataError:
        return DataError(
            f"{self._label}: the Parquet file is damaged ({found:,} rows, where it says {stated:,})"
        )


def _leaves_by_column(schema: Any) -> list[range]:
    """Parquet stores a nested column as one column for each of its plain fields."""

    def count(kind: Any) -> int:
        kind = getattr(kind, "storage_type", kind)
        return sum(count(kind.field(i).type) for i in range(kind.num_fields)) or 1

    leaves, start = [], 0
    for field in schema:
        leaves.append(range(start, start := start + count(field.type)))
    return leaves


def _without(lines: set[int], batch: Batch) -> Batch:
    if not lines:
        return batch
    kept = uint32s(row for row, line in enumerate(batch.lines) if line not in lines)
    columns = [column.take(kept) for column in batch.columns]
    stored = [
        taken if cells is texts else cells.take(kept)
        for taken, texts, cells in zip(columns, batch.columns, batch.stored, strict=True)
    ]
    return Batch(columns, [batch.lines[i] for i in kept], stored)
