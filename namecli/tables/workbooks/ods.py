"""Reads OpenDocument spreadsheets, which store the text that each cell shows."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, time
from functools import partial
from math import isfinite
from xml.etree.ElementTree import Element

from namecli.tables.column_types import BOOLEAN, DATE, NUMBER, TIME, TIMESTAMP, Value, shown
from namecli.tables.workbooks.archive import Archive, local
from namecli.tables.workbooks.base import Row, Sheets, TextBudget
from namecli.tables.workbooks.dates import shows_plainly
from namecli.tables.workbooks.number_formats import general
from namecli.tables.workbooks.values import exact

CONTENT = "content.xml"
_TABLE, _TEXT, _OFFICE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "text", "office")
)
_VALUES = [f"{_OFFICE}{kind}-value" for kind in ("string", "date", "time", "boolean")]
_SPACING = {"s": " ", "tab": "\t", "line-break": "\n"}
_DIGITS_LOST = re.compile(r"#*|-?[\d.,]+E[-+]\d+")
_CODE = re.compile(r"^\D*0\d|\d[-/)]+ ?\d|^[^\W\d]+\W?\d+$")
"""A number that is shown with leading zeros, with its digits split, or after letters."""
_CLOCK = re.compile(r"PT(\d\d)H(\d\d)M(\d\d(?:\.\d+)?)S")
_CELL_BYTES = 32
"""What a repeated cell counts as: about the XML that it would take if it were written out."""


def _count(element: Element, attribute: str) -> int:
    if (count := int(element.get(attribute, 1))) < 1:
        raise ValueError(f"it repeats something {count} times")
    return count


def _value(cell: Element, text: str) -> Value | None:
    """The value behind the text that the cell shows, unless that text is the value."""
    with suppress(ValueError):
        if (number := cell.get(f"{_OFFICE}value")) and isfinite(float(number)):
            is_share = cell.get(f"{_OFFICE}value-type") == "percentage"
            amount = Value(NUMBER, exact(float(number)), "0.00%" if is_share else "")
            return None if _CODE.search(text) else amount
        if (iso := cell.get(f"{_OFFICE}date-value")) and not (
            moment := datetime.fromisoformat(iso)
        ).tzinfo:
            if moment.time() == time():
                return Value(DATE, moment.date().isoformat())
            return Value(TIMESTAMP, moment.isoformat(" "))
        if clock := _CLOCK.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
            return Value(TIME, time.fromisoformat(":".join(clock.groups())).isoformat())
    truth = cell.get(f"{_OFFICE}boolean-value")
    return Value(BOOLEAN, truth.upper()) if truth in ("true", "false") else None


class Ods:
    """All sheets lie in one file, so it is read whole to see which have data."""

    def __init__(self, archive: Archive, label: str) -> None:
        self._archive = archive
        self._budget = TextBudget(label)

    def sheets(self) -> Sheets:
        """Empty if it is some other document."""
        runs: defaultdict[str, list[tuple[range, list[str]]]] = defaultdict(list)
        heights: defaultdict[str, int] = defaultdict(int)
        for path, row in self._archive.elements(CONTENT, "table-row"):
            if len(path) < 5 or (local(path[3].tag), local(path[4].tag)) != (
                "spreadsheet",
                "table",
            ):
                continue
            name = path[4].get(f"{_TABLE}name", "")
            first = heights[name] + 1
            heights[name] += (repeats := _count(row, f"{_TABLE}number-rows-repeated"))
            if cells := self._cells(row, repeats):
                runs[name].append((range(first, first + repeats), cells))
        return {name: partial(_expanded, runs[name]) for name in heights}

    def _cells(self, row: Element, row_repeats: int) -> list[str]:
        """A row's cells, without the trailing empty ones, which ods repeats to the sheet's edge."""
        cells: list[str] = []
        gap = 0
        for cell in row:
            repeats = _count(cell, f"{_TABLE}number-columns-repeated")
            if text := self._shown(cell):
                self._budget.spend(row_repeats * (8 * gap + repeats * (len(text) + _CELL_BYTES)))
                value = _value(cell, text)
                cells += [""] * gap + [shown(text, value) if value else text] * repeats
                gap = 0
            else:
                gap += repeats
        return cells

    def _shown(self, cell: Element) -> str:
        text = "\n".join([self._text(child) for child in cell if child.tag == f"{_TEXT}p"])
        if (number := cell.get(f"{_OFFICE}value")) and _DIGITS_LOST.fullmatch(text):
            return general(float(number))
        if (stored := cell.get(f"{_OFFICE}date-value")) and not shows_plainly(text, stored):
            return stored.removesuffix("T00:00:00")
        return text or next(filter(None, map(cell.get, _VALUES)), "")

    def _text(self, element: Element) -> str:
        pieces = [element.text or ""]
        for child in element:
            if spacing := _SPACING.get(local(child.tag)):
                self._budget.spend(count := _count(child, f"{_TEXT}c"))
                pieces.append(spacing * count)
            elif local(child.tag) not in ("annotation", "ruby-text"):
                pieces.append(self._text(child))
            pieces.append(child.tail or "")
        return "".join(pieces)


def _expanded(runs: list[tuple[range, list[str]]]) -> Iterator[Row]:
    return (Row(number, cells) for numbers, cells in runs for number in numbers)
