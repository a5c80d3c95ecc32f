"""Works out a table's delimiter and header from its first rows.

Only those rows are looked at, so the tolerance costs a large file nothing. Whenever a line is taken
for something other than data on weak evidence, a notice says so.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from namecli._native.core import Grid
from namecli.errors import DataError, OptionError, at_line
from namecli.notices import notify
from namecli.tables.decoding import check_encoding
from namecli.tables.headers import is_header, is_name_header

INPUT_FORMATS = ("csv", "tsv", "lines", "jsonl")
_DELIMITERS = ("\t", ",", ";", "|")
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": " "}
MAX_COLUMNS = 10_000
_SAMPLE_ROWS = 100
_MAX_TITLE_ROWS = 12
_NUMBER = re.compile(r"\s*[-+]?\d[\d.,/-]*\s*")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    delimiter: str | None = None
    encoding: str | None = None
    no_header: bool = False
    input_format: str | None = None
    shared: bool = False
    """The options are for two tables, and may be meant only for the other one."""

    def __post_init__(self) -> None:
        if self.encoding is not None:
            check_encoding(self.encoding)
        if self.input_format not in (None, *INPUT_FORMATS):
            raise OptionError(f"--input-format is one of {', '.join(INPUT_FORMATS)}")
        if self.delimiter is not None:
            delimiter = _DELIMITER_NAMES.get(self.delimiter.lower(), self.delimiter)
            if len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\r\n':
                raise OptionError(f"-d takes one ASCII character or 'tab', not {delimiter!r}")
            object.__setattr__(self, "delimiter", delimiter)


@dataclass(frozen=True)
class Layout:
    delimiter: str
    """Empty for a table of one column. A space after it means that spaces pad the cells."""
    quoting: bool
    columns: list[str]
    rows_before_data: int


def check_width(columns: int, label: str) -> None:
    if columns > MAX_COLUMNS:
        raise DataError(f"{label}: over {MAX_COLUMNS:,} columns; is -d right?")


class _Reading:
    """The first rows as one delimiter splits them."""

    def __init__(
        self, sample: bytes, final: bool, line: int, delimiter: str, quoting: bool
    ) -> None:
        grid = Grid(sample, delimiter, quoting, line, final, _SAMPLE_ROWS)
        self.delimiter = delimiter
        self.rows = [grid.row(i, MAX_COLUMNS + 1) for i in range(len(grid))]
        self.lines = grid.lines().tolist()

    def filled(self, row: int) -> int:
        return sum(1 for cell in self.rows[row] if cell.strip())

    def evident_header(self, expected: Sequence[str]) -> tuple[int, bool, int] | None:
        """The best row with known headers, as a key that sorts better readings last."""
        best = None
        for i, row in enumerate(self.rows[:_MAX_TITLE_ROWS]):
            evidence = sum(is_header(cell, expected) for cell in row[:200])
            above = max(map(self.filled, range(i)), default=0)
            if not evidence:
                continue
            below_title = above < self.filled(i) or (above == 1 and self._follows_title(i))
            # A title with a comma in it is as wide as a small table, but the header is all labels.
            is_plain = evidence == self.filled(i) > 1 and any(map(is_name_header, row))
            if below_title or (is_plain and best is None):
                best = max(best or (0, False, 0), (evidence, len(row) > 1, -i))
        return best

    def _follows_title(self, row: int) -> bool:
        """Whether the lines above a one-column header are no names, though just as wide."""
        return (
            (row == 1 and is_name_header(self.rows[1][0]) and "name" in self.rows[1][0].lower())
            or (self.lines[row] > self.lines[row - 1] + 1 and is_name_header(self.rows[row][0]))
            or (
                is_name_header(self.rows[row][0])
                and all(re.search(r"[#:]|\d\d", cells[0]) for cells in self.rows[:row])
            )
        )

    def splits_evenly(self, start: int) -> bool:
        """Whether most rows from `start` have as many cells as that row, which has several."""
        widths = [len(row) for row in self.rows[start:]]
        return bool(widths) and widths[0] > 1 and 2 * widths.count(widths[0]) > len(widths)

    def is_punctuation(self) -> bool:
        """Whether the delimiter is always followed by a space, as the comma in `Lee, Ann` is."""
        later_cells = [cell for row in self.rows for cell in row[1:]]
        return self.delimiter in ",;" and all(cell.startswith(" ") for cell in later_cells)


def _without_known_header(readings: list[_Reading], label: str) -> tuple[_Reading | None, int]:
    """The reading that makes a regular table and its first row, or None for a bare list."""
    regular = [reading for reading in readings if reading.splits_evenly(0)]
    if len(regular) > 1 and regular[0].delimiter != "\t":
        regular = [reading for reading in regular if not reading.is_punctuation()] or regular
        if len(regular) > 1:
            choices = " or ".join(repr(reading.delimiter) for reading in regular)
            cause = f"the delimiter could be {choices}: name it with -d"
            raise at_line(label, regular[0].lines[0], cause)
    if regular:
        return regular[0], 0
    for reading in readings:
        if reading.is_punctuation():
            continue
        first = next((i for i in range(len(reading.rows)) if reading.filled(i) > 1), None)
        if first == 0:
            return reading, 0
        last_possible = min(_MAX_TITLE_ROWS, len(reading.rows) - 2)
        if first and first <= last_possible and reading.splits_evenly(first):
            return reading, first
    return None, 0


def _delimiters(options: ReadOptions, declared: str | None) -> Sequence[str]:
    if options.input_format == "lines":
        return ()
    if chosen := options.delimiter or declared:
        return (chosen,)
    if options.input_format == "tsv":
        return ("\t",)
    if options.input_format == "csv":
        return (",", ";")
    return _DELIMITERS


def _evident_delimiter(sample: bytes, final: bool, options: ReadOptions) -> str | None:
    """The delimiter of a first row that can only be the header of a list of names."""
    for delimiter in filter(None, (options.delimiter, *_DELIMITERS)):
        grid = Grid(sample, delimiter, True, 1, final, 1)
        if len(cells := grid.row(0, 200) if len(grid) else []) > 1:
            labels = [cell for cell in cells if is_header(cell)]
            evident = any(map(is_name_header, labels)) and (
                len(labels) > 1 or not options.no_header
            )
            if evident or delimiter == options.delimiter:
                return delimiter if evident else None
    return None


def detect(
    sample: bytes, final: bool, label: str, options: ReadOptions, expected: Sequence[str]
) -> Layout:
    """The layout of the table that starts with `sample`. `expected` lists likely headers."""
    stated = options.delimiter or options.no_header or options.input_format
    if options.shared and stated and (evident := _evident_delimiter(sample, final, options)):
        options = ReadOptions(delimiter=evident)
    quoting = options.input_format != "lines"
    declared = re.match(rb'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n?|\n)', sample, re.IGNORECASE)
    delimiters = _delimiters(options, declared[1].decode() if declared else None)
    skipped = int(declared is not None and quoting)
    body = sample[declared.end() :] if declared and skipped else sample
    readings = [_Reading(body, final, 1 + skipped, d, quoting) for d in delimiters]
    single = _Reading(body, final, 1 + skipped, "", quoting)

    ranked = [
        (rank, -order, reading)
        for order, reading in enumerate([*readings, single])
        if not options.no_header and (rank := reading.evident_header(expected))
    ]
    if options.input_format == "lines":
        first = single.rows[0][0].strip() if single.rows else ""
        has_header = not options.no_header and is_header(first, expected)
        return Layout("", False, [first if has_header else "name"], int(has_header))
    if ranked:
        rank, _, reading = max(ranked, key=lambda entry: entry[:2])
        start, has_header = -rank[2], True
    else:
        regular, start = _without_known_header(readings, label)
        if regular is None and options.delimiter and readings[0].rows:
            regular = readings[0]
        reading = regular or single
        has_header = not options.no_header and bool(reading.rows) and len(reading.rows[start]) > 1
        if options.no_header:
            start = 0
        if has_header:
            _doubt_header(reading.rows[start], label, reading.lines[start])
    if not reading.rows:
        return Layout(delimiters[0] if len(delimiters) == 1 else "", quoting, [], skipped)
    if start:
        notify(f"{label}: the header is on line {reading.lines[start]}; what is above is skipped")

    check_width(len(reading.rows[start]), label)
    columns = _column_names(reading.rows[start:], has_header)
    delimiter = reading.delimiter if len(reading.rows[start]) > 1 or not has_header else ""
    if has_header and delimiter and all(cell.startswith(" ") for cell in reading.rows[start][1:]):
        delimiter += " "
    return Layout(delimiter, quoting, columns, skipped + start + has_header)


def _doubt_header(row: list[str], label: str, line: int) -> None:
    shown = ", ".join(repr(cell[:30]) for cell in row[:4])
    if _NUMBER.fullmatch(row[0]) or _NUMBER.fullmatch(row[1]):
        raise at_line(label, line, f"{shown} looks like data, not like a header: try --no-header")
    notify(f"{label}, line {line}: {shown} is read as the header; if it is data, use --no-header")


def _column_names(rows: list[list[str]], has_header: bool) -> list[str]:
    """The headers, less the empty columns that spreadsheets leave at the right."""
    width = len(rows[0]) if has_header else max(map(len, rows))
    while width > 1 and not any(row[width - 1].strip() for row in rows if len(row) >= width):
        width -= 1
    if has_header:
        return [cell.strip() for cell in rows[0][:width]]
    return ["name"] if width == 1 else [f"column{i}" for i in range(1, width + 1)]
