"""The `encode` job: each row of a table, followed by its name's codes under each key."""

from collections import Counter
from collections.abc import Iterator, Mapping

from namecli._native.core import Column
from namecli.keys.encoder import Encoder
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
        self._formatter = Formatter([*picker.header.names, *encoders], format, escape_formulas)

    def header(self) -> bytes:
        return self._formatter.header()

    def pieces(self, rows: Rows) -> Iterator[Piece]:
        names = self._picker.names_of(rows)
        columns = [*rows.columns, *(encoder.encode(names) for encoder in self._encoders)]
        data = self._formatter.rows([Column.texts(column) for column in columns])
        yield Piece(data, Counter(rows=len(rows)))
