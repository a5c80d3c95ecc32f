"""Lays matches out as the columns of `namecli match`."""

from collections.abc import Iterator, Sequence

from namecli._native.core import Column, Strings
from namecli.matching.matcher import Matcher
from namecli.matching.ranking import Matches
from namecli.tables.pieces import Piece
from namecli.tables.records import Records
from namecli.tables.writer import Formatter, kept_headers


class MatchWriter:
    def __init__(
        self,
        matcher: Matcher,
        kept: Sequence[str],
        explain: bool,
        format: str,
        escape_formulas: bool,
    ) -> None:
        self._matcher = matcher
        self._explain = explain
        headers = ["query_id", "query", "match_id", "match", "score"]
        if matcher.scorer.has_distance:
            headers.append("distance")
        last = ["explanation"] * explain
        headers += kept_headers([*headers, *last], kept, matcher.reference.picker.kept_headers)
        self._formatter = Formatter([*headers, *last], format, escape_formulas)
        if explain:
            self._explanations(Strings([]), Strings([]))  # refuses another scorer at once

    def _explanations(self, queries: Strings, names: Strings) -> Column:
        from namecli.matching.scoring import explain_pairs

        return Column.texts(explain_pairs(queries, names, self._matcher.scorer.settings))

    def header(self) -> bytes:
        return self._formatter.header()

    def _columns(self, batch: Records, matches: Matches) -> list[Column]:
        listed = self._matcher.reference.records
        columns = [
            Column.texts(batch.ids, matches.queries),
            Column.texts(batch.names, matches.queries),
            Column.texts(listed.ids, matches.rows),
            Column.texts(listed.names, matches.rows),
            Column.scores(matches.scores),
            *([Column.integers(matches.distances)] if self._matcher.scorer.has_distance else []),
            *(Column.texts(column, matches.queries) for column in batch.kept),
            *(Column.texts(column, matches.rows) for column in listed.kept),
        ]
        if self._explain:
            sides = batch.names.take(matches.queries), listed.names.take(matches.rows)
            columns.append(self._explanations(*sides))
        return columns

    def piece(self, batch: Records, matches: Matches) -> Piece:
        with self._matcher.reference.using():
            return Piece(self._formatter.rows(self._columns(batch, matches)), matches.counts)

    def pieces(self, batch: Records) -> Iterator[Piece]:
        return (self.piece(batch, matches) for matches in self._matcher.match(batch))
