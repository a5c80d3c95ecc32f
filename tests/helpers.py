"""What several test files share."""

import csv
import io
import sys
from pathlib import Path
from typing import NamedTuple

from namecli._native.core import NONE, Strings
from namecli.matching.matcher import Matcher
from namecli.matching.search import build_index
from namecli.matching.selection import Selection
from namecli.runtime.settings import Settings
from namecli.store import container
from namecli.store.reference import Reference
from namecli.tables.records import ColumnChoice

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
COMMAND = [sys.executable, "-m", "namecli"]


class Result(NamedTuple):
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out, newline="")))

    def columns(self, *headers):
        """The cells of one column, or tuples of several."""
        if len(headers) == 1:
            return [row[headers[0]] for row in self.rows]
        return [tuple(row[header] for header in headers) for row in self.rows]


def reference_of(names):
    return Reference.of(Strings(names))


def stored(kind, content):
    pieces = []
    container.save(pieces.append, kind, content)
    return b"".join(pieces)


def through_index(reference, settings):
    """The reference as it comes back from an index file built with these settings."""
    build_index(reference, settings, jobs=2)
    data = memoryview(stored("index", reference.content()))
    return Reference.from_content(container.loads(data, "x.idx", "index"), "x.idx", ColumnChoice())


def match(reference, queries, settings=None, batch_rows=1024, **selection):
    """The (query, row, score, distance) rows that `match` selects. No queries means `--self`."""
    if not isinstance(reference, Reference):
        reference = reference_of(reference)
    chosen = Selection(self_join=queries is None, **selection)
    matcher = Matcher(reference, settings or Settings(), chosen, jobs=1)
    records = reference.records if queries is None else reference_of(queries).records
    return [
        tuple(None if value == NONE else value for value in (batch.first + query, *rest))
        for batch in records.split(batch_rows)
        for piece in matcher.match(batch)
        for query, *rest in zip(
            *(a.tolist() for a in (piece.queries, piece.rows, piece.scores, piece.distances)),
            strict=True,
        )
    ]


def mutate(text, edits, alphabet, rng):
    """Apply random insertions, deletions, substitutions and swaps."""
    for _ in range(edits):
        at, letter = rng.randint(0, len(text)), rng.choice(alphabet)
        new, removed = rng.choice([(letter, 0), (letter, 1), ("", 1), (text[at : at + 2][::-1], 2)])
        text = text[:at] + new + text[at + removed :]
    return text
