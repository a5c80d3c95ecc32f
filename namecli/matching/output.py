"""Lays matches out as the columns of `namecli match`."""

from collections import Counter
from collections.abc import Sequence

from namecli._native.core import Column, Strings
from namecli.arrays.pairs import uint32s
from namecli.matching.matcher import Matcher
from namecli.matching.ranking import Matches
from namecli.tables.pieces import Piece
from namecli.tables.records import Picker, Records
from namecli.tables.writer import Formatter, kept_headers, unique_headers


def _cleared_column(matches: Matches) -> Column:
    """How many pairs of each row's query were left out."""
    counts = Counter(() if matches.cleared is None else matches.cleared.tolist())
    return Column.integers(uint32s(map(counts.__getitem__, matches.queries.tolist())))


class MatchLayout:
    """The headers and columns of the output. The matcher only tells it which columns exist."""

    def __init__(self, matcher: Matcher, kept: Sequence[str], explain: bool) -> None:
        self._matcher = matcher
        self._explain = explain
        self._counts_cleared = matcher.cleared is not None and matcher.selection.unmatched
        headers = ["query_id", "query", "match_id", "match", "score"]
        if matcher.weights:
            headers.append("name_score")
        if matcher.scorer.has_distance:
            headers.append("distance")
        self.first_kept = len(headers)
        last = ["explanation"] * explain + ["cleared"] * self._counts_cleared
        headers += kept_headers([*headers, *last], kept, matcher.reference.picker.kept_headers)
        self.headers = unique_headers([*headers, *last])
        self._explains_names = matcher.settings.scorer_name == "name" or not matcher.weights
        if explain and self._explains_names:
            self._explain_names(Strings([]), Strings([]))  # fails now if the scorer cannot explain

    def _explain_names(self, queries: Strings, names: Strings, kinds: bytes = b"") -> Strings:
        from namecli.matching.scoring import explain_pairs

        return explain_pairs(queries, names, self._matcher.scorer.settings, kinds)

    def explanations(self, batch: Records, matches: Matches) -> Strings:
        parts = []
        if self._explains_names:
            names = self._matcher.reference.entries.names.take(matches.rows)
            kinds = self._matcher.listed_kinds(matches.rows)
            parts.append(self._explain_names(matches.names_of_queries(batch), names, kinds))
        if weights := self._matcher.weights:
            parts.append(weights.explain(batch, matches))
        return Strings.join(parts, "; ", skip_empty=True)

    def columns(self, batch: Records, matches: Matches, is_typed: bool = False) -> list[Column]:
        listed = self._matcher.reference.entries
        name_scores = matches.name_scores if self._matcher.weights else None
        aliases = matches.query_names
        return [
            Column.texts(batch.ids, matches.queries),
            Column.texts(batch.names, matches.queries)
            if aliases is None
            else Column.texts(aliases),
            Column.texts(listed.ids, matches.rows),
            Column.texts(listed.names, matches.rows),
            Column.scores(matches.scores),
            *([] if name_scores is None else [Column.scores(name_scores)]),
            *([Column.integers(matches.distances)] if self._matcher.scorer.has_distance else []),
            *(Column.texts(column, matches.queries) for column in batch.copied(is_typed)),
            *(Column.texts(column, matches.rows) for column in listed.copied(is_typed)),
            *([Column.texts(self.explanations(batch, matches))] if self._explain else []),
            *([_cleared_column(matches)] if self._counts_cleared else []),
        ]

    def empty_columns(self, batch: Records) -> list[Column]:
        """Columns without rows, from which an empty data frame takes its types."""
        none = uint32s()
        return self.columns(batch, Matches(0, none, none, none, none, Counter(), none))


class MatchWriter:
    """Formats the matches that the job gives it, on any thread or Dask worker."""

    def __init__(
        self,
        matcher: Matcher,
        queries: Picker,
        explain: bool,
        format: str,
        escape_formulas: bool,
    ) -> None:
        self._reference = listed = matcher.reference
        self._layout = MatchLayout(matcher, queries.kept_headers, explain)
        whole = listed.rows if matcher.selection.self_join else None
        kept = [*queries.kept_types(whole), *listed.picker.kept_types(listed.rows)]
        types = dict(enumerate(kept, self._layout.first_kept))
        with listed.using():
            self._formatter = Formatter(self._layout.headers, format, escape_formulas, types)

    def header(self) -> bytes:
        return self._formatter.header()

    def piece(self, batch: Records, matches: Matches) -> Piece:
        with self._reference.using():
            columns = self._layout.columns(batch, matches, self._formatter.is_typed)
            return Piece(self._formatter.rows(columns), matches.final_counts())
