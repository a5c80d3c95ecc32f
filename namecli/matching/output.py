"""Lays matches out as the columns of `namecli match`."""

from collections.abc import Iterator, Sequence

from namecli._native.core import Column, Strings
from namecli.errors import OptionError
from namecli.matching.matcher import Matcher, Matches
from namecli.matching.trec import TrecWriter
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

    def pieces(self, batch: Records) -> Iterator[Piece]:
        for matches in self._matcher.match(batch):
            with self._matcher.reference.checking():
                data = self._formatter.rows(self._columns(batch, matches))
            yield Piece(data, matches.counts)


def match_writer(
    matcher: Matcher, kept: Sequence[str], explain: bool, format: str, escape_formulas: bool
) -> MatchWriter | TrecWriter:
    if format != "trec":
        return MatchWriter(matcher, kept, explain, format, escape_formulas)
    if kept or explain or matcher.reference.picker.keep:
        raise OptionError("a TREC run has no room for further columns")
    return TrecWriter(matcher)
