"""Detects each file's format from its content, and joins all the lists into one table."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple, TypeAlias

from namecli._native.core import Column, Strings
from namecli.runtime.accounting import WITHOUT_NAME
from namecli.runtime.errors import DataError, at_line
from namecli.runtime.notices import notify
from namecli.tables.pieces import ROWS_AT_ONCE, Piece
from namecli.tables.records import MAX_NAME_LENGTH
from namecli.tables.streams import Source
from namecli.tables.writer import Formatter
from namecli.watchlists.files import ListFile, sources_in
from namecli.watchlists.formats import FORMATS
from namecli.watchlists.listings import HEADERS, Listing

Row: TypeAlias = tuple[str, ...]

_MOST_LINES_NAMED = 10
_SAME_LIST = 0.9
"""Two files are editions of one list if this share of the ids in each is in the other too."""
_CLOSED = "OFSI's list closed in January 2026, so download the UK Sanctions List"
_ADVICE = {
    b"<!doctype": "no list has a DOCTYPE; is this a web page?",
    b"<html": "this is a web page; did the download fail?",
    b"<arrayoffinancialsanctionstarget": _CLOSED,
    b"alias quality": _CLOSED,
    b"<referencevaluesets": "of OFAC's XML files, download the enhanced one and not the advanced",
}
"""What to tell a user whose file starts with a text that has this in it."""


class Converted(NamedTuple):
    rows: list[Row]
    entries_without_name: int


class _Edition(NamedTuple):
    label: str
    date: str
    ids: set[str]


def _unknown_layout(file: ListFile) -> DataError:
    start = file.start.lower()
    advice = next((advice for sign, advice in _ADVICE.items() if sign in start), None)
    cause = advice or (
        "`namecli convert --help` lists the formats that it reads, and `namecli match` reads any"
        " other table of names as it is"
    )
    return DataError(f"{file.label}: unknown layout: {cause}")


class _Rows:
    """The rows of some listings. An entry that gives none is skipped with a notice."""

    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.skipped = 0
        self._editions: list[_Edition] = []

    def _note_other_editions(self, new: _Edition) -> None:
        """An old download left beside the new one would keep delisted parties on the list."""
        for old in self._editions:
            shared = len(old.ids & new.ids)
            if old.date != new.date and shared >= _SAME_LIST * max(len(old.ids), len(new.ids)):
                notify(
                    f"{old.label} ({old.date}) and {new.label} ({new.date}) seem to be two editions"
                    " of one list; both are read, so a party that was delisted stays in"
                )
        self._editions.append(new)

    def add(self, label: str, listings: Iterable[Listing], edition: str) -> None:
        nameless, count = [], len(self.rows)
        for listing in listings:
            rows = [*listing.rows(edition)]
            if rows and not (listing.number and listing.source):
                raise at_line(label, listing.line, "the entry lacks its number or its source")
            usable = [row for row in rows if len(row[1]) <= MAX_NAME_LENGTH]
            if len(usable) < len(rows):
                notify(
                    f"{label}, line {listing.line}: a name of over {MAX_NAME_LENGTH:,} characters"
                    f" is left out of {listing.id}, which keeps {len(usable)} other name(s)"
                )
            if not usable:
                nameless.append(listing.line)
            self.rows += usable
        if len(self.rows) == count:
            raise DataError(f"{label}: it lists nobody; is the file cut short?")
        if edition:
            self._note_other_editions(_Edition(label, edition, {r[0] for r in self.rows[count:]}))
        if nameless:
            self.skipped += len(nameless)
            lines = ", ".join(map(str, nameless[:_MOST_LINES_NAMED]))
            more = len(nameless) - _MOST_LINES_NAMED
            notify(
                f"{label}: skipped for want of a name: the entry on line"
                f"{'s' * (len(nameless) > 1)} {lines}" + (f" and {more:,} more" if more > 0 else "")
            )


def convert(paths: Sequence[str], encoding: str | None) -> Converted:
    """A row for each name: those of OFAC's CSV files, and then the others in their files' order.

    A row that two files share is given once.
    """
    readers = [FORMATS[name]() for name in FORMATS.names]
    expected = [header for reader in readers for header in reader.telling_headers]
    joined, others = _Rows(), _Rows()
    for path in paths:
        if path and Path(path).is_dir():
            raise DataError(f"{path}: this is a folder; for all its files, write {Path(path, '*')}")
        with Source(path) as opened:
            for source in sources_in(opened):
                file = ListFile(source, encoding, expected)
                if not file.start:
                    raise DataError(f"{file.label}: the file is empty")
                reader = next((each for each in readers if each.recognises(file)), None)
                if reader is None:
                    raise _unknown_layout(file)
                listings = [*reader.read(file)]
                if not reader.joins_files:
                    others.add(file.label, listings, file.edition)
    for reader in readers:
        for label, listings in reader.joined():
            joined.add(label, listings, "")
    return Converted([*dict.fromkeys(joined.rows + others.rows)], joined.skipped + others.skipped)


def summary(converted: Converted) -> Iterator[str]:
    """A line for each list, for a person at a terminal to compare with the publisher's count."""
    ids = defaultdict(list)
    key = itemgetter(HEADERS.index("source"), HEADERS.index("edition"))
    for row in converted.rows:
        ids[key(row)].append(row[0])
    for (source, edition), each in ids.items():
        dated = f"{source}, edition of {edition}" if edition else source
        yield f"{dated}: {len({*each}):,} parties with {len(each):,} names"


def pieces(converted: Converted, formatter: Formatter) -> Iterator[Piece]:
    rows = converted.rows
    counts = Counter({"ids": len({row[0] for row in rows})})
    counts[WITHOUT_NAME] = converted.entries_without_name
    for start in range(0, len(rows), ROWS_AT_ONCE):
        columns = [*map(Strings, zip(*rows[start : start + ROWS_AT_ONCE], strict=True))]
        counts["rows"] = len(columns[0])
        yield Piece(formatter.rows([*map(Column.texts, columns)]), counts)
        counts = Counter()
