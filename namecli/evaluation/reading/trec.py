"""TREC's two formats: fields parted by white space, under no header."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from namecli.errors import at_line
from namecli.tables.reader import Table


class Format(NamedTuple):
    kind: str
    fields: str
    value: int
    """The position of the relevance or the score."""
    first_line: re.Pattern[bytes]

    def rows(self, lines: Table) -> Iterator[tuple[int, str, str, str]]:
        """Each line's number, query, match and value."""
        width = len(self.fields.split())
        for batch in lines.batches():
            for line, text in zip(batch.lines, batch.columns[0].tolist(), strict=True):
                fields = text.split()
                if len(fields) == width and (
                    text[0] != "#" or self.first_line.match(text.encode())
                ):
                    yield line, fields[0], fields[2], fields[self.value]
                elif not text.startswith("#"):
                    cause = f"{len(fields)} fields where {self.kind} has {width}: {self.fields}"
                    raise at_line(lines.label, line, cause)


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
    re.compile(rb"\s*\S+\s+([Qq]0\s|\S+\s+\S+\s+\d+\s+[-+.\deE]+\s+\S+\s*$)"),
)


def detect(head: bytes) -> Format | None:
    """The format of an input that starts so, or None for a table."""
    # Only ASCII matters here, and this much finds it in UTF-8, UTF-16 and the code pages alike.
    text = head[:8192].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    lines = [line for line in text.splitlines() if line.strip()]
    data = [line for line in lines if not line.startswith(b"#")]
    if any(re.search(rb"(?i)query.?id|\bscore\b.*\bmatch\b|\bmatch\b.*\bscore\b", x) for x in data):
        return None
    first = next(iter(data or lines), b"")
    return next((each for each in (QRELS, RUN) if each.first_line.match(first)), None)
