"""TREC's qrels and run formats, which have fields separated by white space, and no header."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from namecli.runtime.errors import at_line
from namecli.runtime.notices import notify
from namecli.tables.reader import Table


class Format(NamedTuple):
    kind: str
    fields: str
    value: int
    """The position of the relevance or the score."""
    first_line: re.Pattern[bytes]
    has_tag: bool = False
    """Whether the last field may hold spaces."""

    def rows(self, lines: Table) -> Iterator[tuple[int, str, str, str]]:
        """Each line's number, query, match and value. A line that starts with # is a comment."""
        width = len(self.fields.split())
        hidden = []
        for batch in lines.batches():
            for line, text in zip(batch.lines, batch.columns[0].tolist(), strict=True):
                fields = text.split()
                # An id with a space in it gives a field too many as well, but spoils the rank.
                if self.has_tag and len(fields) > width and fields[3].isdecimal():
                    del fields[width:]
                if fields[0].startswith("#"):
                    if len(fields) == width and self.first_line.match(text.encode()):
                        hidden.append(line)
                elif len(fields) == width:
                    yield line, fields[0], fields[2], fields[self.value]
                else:
                    cause = f"{len(fields)} fields where {self.kind} has {width}: {self.fields}"
                    raise at_line(lines.label, line, cause)
        if hidden:
            more = f" (and {len(hidden) - 1:,} more)" if len(hidden) > 1 else ""
            notify(
                f"{lines.label}, line {hidden[0]}{more}: it looks like data, but its # makes it a"
                " comment, as in trec_eval"
            )


QRELS = Format(
    "a TREC qrels file",
    "query 0 match relevance",
    3,
    re.compile(rb"\s*\S+\s+Q?[\d.]+\s+\S+\s+\S+\s*$"),
)
RUN = Format(
    "a TREC run",
    "query Q0 match rank score tag",
    4,
    re.compile(rb"\s*\S+\s+([Qq]0\s|\S+\s+\S+\s+\d+\s+[-+.\deE]+\s+\S)"),
    has_tag=True,
)

_HEADER = re.compile(rb"(?i)query.?id|\bscore\b.*\bmatch\b|\bmatch\b.*\bscore\b")
# Matches a line of data, even if its ids or its tag look like headers.
_RESULT = re.compile(rb"\s*\S+\s+[Qq]?\d+\s+\S+\s+-?\d+(\s+[-+.\deE]+\s|\s*$)")


def detect(head: bytes) -> Format | None:
    """The TREC format of an input with these first bytes, or None for a table."""
    # Only ASCII matters here, and this much finds it in UTF-8, UTF-16 and the code pages alike.
    text = head[:8192].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    lines = [line for line in text.splitlines() if line.strip()]
    data = [line for line in lines if not line.startswith(b"#")]
    if any(_HEADER.search(line) and not _RESULT.match(line) for line in data):
        return None
    first = next(iter(data or lines), b"")
    return next((each for each in (QRELS, RUN) if each.first_line.match(first)), None)
