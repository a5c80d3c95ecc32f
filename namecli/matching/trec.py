"""Lays matches out as a TREC run: `query Q0 match rank score namecli`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from namecli._native.core import NONE
from namecli.arrays.pairs import FULL_SCORE
from namecli.matching.ranking import Matches
from namecli.runtime.errors import DataError
from namecli.store.reference import Reference
from namecli.tables.pieces import ROWS_AT_ONCE, Piece
from namecli.tables.records import Records

_STEPS = 1000
"""The steps into which one unit of a score is divided, to break ties."""


class Scored(NamedTuple):
    """A batch's pairs of ids with their scores."""

    pairs: list[tuple[str, str, int]]
    counts: Counter[str]


def _refuse(identifier: str, fault: str) -> DataError:
    return DataError(f"the id {identifier!r} {fault}: choose another --id-column")


def _token(identifier: str) -> str:
    if len(identifier.split()) != 1:
        raise _refuse(identifier, "is empty or holds a space, which a TREC run cannot carry")
    return identifier.strip()


def _query_token(identifier: str) -> str:
    if (token := _token(identifier)).startswith("#"):
        raise _refuse(
            identifier, "starts with #, which would make its lines comments in a TREC run"
        )
    return token


class TrecWriter:
    def __init__(self, reference: Reference) -> None:
        self._reference = reference

    def piece(self, batch: Records, matches: Matches) -> Scored:
        ids = self._reference.entries.ids
        columns = (column.tolist() for column in (matches.queries, matches.rows, matches.scores))
        pairs = [
            (_query_token(batch.ids[query]), _token(ids[row]), score)
            for query, row, score in zip(*columns, strict=True)
            if row != NONE
        ]
        return Scored(pairs, matches.final_counts())


def trec_run(pieces: Iterable[Scored]) -> Iterator[Piece]:
    """Each pair of ids once, with its best score, since trec_eval refuses a repeat.

    Any two rows of a list may share an id, so nothing is written until all matches are known.
    """
    best: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for pairs, counts in pieces:
        for query, match, score in pairs:
            best[query][match] = max(score, best[query].get(match, 0))
        counts["matches"] = 0
        yield Piece(b"", counts)
    lines = (line for query, scores in best.items() for line in _lines(query, scores))
    while some := list(islice(lines, ROWS_AT_ONCE)):
        yield Piece("".join(some).encode(), Counter(matches=len(some)))


def _lines(query: str, scores: dict[str, int]) -> Iterator[str]:
    """trec_eval ignores ranks and breaks ties by descending id, so no two scores may be equal.

    Each tied score is lowered by 0.0000001, which the 32-bit floats of trec_eval 9 still resolve.
    """
    lowered = FULL_SCORE * _STEPS + 1
    for rank, (match, score) in enumerate(sorted(scores.items(), key=itemgetter(1), reverse=True)):
        lowered = min(score * _STEPS, lowered - 1)
        yield f"{query} Q0 {match} {rank + 1} {lowered / FULL_SCORE / _STEPS:.7f} namecli\n"
