"""The `encode` job: each row of a table, followed by its name's codes under each key."""

from collections import Counter
from collections.abc import Iterator, Mapping

from namecli._native.core import Column, blank_rows
from namecli.phonetics.keys.encoder import Encoder
from namecli.runtime.accounting import without_name
from namecli.tables.pieces import Piece
from namecli.tables.reader import Rows
from namecli.tables.records import Picker
from namecli.tables.writer import Formatter


class KeyWriter:
    """Keeps no state between batches, so any thread may encode any of them."""

    def __init__(
        self, picker: Picker, encoders: Mapping[str, Encoder], format: str, escape_formulas: bool
    ) -> None:
        self._picker = picker
        self._encoders = list(encoders.values())
        headers, types = [*picker.header.names, *encoders], dict(enumerate(picker.types()))
        self._formatter = Formatter(headers, format, escape_formulas, types)

    def header(self) -> bytes:
        return self._formatter.header()

    def pieces(self, rows: Rows) -> Iterator[Piece]:
        names = self._picker.names_of(rows)
        codes = [encoder.encode(names) for encoder in self._encoders]
        copied = rows.copied(self._formatter.is_typed)
        data = self._formatter.rows([Column.texts(column) for column in (*copied, *codes)])
        ids = None if self._picker.id is None else rows.columns[self._picker.id]
        counts = without_name(blank_rows(codes), ids, rows.first)
        yield Piece(data, Counter(rows=len(rows), **counts))
