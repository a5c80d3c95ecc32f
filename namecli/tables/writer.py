"""Formats columns as CSV, TSV or JSON Lines, always in UTF-8 with LF line endings.

For a workbook or Parquet, the columns are only packed, and `typed/` makes the file of them.
"""

from collections.abc import Mapping, Sequence

from namecli._native import core
from namecli._native.core import Column, Strings
from namecli.runtime.errors import OptionError
from namecli.tables.column_types import ColumnType
from namecli.tables.streams import FilePath, format_suffix
from namecli.tables.typed import packing
from namecli.tables.typed.review import ReviewLayout

TYPED_FORMATS = ("xlsx", "parquet")
_BY_SUFFIX = {
    **{f".{name}": name for name in ("tsv", "jsonl", "trec", *TYPED_FORMATS)},
    ".tab": "tsv",
    ".ndjson": "jsonl",
    ".pq": "parquet",
}
_DELIMITERS = {"csv": ",", "tsv": "\t"}


def format_for(path: FilePath | None) -> str:
    suffix = format_suffix(path or "")
    if suffix in (".xls", ".xlsm", ".xlsb", ".ods", ".json"):
        raise OptionError(
            f"namecli writes no {suffix}: name a .csv, .tsv, .jsonl, .xlsx or .parquet, or give"
            " --format"
        )
    return _BY_SUFFIX.get(suffix, "csv")


def unique_headers(names: Sequence[str]) -> list[str]:
    """Number the repeats (`score`, `score_2`), since JSON and most readers keep only one."""
    unique: dict[str, None] = {}
    numbers: dict[str, int] = {}
    for name in names:
        candidate = name
        while candidate in unique:
            numbers[name] = numbers.get(name, 1) + 1
            candidate = f"{name}_{numbers[name]}"
        unique[candidate] = None
    return list(unique)


def kept_headers(fixed: Sequence[str], query: Sequence[str], match: Sequence[str]) -> list[str]:
    """The headers of kept columns. One that would clash is prefixed by `query_` or `match_`."""
    return [
        *(f"query_{name}" if name in (*fixed, *match) else name for name in query),
        *(f"match_{name}" if name in (*fixed, *query) else name for name in match),
    ]


def _output_type(copied: ColumnType | None) -> packing.OutputType:
    if copied is None:
        return packing.OutputType()
    from namecli.tables.typed.inference import INFERRED, classes_of

    if copied.name not in INFERRED or copied.cells is None:
        return packing.OutputType(copied.name, is_streamed=copied.name in INFERRED)
    return packing.OutputType(copied.name, classes_of(copied.name, copied.cells))


def _packed(column: Column, output_type: packing.OutputType) -> packing.Cells:
    cells = packing.cells_of(column)
    if not output_type.is_streamed or column.strings is None:
        return cells
    from namecli.tables.typed.inference import classes_of

    # The rows that are not written count too, so that the type does not depend on what matched.
    return cells._replace(classes=tuple(classes_of(output_type.name, column.strings)))


class Formatter:
    """Keeps no state between calls, so any thread may format any batch.

    `types` has the types of the copied columns, by their positions in the output. The cells of
    those columns must come from `Rows.copied(formatter.is_typed)`.
    """

    def __init__(
        self,
        headers: Sequence[str],
        format: str,
        escape_formulas: bool = True,
        types: Mapping[int, ColumnType | None] | None = None,
        review: ReviewLayout | None = None,
    ) -> None:
        self._headers = unique_headers(headers)
        self._escape_formulas = escape_formulas
        if format not in (*_DELIMITERS, "jsonl", *TYPED_FORMATS):
            raise OptionError(
                f"only the pairs of `match` can be written as {format}: choose a --format"
            )
        self.is_typed = format in TYPED_FORMATS
        if review:
            review.check(self._headers)
        copied = types if types and self.is_typed else {}
        columns = [_output_type(copied.get(i)) for i in range(len(headers))]
        self._schema = packing.Schema(self._headers, columns, review)
        self._delimiter = _DELIMITERS.get(format, "")
        if self._delimiter:
            self._between = ["", *[self._delimiter] * (len(headers) - 1), "\n"]
        else:
            import json

            keys = [json.dumps(header, ensure_ascii=False) + ":" for header in self._headers]
            self._between = ["{" + keys[0], *("," + key for key in keys[1:]), "}\n"]

    def header(self) -> bytes:
        if self.is_typed:
            return packing.pack_header(self._schema)
        if not self._delimiter:
            return b""
        return bytes(self.rows([Column.texts(Strings([header])) for header in self._headers]))

    def rows(self, columns: Sequence[Column]) -> memoryview:
        if self.is_typed:
            return packing.pack_rows([*map(_packed, columns, self._schema.columns)])
        return core.join_rows(
            columns, len(columns[0]), self._between, self._delimiter, self._escape_formulas
        )
