"""The U.S. Treasury's files: sdn.csv and alt.csv, or cons_prim.csv and cons_alt.csv.

They have no header, write `-0-` for an empty cell, and end in a Ctrl-Z. Dates of birth,
nationalities and weak aliases are clauses of the remarks. Remarks are cut at 1,000 characters, and
go on in a third file, sdn_comments.csv or cons_comments.csv.
"""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator

from namecli.runtime.errors import at_line
from namecli.runtime.notices import notify
from namecli.tables.decoding import utf8_chunks
from namecli.tables.streams import Source
from namecli.watchlists.listings import KINDS, ORGANISATION, Listing

SOURCE = "ofac"
START = re.compile(rb'"?\d+"? *[,;\t]')

_MAIN, _ALIASES, _COMMENTS = 12, 5, 2  # cells in a row
_ALIAS_TYPES = ("aka", "fka", "nka")
_END_MARK = "\x1a"
_REMARKS_LIMIT = 1000
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_CLAUSE = r"(?:^|; )(?:alt\. )?"
_BORN = re.compile(_CLAUSE + r"DOB ([^;]+?)(?=;|\.?$)")
_COUNTRY = re.compile(
    _CLAUSE + r"(?:Nationality of Registration|nationality|citizen) ([^;]+?)(?=;|\.?$)"
)
_WEAK_ALIAS = re.compile(r"\b[afn]\.k\.a\. '(.+?)'(?=;|\.?$)")
_DATE = re.compile(rf"(?:(\d\d?) )?({'|'.join(_MONTHS)}) (\d{{4}})")


def _iso(date: re.Match[str]) -> str:
    day, month, year = date.groups()
    return f"{year}-{_MONTHS.index(month) + 1:02}" + (f"-{int(day):02}" if day else "")


def _rows(source: Source, encoding: str | None) -> Iterator[list[str]]:
    """The rows of one file, which are all of one layout."""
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
                yield cells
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
    if width != _COMMENTS and not cells[1 if width == _MAIN else 3]:
        return "the entry has no name"
    return None


class OfacFiles:
    """Joins the files by the number of each entry, in whichever order they come."""

    def __init__(self) -> None:
        self._main: list[tuple[str, list[str]]] = []
        self._aliases: defaultdict[str, list[str]] = defaultdict(list)
        self._comments: dict[str, str] = {}
        self._named_in: dict[str, str] = {}
        """The file that first gave an alias or a comment for each entry."""

    def read(self, source: Source, encoding: str | None) -> None:
        for cells in _rows(source, encoding):
            if len(cells) == _MAIN:
                self._main.append((source.label, cells))
                continue
            self._named_in.setdefault(cells[0], source.label)
            if len(cells) == _ALIASES:
                self._aliases[cells[0]].append(cells[3])
            else:
                self._comments[cells[0]] = cells[1]

    def listings(self) -> Iterator[Listing]:
        numbers = {cells[0] for _, cells in self._main}
        self._check(numbers)
        for _, (number, name, kind, programs, *_, flag, _, remarks) in self._main:
            remarks = (remarks + self._comments.get(number, "")).strip()
            yield Listing(
                SOURCE,
                number,
                names=[name, *self._aliases.get(number, ()), *_WEAK_ALIAS.findall(remarks)],
                kind=KINDS.get(kind.lower(), ORGANISATION),
                born=[_DATE.sub(_iso, date) for date in _BORN.findall(remarks)],
                countries=[*_COUNTRY.findall(remarks), flag],
                programs=programs.strip("[] ").split("] ["),
            )
        for number, aliases in self._aliases.items():
            if number not in numbers:
                yield Listing(SOURCE, number, aliases)

    def _check(self, numbers: set[str]) -> None:
        """Report what is missing because some of OFAC's files were not given."""
        if strays := [number for number in self._comments if number not in numbers]:
            raise at_line(
                self._named_in[strays[0]],
                1,
                "unknown layout, unless these are OFAC's comments: then give its main file too,"
                f" which must have entry {strays[0]}",
            )
        if orphans := [number for number in self._aliases if number not in numbers]:
            notify(
                f"{self._named_in[orphans[0]]}: no main file has {len(orphans):,} of its entries,"
                f" such as {orphans[0]}, so they lack their primary names and other columns"
            )
        for label in dict.fromkeys(label for label, _ in self._main):
            own = [cells for each, cells in self._main if each == label]
            if not any(cells[0] in self._aliases for cells in own):
                notify(f"{label}: most aliases are in OFAC's alias file, alt.csv or cons_alt.csv")
            cut = sum(len(c[-1]) >= _REMARKS_LIMIT and c[0] not in self._comments for c in own)
            if cut:
                notify(
                    f"{label}: OFAC cut {cut:,} of the remarks short; for any weak aliases in the"
                    " rest, add its sdn_comments.csv or cons_comments.csv"
                )
