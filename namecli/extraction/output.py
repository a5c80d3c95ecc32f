"""Lays occurrences out as the columns of `namecli extract`."""

from collections.abc import Iterable, Iterator

from namecli._native.core import Column
from namecli.extraction.extractor import Extractor, Searched
from namecli.tables.pieces import Piece
from namecli.tables.writer import Formatter, kept_headers

_HEADERS = ["document", "line", "start", "end", "text", "match_id", "match", "distance"]


class ExtractWriter:
    def __init__(self, extractor: Extractor, format: str, escape_formulas: bool) -> None:
        self._extractor = extractor
        self._context = [] if extractor.rules.context is None else ["context"]
        kept = kept_headers(
            [*_HEADERS, *self._context], [], extractor.reference.picker.kept_headers
        )
        self._formatter = Formatter([*_HEADERS, *kept, *self._context], format, escape_formulas)

    def header(self) -> bytes:
        return self._formatter.header()

    def pieces(self, searches: Iterable[Searched]) -> Iterator[Piece]:
        listed = self._extractor.reference.entries
        for found, rows, counts in self._extractor.select(searches):
            columns = [
                Column.texts(found.documents),
                *map(Column.integers, (found.lines, found.starts, found.ends)),
                Column.texts(found.texts),
                Column.texts(listed.ids, rows),
                Column.texts(listed.names, rows),
                Column.integers(found.distances),
                *(Column.texts(column, rows) for column in listed.kept),
                *(Column.texts(found.contexts) for _ in self._context),
            ]
            yield Piece(self._formatter.rows(columns), counts)
