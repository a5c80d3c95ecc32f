"""Formats mentions as the rows of `namecli extract`."""

from namecli._native.core import Column
from namecli.arrays.pairs import FULL_SCORE
from namecli.extraction.extractor import OutputRows
from namecli.extraction.options import ExtractOptions
from namecli.store.reference import Reference
from namecli.tables.pieces import Piece
from namecli.tables.writer import Formatter, kept_headers

_HEADERS = ["document", "line", "start", "end", "text", "match_id", "match"]


class ExtractWriter:
    def __init__(
        self, reference: Reference, options: ExtractOptions, format: str, escape_formulas: bool
    ) -> None:
        self._reference = reference
        self._options = options
        first = [*_HEADERS, "score" if options.by_name else "distance"]
        last = ["context"] * (options.context is not None) + ["explanation"] * options.explain
        kept = kept_headers([*first, *last], [], reference.picker.kept_headers)
        types = dict(enumerate(reference.picker.kept_types(reference.rows), len(first)))
        self._formatter = Formatter([*first, *kept, *last], format, escape_formulas, types)

    def header(self) -> bytes:
        return self._formatter.header()

    def piece(self, output: OutputRows) -> Piece:
        mentions, rows, explanations, counts = output
        listed = self._reference.entries
        columns = [
            Column.texts(mentions.documents),
            *map(Column.integers, (mentions.lines, mentions.starts, mentions.ends)),
            Column.texts(mentions.texts),
            Column.texts(listed.ids, rows),
            Column.texts(listed.names, rows),
            Column.scores(FULL_SCORE - mentions.distances)
            if self._options.by_name
            else Column.integers(mentions.distances),
            *(Column.texts(column, rows) for column in listed.copied(self._formatter.is_typed)),
        ]
        if self._options.context is not None:
            columns.append(Column.texts(mentions.contexts))
        if explanations is not None:
            columns.append(Column.texts(explanations))
        return Piece(self._formatter.rows(columns), counts)
