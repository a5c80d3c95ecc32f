"""Turns a run's packed header and rows into the bytes of a file."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from namecli.runtime.errors import OptionError
from namecli.tables.arrow import require_pyarrow
from namecli.tables.output import Write
from namecli.tables.typed.packing import Cells, unpack_header, unpack_rows


class Sink(Protocol):
    headers: list[str]

    def add(self, columns: list[Cells]) -> None: ...
    def finish(self) -> None: ...


def _sink(format: str, write: Write, label: str) -> Sink:
    if format == "xlsx":
        from namecli.tables.typed.xlsx import XlsxSink

        return XlsxSink(write, label)
    require_pyarrow(f"{label} is to be Parquet", OptionError)
    from namecli.tables.typed.parquet import ParquetSink

    return ParquetSink(write)


@contextmanager
def typed_output(format: str, write: Write, label: str) -> Iterator[Write]:
    """A function that takes each result of a `Formatter`. An error leaves out the footer."""
    sink = _sink(format, write, label)

    def take(data: bytes | memoryview) -> None:
        if data and sink.headers:
            sink.add(unpack_rows(data))
        elif data:
            sink.headers = unpack_header(data)

    yield take
    sink.finish()
