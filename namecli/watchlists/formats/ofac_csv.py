"""The U.S. Treasury's files: sdn.csv and alt.csv, or cons_prim.csv and cons_alt.csv.

They have no header, write `-0-` for an empty cell, and end in a Ctrl-Z. Dates of birth,
nationalities, identifiers and weak aliases are clauses of the remarks. Remarks are cut at 1,000
characters, and go on in a third file, sdn_comments.csv or cons_comments.csv.
"""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from namecli.runtime.errors import at_line
from namecli.runtime.notices import notify
from namecli.tables.decoding import utf8_chunks
from namecli.tables.streams import Source
from namecli.watchlists.files import ListFile
from namecli.watchlists.formats.base import Reader
from namecli.watchlists.formats.ofac import SOURCE, TYPES, add_details
from namecli.watchlists.listings import KINDS, ORGANISATION, PRIMARY, Listing, Name, aliases

_START = re.compile(rb'"?\d+"? *[,;\t]')
_MAIN, _ALIASES, _COMMENTS = 12, 5, 2  # cells in a row
_ALIAS_TYPES = ("aka", "fka", "nka")
_END_MARK = "\x1a"
_REMARKS_LIMIT = 1000

_DETAIL = re.compile(
    rf"(?:alt\. )?({'|'.join(TYPES)}|SWIFT/BIC|\D+?(?= (?:[A-Z]{{1,3}} )?[^ \d]*\d)) (.+)"
)
"""A clause of the remarks, as its type and its value. An unknown type ends at the first number."""
_WEAK_ALIAS = re.compile(r"\b[afn]\.k\.a\. '(.+?)'(?=;|\.?$)")


def _details(remarks: str) -> Iterator[tuple[str, str]]:
    for clause in remarks.removesuffix(".").split(";"):
        if detail := _DETAIL.fullmatch(clause.strip()):
            yield detail[1], detail[2]


def _rows(source: Source, encoding: str | None) -> Iterator[tuple[int, list[str]]]:
    """The lines and rows of one file, which are all of one layout."""
    text = b"".join(utf8_chunks(source, encoding)).decode().rstrip()
    lines = io.StringIO(text.removesuffix(_END_MARK), newline="")
    reader = csv.reader(lines, strict=True, skipinitialspace=True)
    width = 0
    try:
        for row in reader:
            # Remarks may be cut at a space, which must be there when their rest is joined on.
            cells = [*map(str.strip, row[:-1]), *row[-1:]]
            cells = ["" if cell.strip() in ("-0-", "") else cell for cell in cells]
            if any(cells):
                width = width or len(cells)
                if fault := _fault(cells, width):
                    raise at_line(source.label, reader.line_num, fault)
                yield reader.line_num, cells
    except csv.Error as error:
        cause = f"the file is cut short or was edited ({error}): download it again"
        raise at_line(source.label, reader.line_num, cause) from None
    if width != _COMMENTS and not text.endswith(_END_MARK):
        cause = "the file is cut short or was edited, for OFAC ends it in Ctrl-Z: download it again"
        raise at_line(source.label, reader.line_num, cause)


def _fault(cells: list[str], width: int) -> str | None:
    if width not in (_MAIN, _ALIASES, _COMMENTS):
        return f"unknown layout: {width} cells, where OFAC's main file has 12 and its alias file 5"
    if len(cells) != width:
        return f"{len(cells)} cells where the rows above have {width}: is the file cut short?"
    if not cells[0].isdecimal():
        return f"unknown layout: {cells[0][:40]!r} is not the number of an OFAC entry"
    if width == _ALIASES and cells[2] not in _ALIAS_TYPES:
        return f"unknown layout: {cells[2][:40]!r} is none of {', '.join(_ALIAS_TYPES)}"
    if width == _MAIN and cells[2].lower() not in ("", *KINDS):
        return f"unknown layout: {cells[2][:40]!r} is none of {', '.join(KINDS)}"
    return None


class OfacCsv(Reader):
    """Joins the files by the number of each entry, in whichever order they come."""

    joins_files = True

    def __init__(self) -> None:
        self._main: defaultdict[str, list[tuple[int, list[str]]]] = defaultdict(list)
        """The lines and rows of each main file."""
        self._aliases: defaultdict[str, list[str]] = defaultdict(list)
        self._comments: dict[str, str] = {}
        self._named_in: dict[str, tuple[str, int]] = {}
        """The file and line that first gave an alias or a comment for each entry."""

    def recognises(self, file: ListFile) -> bool:
        return _START.match(file.start) is not None

    def read(self, file: ListFile) -> Iterable[Listing]:
        for line, cells in _rows(file.source, file.encoding):
            if len(cells) == _MAIN:
                self._main[file.label].append((line, cells))
                continue
            self._named_in.setdefault(cells[0], (file.label, line))
            if len(cells) == _COMMENTS:
                self._comments[cells[0]] = cells[1]
            elif cells[3]:
                self._aliases[cells[0]].append(cells[3])
            else:
                notify(f"{file.label}, line {line}: the alias has no name, and is skipped")
        return ()

    def joined(self) -> Iterator[tuple[str, list[Listing]]]:
        numbers = {cells[0] for rows in self._main.values() for _, cells in rows}
        self._check(numbers)
        for label, rows in self._main.items():
            yield label, [self._listing(*row) for row in rows]
        for number, names in self._aliases.items():
            if number not in numbers:
                label, line = self._named_in[number]
                yield label, [Listing(SOURCE, number, line, aliases(names))]

    def _listing(self, line: int, cells: list[str]) -> Listing:
        number, name, kind, programs, *_, flag, _, remarks = cells
        remarks = (remarks + self._comments.get(number, "")).strip()
        listing = Listing(
            SOURCE,
            number,
            line,
            names=[
                Name(name, PRIMARY),
                *aliases(self._aliases.get(number, ())),
                *aliases(_WEAK_ALIAS.findall(remarks), is_weak=True),
            ],
            kind=KINDS.get(kind.lower(), ORGANISATION),
            programs=programs.strip("[] ").split("] ["),
        )
        return add_details(listing, [*_details(remarks), ("Vessel Flag", flag)])

    def _check(self, numbers: set[str]) -> None:
        """Report what is missing because some of OFAC's files were not given."""
        if strays := [number for number in self._comments if number not in numbers]:
            raise at_line(
                *self._named_in[strays[0]],
                "unknown layout, unless these are OFAC's comments: then give its main file too,"
                f" which must have entry {strays[0]}",
            )
        if orphans := [number for number in self._aliases if number not in numbers]:
            label, _ = self._named_in[orphans[0]]
            notify(
                f"{label}: no main file has {len(orphans):,} of its entries,"
                f" such as {orphans[0]}, so they lack their primary names and other columns"
            )
        for label, rows in self._main.items():
            own = [cells for _, cells in rows]
            if not any(cells[0] in self._aliases for cells in own):
                notify(f"{label}: most aliases are in OFAC's alias file, alt.csv or cons_alt.csv")
            cut = sum(len(c[-1]) >= _REMARKS_LIMIT and c[0] not in self._comments for c in own)
            if cut:
                notify(
                    f"{label}: OFAC cut {cut:,} of the remarks short; for any weak aliases in the"
                    " rest, add its sdn_comments.csv or cons_comments.csv"
                )
