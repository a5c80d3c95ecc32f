"""Reads JSON Lines as a table, whose columns are the keys of the first object."""

import json
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from namecli._native.core import Strings, count_lines
from namecli.runtime.errors import DataError, at_line
from namecli.runtime.notices import notify
from namecli.tables.column_types import (
    BOOLEAN,
    CELLS,
    EMPTY_TEXT,
    Number,
    Value,
    shown,
    stored_cells,
)
from namecli.tables.formats.base import CELLS_AT_ONCE, FIRST_ROWS, Batch, Format
from namecli.tables.formats.text import Text
from namecli.tables.names.labels import NAME_ROLES, label_of
from namecli.tables.names.samples import spread
from namecli.tables.published import CONVERT_FIRST

_KEYS_NAMED = 10


class _Object(dict[str, Any]):
    """A JSON object that records its duplicate keys, of which a dict keeps only the last value."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.repeated = [k for k, v in pairs if self[k] != v] if len(self) < len(pairs) else []


_decode = json.JSONDecoder(
    object_pairs_hook=_Object, parse_int=Number, parse_float=Number, parse_constant=Number
).decode


def _parse(line: str) -> _Object | None:
    try:
        value = _decode(line)
    except (ValueError, RecursionError):
        return None
    return value if isinstance(value, _Object) else None


def _as_json(value: Any) -> str:
    if isinstance(value, Number):
        return value
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_as_json(k)}: {_as_json(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_as_json, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def _cell(value: Any) -> str:
    if type(value) is str:
        return value or EMPTY_TEXT
    if value is None:
        return ""
    text = _as_json(value)
    return shown(text, Value(BOOLEAN, text)) if isinstance(value, bool) else text


class JsonLines(Format):
    def __init__(self, text: Text, start: int) -> None:
        """The `start` bytes before the first object are comments."""
        self._text, self._label = text, text.label
        self._start = start
        self._notes_new_keys = False
        self._new_keys: set[str] = set()
        first_line = next(iter(text.sample[start:].lstrip().splitlines()), b"").decode()
        first = _parse(first_line)
        self._first_line = 1 + count_lines(text.sample[:start])
        if start:
            place = f"line {self._first_line}"
            notify(f"{self._label}: the objects start on {place}; what is above is skipped")
        if first_line and first is None:
            cause = "JSON or markup, not a table: convert it to CSV or JSON Lines"
            if first_line.startswith("<"):
                cause += f", or {CONVERT_FIRST}"
            raise at_line(self._label, self._first_line, cause)
        if first_line and not first:
            raise at_line(
                self._label,
                self._first_line,
                "the first object has no keys, so there are no columns",
            )
        self.columns = list(first or ())
        self.types = [CELLS] * len(self.columns)
        self._keys = frozenset(self.columns)
        self._checked(self._first_line, self.columns)

    @cached_property
    def _first_objects(self) -> list[_Object]:
        lines = self._text.sample[self._start :].split(b"\n", FIRST_ROWS)[:FIRST_ROWS]
        return [
            *filter(None, map(_parse, map(bytes.decode, (lines[i] for i in spread(len(lines))))))
        ]

    def first_cells(self, position: int) -> list[str]:
        try:
            cells = [_cell(record.get(self.columns[position])) for record in self._first_objects]
            return self._checked(self._first_line, cells)
        except (RecursionError, DataError):
            return []

    def batches(self, needed: Sequence[int], wanted: Sequence[int]) -> Iterator[Batch]:
        required, keys = ([self.columns[i] for i in each] for each in (needed, wanted))
        self._notes_new_keys = len(wanted) == len(self.columns) > len(needed)
        for grid in self._text.grids("", False, CELLS_AT_ONCE // max(1, len(self.columns))):
            start = bisect_left(grid.lines(), self._first_line)
            lines = grid.lines()[start:]
            numbered = zip(lines, grid.column(0, start), strict=True)
            rows = [self._row(line, text, required, keys) for line, text in numbered]
            columns = [[row[i] for row in rows] for i in range(len(keys))]
            texts = [*map(Strings, columns)]
            yield Batch(texts, lines, [*map(stored_cells, columns, texts)])

    def _row(self, line: int, text: str, required: list[str], keys: list[str]) -> list[str]:
        record = _parse(text)
        if record is None:
            raise at_line(self._label, line, "not a JSON object")
        if record.keys() != self._keys:
            self._check_keys(line, record, required)
        if repeated := [key for key in record.repeated if key in keys]:
            raise at_line(self._label, line, f"the key {repeated[0][:40]!r} has two values")
        try:
            return self._checked(line, [_cell(record.get(key)) for key in keys])
        except RecursionError:
            raise at_line(self._label, line, "a value is nested too deeply") from None

    def _checked(self, line: int, cells: list[str]) -> list[str]:
        try:
            "".join(cells).encode()
        except UnicodeEncodeError:
            raise at_line(self._label, line, "half of a surrogate pair in a \\u escape") from None
        return cells

    def _check_keys(self, line: int, record: _Object, required: list[str]) -> None:
        absent = {key.casefold() for key in self.columns if key not in record}
        new = [key for key in record if key not in self._keys]
        if respelled := [key for key in new if key.casefold() in absent]:
            cause = f"the key {respelled[0][:40]!r} is spelled otherwise on line {self._first_line}"
            raise at_line(self._label, line, cause)
        if missing := [key for key in required if key not in record]:
            has = f", but has {new[0][:40]!r}" if new else ""
            cause = f"the object lacks the key {missing[0][:40]!r}{has}: add it, if only as null"
            raise at_line(self._label, line, cause)
        for key in new:
            # The first object may have had no family name, and so no key for one.
            is_name = label_of(key).role in NAME_ROLES and len(self._new_keys) < _KEYS_NAMED
            if self._notes_new_keys or (is_name and key not in self._new_keys):
                self._notes_new_keys = False
                self._new_keys.add(key)
                notify(
                    f"{self._label}, line {line}: the key {key[:40]!r} is left out, since the"
                    " columns are the keys of the first object"
                )
