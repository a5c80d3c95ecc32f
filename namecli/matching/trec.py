"""Lays matches out as a TREC run: `query Q0 match rank score namecli`."""

from collections.abc import Iterator

from namecli._native.core import NONE
from namecli.errors import DataError
from namecli.matching.matcher import Matcher
from namecli.matching.ranking import Matches
from namecli.pairs import FULL_SCORE
from namecli.tables.pieces import Piece
from namecli.tables.records import Records

_STEPS = 1000


def _token(identifier: str) -> str:
    if len(identifier.split()) != 1:
        raise DataError(
            f"the id {identifier!r} is empty or holds a space, which a TREC run cannot carry:"
            " choose another --id-column"
        )
    return identifier.strip()


class TrecWriter:
    """trec_eval ignores ranks and breaks ties by descending id, so ties must not reach it.

    Each tied score is lowered by 0.0000001, a step that survives its single-precision floats.
    """

    def __init__(self, matcher: Matcher) -> None:
        self._matcher = matcher

    def header(self) -> bytes:
        return b""

    def piece(self, batch: Records, matches: Matches) -> Piece:
        ids = self._matcher.reference.entries.ids
        lines, previous, rank, lowered = [], -1, 0, 0
        columns = (column.tolist() for column in (matches.queries, matches.rows, matches.scores))
        for query, row, score in zip(*columns, strict=True):
            if row == NONE:
                continue
            rank = rank + 1 if query == previous else 1
            lowered = score * _STEPS if rank == 1 else min(score * _STEPS, lowered - 1)
            previous = query
            lines.append(
                f"{_token(batch.ids[query])} Q0 {_token(ids[row])} {rank}"
                f" {lowered / FULL_SCORE / _STEPS:.7f} namecli\n"
            )
        return Piece("".join(lines).encode(), matches.counts)

    def pieces(self, batch: Records) -> Iterator[Piece]:
        return (self.piece(batch, matches) for matches in self._matcher.match(batch))
