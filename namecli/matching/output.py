"""Lays matches out as the columns of `namecli match`."""

from collections.abc import Iterator, Sequence

from namecli._native.core import Column
from namecli.errors import OptionError
from namecli.matching.matcher import Matcher, Matches
from namecli.matching.trec import TrecWriter
from namecli.tables.pieces import Piece
from namecli.tables.records import Records
from namecli.tables.writer import Formatter, kept_headers


class MatchWriter:
    def __init__(
        self, matcher: Matcher, kept: Sequence[str], format: str, escape_formulas: bool
    ) -> None:
        self._matcher = matcher
        headers = ["query_id", "query", "match_id", "match", "score"]
        if matcher.scorer.has_distance:
            headers.append("distance")
        headers += kept_headers(headers, kept, matcher.reference.picker.kept_headers)
        self._formatter = Formatter(headers, format, escape_formulas)

    def header(self) -> bytes:
        return self._formatter.header()

    def _columns(self, batch: Records, matches: Matches) -> list[Column]:
        listed = self._matcher.reference.records
        return [
            Column.texts(batch.ids, matches.queries),
            Column.texts(batch.names, matches.queries),
            Column.texts(listed.ids, matches.rows),
            Column.texts(listed.names, matches.rows),
            Column.scores(matches.scores),
            *([Column.integers(matches.distances)] if self._matcher.scorer.has_distance else []),
            *(Column.texts(column, matches.queries) for column in batch.kept),
            *(Column.texts(column, matches.rows) for column in listed.kept),
        ]

    def pieces(self, batch: Records) -> Iterator[Piece]:
        for matches in self._matcher.match(batch):
            with self._matcher.reference.checking():
                data = self._formatter.rows(self._columns(batch, matches))
            yield Piece(data, matches.counts)


def match_writer(
    matcher: Matcher, kept: Sequence[str], format: str, escape_formulas: bool
) -> MatchWriter | TrecWriter:
    if format != "trec":
        return MatchWriter(matcher, kept, format, escape_formulas)
    if kept or matcher.reference.picker.keep:
        raise OptionError("a TREC run has no room for kept columns")
    return TrecWriter(matcher)
