"""Writes a row for each variant of each name."""

from collections.abc import Iterator

from namecli._native.core import Column, Strings, blank_rows
from namecli.arrays.pairs import FULL_SCORE, uint32s
from namecli.name_variants.generator import VariantGenerator
from namecli.runtime.accounting import without_name
from namecli.tables.pieces import Piece
from namecli.tables.records import Picker, Records
from namecli.tables.writer import Formatter, kept_headers
from namecli.text.normalize import normalize_all

BATCH_ROWS = 128
_HEADERS = ["query_id", "query", "variant", "score"]


class VariantWriter:
    """Keeps no state between batches, so any thread may work on any of them."""

    def __init__(
        self, generator: VariantGenerator, picker: Picker, format: str, escape_formulas: bool
    ) -> None:
        self._generator = generator
        headers = [*_HEADERS, *kept_headers(_HEADERS, picker.kept_headers, ())]
        types = dict(enumerate(picker.kept_types(), len(_HEADERS)))
        self._formatter = Formatter(headers, format, escape_formulas, types)

    def header(self) -> bytes:
        return self._formatter.header()

    def pieces(self, records: Records) -> Iterator[Piece]:
        lists = self._generator.generate(records.names.tolist())
        rows = uint32s(row for row, ranked in enumerate(lists) for _ in ranked)
        found = [variant for ranked in lists for variant in ranked]
        columns = [
            Column.texts(records.ids, rows),
            Column.texts(records.names, rows),
            Column.texts(Strings(text for text, _ in found)),
            Column.scores(uint32s(round(score * FULL_SCORE) for _, score in found)),
            *(Column.texts(column, rows) for column in records.copied(self._formatter.is_typed)),
        ]
        nameless = blank_rows([normalize_all(records.names, "fold")])
        counts = without_name(nameless, records.ids, records.first)
        counts.update(rows=len(records), rows_matched=sum(map(bool, lists)), matches=len(found))
        yield Piece(self._formatter.rows(columns), counts)
