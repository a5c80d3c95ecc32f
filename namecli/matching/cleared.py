"""`--cleared`: the pairs of an earlier run, which are left out while their names are unchanged."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from unicodedata import normalize

from namecli.tables.layout import ReadOptions
from namecli.tables.reader import Table
from namecli.tables.records import MAX_NAME_LENGTH
from namecli.tables.streams import FilePath, Source

HEADERS = ("query_id", "query", "match_id", "match")


def _named(identifier: str, name: str) -> tuple[str, str]:
    """An editor may have changed the white space or split accents off, and a data frame the id."""
    name = normalize("NFC", name) if len(name) <= 2 * MAX_NAME_LENGTH else name
    identifier = identifier.strip()
    whole = identifier.removesuffix(".0")
    return whole if whole.isdecimal() else identifier, " ".join(name.split())


class Cleared:
    def __init__(self, pairs: Iterable[Sequence[str]], either_way: bool) -> None:
        """Each pair has the cells of `HEADERS`. Within one list, its sides may change places."""
        self._partners: dict[tuple[str, str], set[tuple[str, str]]] = {}
        for query_id, query, match_id, match in pairs:
            left, right = _named(query_id, query), _named(match_id, match)
            if right[1]:  # or it is a row of --unmatched
                self._partners.setdefault(left, set()).add(right)
                if either_way:
                    self._partners.setdefault(right, set()).add(left)

    def holds(self, query_id: str, query: str, match_id: str, match: str) -> bool:
        partners = self._partners.get(_named(query_id, query))
        return partners is not None and _named(match_id, match) in partners


def pairs_in(path: FilePath) -> Iterator[list[str]]:
    """JSON Lines without a match is an empty file, so that is no fault."""
    with Source(path) as source:
        table = Table(source, ReadOptions(), HEADERS)
        if not table.is_empty:
            advice = "; --cleared takes what `match` wrote"
            positions = [table.header.position(header, advice) for header in HEADERS]
            yield from (cells for _, cells in table.texts(*positions))


def read_cleared(paths: Sequence[FilePath], either_way: bool) -> Cleared | None:
    return Cleared(chain.from_iterable(map(pairs_in, paths)), either_way) if paths else None
