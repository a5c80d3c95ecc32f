"""`--cleared`: pairs already reviewed as false positives, left out until a name changes."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from unicodedata import normalize

from namecli.tables.layout import ReadOptions
from namecli.tables.reader import Table
from namecli.tables.records import MAX_NAME_LENGTH
from namecli.tables.streams import FilePath, Source

HEADERS = ("query_id", "query", "match_id", "match")


def _key(identifier: str, name: str) -> tuple[str, str]:
    """An id and a name, in a form that survives a review.

    An editor may have changed the white space or decomposed the accents, and a data frame may have
    turned the id 7 into 7.0.
    """
    name = normalize("NFC", name) if len(name) <= 2 * MAX_NAME_LENGTH else name
    identifier = identifier.strip()
    whole = identifier.removesuffix(".0")
    return whole if whole.isdecimal() else identifier, " ".join(name.split())


class Cleared:
    def __init__(self, pairs: Iterable[Sequence[str]], either_way: bool) -> None:
        """Each pair has the cells of `HEADERS`. `either_way` also clears each pair reversed."""
        self._partners: dict[tuple[str, str], set[tuple[str, str]]] = {}
        for query_id, query, match_id, match in pairs:
            left, right = _key(query_id, query), _key(match_id, match)
            if right[1]:  # a row written by --unmatched has no match
                self._partners.setdefault(left, set()).add(right)
                if either_way:
                    self._partners.setdefault(right, set()).add(left)

    def contains(self, query_id: str, query: str, match_id: str, match: str) -> bool:
        partners = self._partners.get(_key(query_id, query))
        return partners is not None and _key(match_id, match) in partners


def pairs_in(path: FilePath) -> Iterator[list[str]]:
    """An empty file is accepted, since a run without matches writes one as JSON Lines."""
    with Source(path) as source:
        table = Table(source, ReadOptions(), HEADERS)
        if not table.is_empty:
            advice = "; --cleared takes what `match` wrote"
            positions = [table.header.position(header, advice) for header in HEADERS]
            yield from (cells for _, cells in table.texts(*positions))


def read_cleared(paths: Sequence[FilePath], either_way: bool) -> Cleared | None:
    return Cleared(chain.from_iterable(map(pairs_in, paths)), either_way) if paths else None
