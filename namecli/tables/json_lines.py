"""Reads JSON Lines as a table, whose columns are the keys of the first object."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from namecli.errors import at_line


def parse_object(line: bytes) -> dict[str, Any] | None:
    """The JSON object on this line, with its numbers kept as they are written."""
    try:
        value = json.loads(line, parse_int=str, parse_float=str, parse_constant=str)
    except (ValueError, RecursionError):
        return None
    return value if isinstance(value, dict) else None


def _cell(value: Any) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def rows(lines: Iterable[tuple[int, bytes]], label: str, keys: list[str]) -> Iterator[list[str]]:
    """The values of `keys` on each numbered line."""
    for number, line in lines:
        record = parse_object(line)
        if record is None:
            raise at_line(label, number, "not a JSON object")
        absent = {key.casefold() for key in keys if key not in record}
        if respelled := [key for key in record if key.casefold() in absent]:
            raise at_line(label, number, f"the key {respelled[0]!r} is spelled otherwise on line 1")
        cells = [_cell(record.get(key)) for key in keys]
        try:
            "".join(cells).encode()
        except UnicodeEncodeError:
            raise at_line(label, number, "half of a surrogate pair in a \\u escape") from None
        yield cells
