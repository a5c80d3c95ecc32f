"""Reads the input: a document is a whole file, one of its lines, or a cell of a table's column."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from namecli._native.core import Grid, Strings
from namecli.extraction import passages
from namecli.extraction.passages import Passages, batches, windows
from namecli.runtime.errors import OptionError
from namecli.runtime.notices import notify
from namecli.tables.decoding import kind_if_no_text, utf8_chunks
from namecli.tables.layout import ReadOptions
from namecli.tables.reader import Table, is_binary_table
from namecli.tables.streams import STDIN, Source

_LINE_BREAK = re.compile(rb"[\r\n]")
# Workbooks begin with the same bytes as Word files and zip archives, so in a folder the suffix
# decides whether a file is a table.
_TABLE_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".pq")


class PathInFolder(str):
    """A file that was found by walking a folder.

    It is skipped with a notice if it holds no text. A file that the user named raises an error.
    """


def text_files(paths: Sequence[str]) -> list[str]:
    """The paths to search, with each folder replaced by the files under it."""
    files = []
    for path in paths:
        if path == STDIN or not Path(path).is_dir():
            files.append(path)
        elif found := [*map(PathInFolder, _walk(path, frozenset()))]:
            files += found
        else:
            notify(f"{path}: there are no files in this folder")
    return files


def _walk(folder: str, above: frozenset[Path]) -> Iterator[str]:
    """The files under a folder, sorted by the bytes of their names so that no locale matters.

    `above` holds the enclosing folders, to detect a loop of symbolic links.
    """
    if (real := Path(folder).resolve()) in above:
        notify(f"{folder}: skipped, since it is a link to a folder that it lies in")
        return
    with os.scandir(folder) as scan:
        entries = sorted(scan, key=lambda entry: os.fsencode(entry.name))
    for entry in entries:
        if Path(entry).is_dir():
            yield from _walk(entry.path, above | {real})
        elif Path(entry).is_file():
            yield entry.path
        else:
            notify(f"{entry.path}: skipped, since it is a broken link, a pipe or a device")


@dataclass(frozen=True, kw_only=True)
class Documents:
    """How the input is divided into documents. By default each file is one."""

    lines: bool = False
    text_column: str | None = None

    def __post_init__(self) -> None:
        if self.lines and self.text_column:
            raise OptionError("--lines reads plain text and --text-column a table: choose one")

    def read(
        self, paths: Sequence[str], options: ReadOptions, id_column: str | None, margin: int
    ) -> Iterator[Passages]:
        if not (self.lines or self.text_column):
            for path in paths:
                _check_size(path, options)
        for path in paths:
            # A file name may hold any bytes, but the output must be UTF-8.
            name = path.encode(errors="surrogateescape").decode(errors="replace")
            prefix = f"{name}:" if len(paths) > 1 or isinstance(path, PathInFolder) else ""
            with Source(path) as source:
                if isinstance(path, PathInFolder) and (kind := self._unreadable(source, options)):
                    notify(f"{name}: skipped, since it is {kind}")
                elif self.text_column:
                    table = Table(source, options, [self.text_column, id_column or "id"])
                    yield from _cells(table, self.text_column, id_column, prefix, margin)
                elif self.lines:
                    yield from _lines(utf8_chunks(source, options.encoding), prefix, margin)
                else:
                    chunks = utf8_chunks(source, options.encoding)
                    yield from windows(name, map(bytes.decode, chunks), 1, margin)

    def _unreadable(self, source: Source, options: ReadOptions) -> str | None:
        """The file's detected format if it cannot be searched, or else None."""
        is_table = is_binary_table(source) and source.suffix in _TABLE_SUFFIXES
        kind = kind_if_no_text(source.head, options.encoding)
        return kind.name if kind and not (self.text_column and is_table) else None


def _check_size(path: str, options: ReadOptions) -> None:
    """Rejects an oversized document at once, and not after `windows` has read gigabytes of it."""
    file = Path(path)
    if path != STDIN and file.is_file() and file.stat().st_size > passages.MAX_DOCUMENT:
        with Source(path) as source:
            if source.is_plain_file and not kind_if_no_text(source.head, options.encoding):
                raise passages.too_long(path, "bytes")


def _cells(
    table: Table, text_column: str, id_column: str | None, prefix: str, margin: int
) -> Iterator[Passages]:
    if table.is_empty:
        return
    texts = table.header.position(text_column)
    ids = table.header.position(id_column) if id_column else table.header.find("id")
    for rows in table.batches([texts] if ids is None else [texts, ids], ()):
        if ids is None:
            documents = Strings(f"{prefix}{rows.first + i + 1}" for i in range(len(rows)))
        else:
            documents = Strings(prefix + cell for cell in rows.columns[ids])
        yield from batches(documents, rows.columns[texts], [1] * len(rows), margin)


def _lines(chunks: Iterator[bytes], prefix: str, margin: int) -> Iterator[Passages]:
    pending, line = b"", 1

    def rest_of_line() -> Iterator[str]:
        """Streams a long line, and leaves its line break and what follows in `pending`."""
        nonlocal pending
        start, pending = pending, b""
        for chunk in chain([start], chunks):
            if end := _LINE_BREAK.search(chunk):
                pending = chunk[end.start() :]
                yield chunk[: end.start()].decode()
                return
            yield chunk.decode()

    for chunk in chain(chunks, [None]):
        data = pending + (chunk or b"")
        grid = Grid(data, "", False, line, chunk is None)
        numbers = grid.lines()
        documents = Strings(f"{prefix}{number}" for number in numbers)
        yield from batches(documents, grid.column(0, 0), numbers, margin)
        pending, line = data[grid.consumed :], grid.next_line
        if len(pending) > passages.BATCH_SIZE:
            yield from windows(f"{prefix}{line}", rest_of_line(), line, margin)
