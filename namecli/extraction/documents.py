"""Reads documents: a whole file, each of its lines, or the cells of a table's column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from namecli._native.core import Grid, Strings
from namecli.errors import OptionError
from namecli.extraction import passages
from namecli.extraction.passages import Passages, batches, windows
from namecli.tables.decoding import utf8_chunks
from namecli.tables.layout import ReadOptions
from namecli.tables.reader import Table
from namecli.tables.streams import Source

_LINE_BREAK = re.compile(rb"[\r\n]")


@dataclass(frozen=True, kw_only=True)
class Documents:
    """How the text inputs hold their documents."""

    lines: bool = False
    text_column: str | None = None

    def __post_init__(self) -> None:
        if self.lines and self.text_column:
            raise OptionError("--lines reads plain text and --text-column a table: choose one")

    def read(
        self, paths: Sequence[str], options: ReadOptions, id_column: str | None, context: int
    ) -> Iterator[Passages]:
        for path in paths:
            # Any bytes can name a file, but the output is UTF-8.
            name = path.encode(errors="surrogateescape").decode(errors="replace")
            prefix = f"{name}:" if len(paths) > 1 else ""
            with Source(path) as source:
                if self.text_column:
                    table = Table(source, options, [self.text_column, id_column or "id"])
                    yield from _cells(table, self.text_column, id_column, prefix, context)
                    continue
                chunks = utf8_chunks(source, options.encoding)
                if self.lines:
                    yield from _lines(chunks, prefix, context)
                else:
                    yield from windows(name, map(bytes.decode, chunks), 1, context)


def _cells(
    table: Table, text_column: str, id_column: str | None, prefix: str, context: int
) -> Iterator[Passages]:
    if table.is_empty:
        return
    texts = table.header.position(text_column)
    ids = table.header.position(id_column) if id_column else table.header.find("id")
    for rows in table.batches([texts, ids or 0]):
        if ids is None:
            documents = Strings(f"{prefix}{rows.first + i + 1}" for i in range(len(rows)))
        else:
            documents = Strings(prefix + cell for cell in rows.columns[ids])
        yield from batches(documents, rows.columns[texts], [1] * len(rows), context)


def _lines(chunks: Iterator[bytes], prefix: str, context: int) -> Iterator[Passages]:
    held, line = b"", 1

    def rest_of_line() -> Iterator[str]:
        """Streams a long line, and leaves its line break and what follows in `held`."""
        nonlocal held
        start, held = held, b""
        for chunk in chain([start], chunks):
            if end := _LINE_BREAK.search(chunk):
                held = chunk[end.start() :]
                yield chunk[: end.start()].decode()
                return
            yield chunk.decode()

    for chunk in chain(chunks, [None]):
        data = held + (chunk or b"")
        grid = Grid(data, "", False, line, chunk is None)
        numbers = grid.lines()
        documents = Strings(f"{prefix}{number}" for number in numbers)
        yield from batches(documents, grid.column(0, 0), numbers, context)
        held, line = data[grid.consumed :], grid.next_line
        if len(held) > passages.BATCH_SIZE:
            yield from windows(f"{prefix}{line}", rest_of_line(), line, context)
