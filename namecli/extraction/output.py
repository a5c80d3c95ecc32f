"""Lays occurrences out as the columns of `namecli extract`."""

from collections.abc import Iterable, Iterator

from namecli._native.core import Column
from namecli.arrays.pairs import FULL_SCORE
from namecli.extraction.extractor import Extractor, Searched
from namecli.tables.pieces import Piece
from namecli.tables.writer import Formatter, kept_headers

_HEADERS = ["document", "line", "start", "end", "text", "match_id", "match"]


class ExtractWriter:
    def __init__(self, extractor: Extractor, format: str, escape_formulas: bool) -> None:
        self._extractor = extractor
        self._rules = rules = extractor.rules
        first = [*_HEADERS, "score" if rules.by_name else "distance"]
        last = ["context"] * (rules.context is not None) + ["explanation"] * rules.explain
        kept = kept_headers([*first, *last], [], extractor.reference.picker.kept_headers)
        self._formatter = Formatter([*first, *kept, *last], format, escape_formulas)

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
                Column.scores(FULL_SCORE - found.distances)
                if self._rules.by_name
                else Column.integers(found.distances),
                *(Column.texts(column, rows) for column in listed.kept),
            ]
            if self._rules.context is not None:
                columns.append(Column.texts(found.contexts))
            if self._rules.explain:
                columns.append(Column.texts(self._extractor.explanations(found, rows)))
            yield Piece(self._formatter.rows(columns), counts)
