"""Turns a run's packed header and rows into the bytes of a file."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Protocol

from namecli.runtime.errors import OptionError
from namecli.tables.arrow import require_pyarrow
from namecli.tables.output import Write
from namecli.tables.typed.packing import Cells, Schema, unpack_header, unpack_rows


class Sink(Protocol):
    def add(self, columns: list[Cells]) -> None: ...
    def finish(self) -> None: ...


def _sink_maker(format: str, write: Write, label: str) -> Callable[[Schema], Sink]:
    if format == "xlsx":
        from namecli.tables.typed.xlsx import XlsxSink

        return partial(XlsxSink, write, label)
    require_pyarrow(f"{label} is to be Parquet", OptionError)
    from namecli.tables.typed.parquet import ParquetSink

    return partial(ParquetSink, write)


@contextmanager
def typed_output(format: str, write: Write, label: str) -> Iterator[Write]:
    """A function that takes each result of a `Formatter`. An error leaves out the footer."""
    make_sink = _sink_maker(format, write, label)
    sink: Sink | None = None

    def take(data: bytes | memoryview) -> None:
        nonlocal sink
        if data and sink:
            sink.add(unpack_rows(data))
        elif data:
            sink = make_sink(unpack_header(data))

    yield take
    if sink:
        sink.finish()
