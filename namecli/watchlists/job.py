"""Detects each file's publisher from its content, and joins all the lists into one table."""

from collections import Counter
from collections.abc import Iterator, Sequence

from namecli._native.core import Column, Strings
from namecli.runtime.errors import DataError, at_line
from namecli.tables.layout import ReadOptions
from namecli.tables.pieces import ROWS_AT_ONCE, Piece
from namecli.tables.reader import Table
from namecli.tables.streams import Source
from namecli.tables.writer import Formatter
from namecli.watchlists import csl, ofac, un
from namecli.watchlists.listings import Listing

_BYTE_ORDER_MARKS_AND_SPACE = b"\xef\xbb\xbf\xfe\xff \t\r\n"


def _start(source: Source) -> bytes:
    """The first characters, if they are ASCII, in whichever Unicode encoding."""
    return source.head[:4096].replace(b"\0", b"").lstrip(_BYTE_ORDER_MARKS_AND_SPACE)


def _consolidated(source: Source, encoding: str | None) -> Iterator[Listing]:
    table = Table(source, ReadOptions(encoding=encoding), csl.COLUMNS)
    if table.header.find("entity_number") is None and table.header.find("alt_names") is None:
        raise at_line(
            source.label,
            1,
            "unknown layout: convert reads OFAC's CSV files, the U.S. consolidated list in CSV and"
            " the UN's list in XML",
        )
    return csl.read(table)


def read_listings(paths: Sequence[str], encoding: str | None) -> list[Listing]:
    """OFAC's listings, and then the others in the order of their files."""
    ofac_files = ofac.OfacFiles()
    others: list[Listing] = []
    for path in paths:
        with Source(path) as source:
            if not (start := _start(source)):
                raise DataError(f"{source.label}: the file is empty")
            if ofac.START.match(start):
                ofac_files.read(source, encoding)
                continue
            is_xml = start.startswith(b"<")
            found = list(un.read(source) if is_xml else _consolidated(source, encoding))
            if not found:
                raise DataError(f"{source.label}: it lists nobody; is the file cut short?")
            others += found
    return [*ofac_files.listings(), *others]


def pieces(listings: Sequence[Listing], formatter: Formatter) -> Iterator[Piece]:
    """A row for each name. A row that two files share is written once."""
    rows = list(dict.fromkeys(row for listing in listings for row in listing.rows()))
    counts = Counter(ids=len({row[0] for row in rows}))
    for start in range(0, len(rows), ROWS_AT_ONCE):
        columns = [*map(Strings, zip(*rows[start : start + ROWS_AT_ONCE], strict=True))]
        counts["rows"] = len(columns[0])
        yield Piece(formatter.rows([*map(Column.texts, columns)]), counts)
        counts = Counter()
