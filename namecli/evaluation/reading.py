"""Turns files into the plain data that `measures` takes."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator
from itertools import repeat
from math import isfinite, nan
from operator import itemgetter

from namecli.errors import DataError, OptionError, at_line
from namecli.evaluation import trec
from namecli.evaluation.measures import Gold, Results
from namecli.evaluation.spans import Span, Spans
from namecli.notices import notify
from namecli.tables.layout import ReadOptions
from namecli.tables.reader import Table
from namecli.tables.streams import Source

_MAX_RELEVANCE = 10**9
_SPAN_COLUMNS = ("document", "start", "end")
_LABELS = {"true": 1, "yes": 1, "false": 0, "no": 0}
_DECIMAL_COMMA = re.compile(r"-?(0,\d+|\d+,(?!\d{3}$)\d+)")  # 1,000 may be a thousand


class Input:
    """A table or a TREC file, whose role may not be known until its header has been seen."""

    def __init__(
        self,
        source: Source,
        options: ReadOptions,
        score_column: str | None = None,
        label_column: str | None = None,
    ) -> None:
        self.label = source.label
        self._score_column, self._label_column = score_column, label_column
        self._trec = trec.detect(source.head)
        if self._trec:
            options = ReadOptions(encoding=options.encoding, no_header=True, input_format="lines")
        self._no_header = options.no_header
        expected = [c for c in (score_column, label_column, *_SPAN_COLUMNS) if c]
        self._table = Table(source, options, expected)
        self._header = self._table.header
        self.is_empty = self._table.is_empty

    def _has(self, column: str) -> bool:
        return self._header.find(column) is not None

    @property
    def holds_spans(self) -> bool:
        """Two of the three columns can be enough, so that the error names the missing one."""
        if self._label_column or self._has("query_id"):
            return False
        return sum(map(self._has, _SPAN_COLUMNS)) >= (3 if self._has("match") else 2)

    @property
    def has_match_ids(self) -> bool:
        return self._has("match_id")

    @property
    def holds_scored_pairs(self) -> bool:
        """Whether `match` is a label here, and not the name that `namecli match` found."""
        if self._label_column:
            return True
        if self.holds_spans:
            return False
        return self._has("match") and not (
            self._has("match_id") and (self._has("query") or not self._has("score"))
        )

    @property
    def holds_variants(self) -> bool:
        return self._has("query") and self._has("variant") and not self._has("match_id")

    @property
    def holds_labelled_names(self) -> bool:
        """Pairs with a label and no score, which can only be gold for variants."""
        scored = self._score_column or self._has("score") or self._has("score_2")
        return self.holds_scored_pairs and not scored

    def named_pairs(self) -> Iterator[tuple[str, str, int]]:
        """Each row's name, its variant, and their relevance, which is 1 if no column gives it."""
        label = self._label_column or next(filter(self._has, ("relevance", "match")), None)
        labels = [self._header.position(label)] if label else []
        named = [c for c in (("query", "variant"), ("left", "right")) if all(map(self._has, c))]
        if named:
            positions = [*map(self._header.position, named[0])]
        else:
            others = set(range(len(self._header.names))) - {*labels, self._header.find("id")}
            positions = sorted(others)
            if len(positions) != 2 or not (labels or self._no_header):
                raise self._header.error("gold for variants has query,variant or left,right,match")
        for line, (name, variant, *cell) in self._table.texts(*positions, *labels):
            if not name:
                raise at_line(self.label, line, "the name is empty")
            yield name, variant, self._relevance(cell[0], line, "label") if cell else 1

    def scored_variants(self) -> Iterator[tuple[str, str, float]]:
        """Each row's name, variant and score, which is 1 if there is no such column."""
        if self.is_empty:
            return
        scored = self._score_column or self._has("score")
        columns = ["query", "variant", *([self._score_column or "score"] if scored else [])]
        for line, (name, variant, *cell) in self._table.texts(*map(self._header.position, columns)):
            if variant:
                yield name, variant, self._score(cell[0], line) if cell else 1

    def scored_pairs(self) -> Iterator[tuple[float, bool]]:
        """Each row's score, and whether it is labelled a match."""
        if self.is_empty:
            raise DataError(f"{self.label}: empty, so there is nothing to evaluate")
        if not self._score_column and self._has("score_2"):
            raise self._header.error("choose between the scores with --score-column")
        score_at = self._header.position(self._score_column or "score")
        label_at = self._header.position(self._label_column or "match")
        line = 0
        for line, (score, label) in self._table.texts(score_at, label_at):
            grade = self._relevance(label, line, "label")
            if grade not in (0, 1):
                raise at_line(self.label, line, f"the label {label[:40]!r} is neither 1 nor 0")
            yield self._score(score, line), grade == 1
        if not line:
            raise DataError(f"{self.label}: no pairs, so there is nothing to evaluate")

    def gold(self, symmetric: bool = False) -> Gold:
        """The judgements. A query that is known to have no match has an empty mapping."""
        if self._trec is trec.RUN:
            raise DataError(f"{self.label}: a TREC run, not judgements: GOLD comes first")
        for column in ("label", "relevant", "rel", "grade"):
            if self._has(column) and not self._has("relevance"):
                notify(f"{self.label}: column {column!r} is ignored; head it relevance to use it")
        gold: defaultdict[str, dict[str, int]] = defaultdict(dict)
        repeats = []
        for line, query, match, value in self._rows("relevance", symmetric):
            judged = gold[query]
            if not match:
                continue
            relevance = 1 if value == "1" else self._relevance(value, line, "relevance")
            if match in judged:
                repeats.append(line)
            if judged.setdefault(match, relevance) != relevance:
                cause = f"{query!r} with {match!r} is judged {relevance}, but {judged[match]} above"
                raise at_line(self.label, line, cause)
        if not gold:
            raise DataError(f"{self.label}: no judgements, so there is nothing to evaluate")
        if not symmetric:
            self._note_repeats(repeats, "pair counts once")
        return dict(gold)

    def run(self, symmetric: bool = False) -> Results:
        """The results, best first. A query listed by `--unmatched` has none."""
        if self._trec is trec.QRELS:
            raise DataError(f"{self.label}: TREC qrels, not a run: GOLD comes first")
        if self._score_column and not self._trec and not self.is_empty:
            self._header.position(self._score_column)
        found: defaultdict[str, dict[str, float]] = defaultdict(dict)
        repeats = []
        for line, query, match, value in self._rows(self._score_column or "score", symmetric):
            scores = found[query]
            if not match:
                continue
            score = self._score(value, line)
            if match in scores:
                repeats.append(line)
                if score <= scores[match]:
                    continue
                del scores[match]  # so that among ties it stands where its best row stood
            scores[match] = score
        if not symmetric:
            self._note_repeats(repeats, "pair counts once, with its best score")
        rank = _rank_as_trec_eval if self._trec else _rank_in_file_order
        return {query: rank(scores) for query, scores in found.items()}

    def spans(self, with_ids: bool) -> Spans:
        """The spans. A row with neither start nor end lists a document that has none."""
        if self._score_column:
            raise OptionError("--score-column does not apply to spans, which have no scores")
        if self.is_empty:
            return {}
        if self._trec:
            raise DataError(f"{self.label}: {self._trec.kind}, but GOLD holds spans")
        positions = [*map(self._header.position, _SPAN_COLUMNS)]
        if self.has_match_ids or with_ids:
            positions.append(self._header.position("match_id"))
        listed: defaultdict[str, set[Span]] = defaultdict(set)
        repeats = []
        for line, (document, start, end, *ids) in self._table.texts(*positions):
            if not document:
                raise at_line(self.label, line, "the document is empty")
            spans = listed[document]
            if not any((start, end, *ids)):
                continue
            span = Span(self._offset(start, line, "start"), self._offset(end, line, "end"), *ids)
            if span.end <= span.start:
                cause = f"the end {end} is not after the start {start}: ends are exclusive"
                raise at_line(self.label, line, cause)
            if with_ids and not span.match_id:
                cause = "the match_id is empty: fill it, or drop GOLD's column to judge only places"
                raise at_line(self.label, line, cause)
            if span in spans:
                repeats.append(line)
            spans.add(span)
        self._note_repeats(repeats, "span counts once")
        if with_ids:
            return dict(listed)
        return {key: {Span(s.start, s.end) for s in spans} for key, spans in listed.items()}

    def _offset(self, cell: str, line: int, what: str) -> int:
        number = _number(cell)  # pandas writes 5.0 in a column that has a gap, and R 1e+05
        if number.is_integer() and number >= 0:
            return int(number)
        raise at_line(self.label, line, f"the {what} {cell[:40]!r} is not a whole number from 0")

    def _rows(self, value: str, symmetric: bool) -> Iterator[tuple[int, str, str, str]]:
        """Each row's line, query, match and value, which is 1 if there is no such column."""
        rows = self._trec.rows(self._table) if self._trec else self._table_rows(value)
        for row in rows:
            line, query, match, cell = row
            if not query:
                raise at_line(self.label, line, "the query_id is empty")
            yield row
            if symmetric and match:
                yield line, match, query, cell

    def _table_rows(self, value: str) -> Iterator[tuple[int, str, str, str]]:
        if self.is_empty:
            return
        positions = self._positions(value)
        for rows in self._table.batches(positions[:2]):
            queries, matches, *values = (
                map(str.strip, rows.columns[i].tolist()) for i in positions
            )
            cells = values[0] if values else repeat("1", len(rows))
            yield from zip(rows.lines, queries, matches, cells, strict=True)

    def _positions(self, value: str) -> list[int]:
        """Where the query, the match and, if it is there, the value stand."""
        width = len(self._header.names)
        if self._no_header and width > 1 and not self._has("query_id"):
            usual = [0, 2, 4] if width >= 5 else [0, 1, 2][:width]  # match's own output has five
        else:
            usual = [self._header.position("query_id"), self._header.position("match_id")]
        if self._has(value) or value.isdecimal():
            return [*usual[:2], self._header.position(value)]
        if value == "score" and len(usual) == 2:
            notify(f"{self.label}: no score column, so every result scores 1 and keeps its place")
        return usual

    def _score(self, cell: str, line: int) -> float:
        score = _number(cell)
        if not isfinite(score):
            raise at_line(self.label, line, f"the score {cell[:40]!r} is not a number like 0.85")
        return score

    def _relevance(self, cell: str, line: int, what: str) -> int:
        if cell.lower() in _LABELS:
            return _LABELS[cell.lower()]
        number = _number(cell)
        if not number.is_integer() or abs(number) > _MAX_RELEVANCE:
            cause = f"the {what} {cell[:40]!r} is not a whole number like 0 or 1, nor true or false"
            raise at_line(self.label, line, cause)
        return int(number)

    def _note_repeats(self, lines: list[int], rule: str) -> None:
        if lines:
            more = f" (and {len(lines) - 1:,} more)" if len(lines) > 1 else ""
            notify(f"{self.label}, line {lines[0]}{more}: a repeated {rule}")


def _number(cell: str) -> float:
    """NaN for what is no number."""
    try:
        return float(cell)
    except ValueError:
        return float(cell.replace(",", ".")) if _DECIMAL_COMMA.fullmatch(cell) else nan


def _rank_in_file_order(scores: dict[str, float]) -> list[tuple[str, float]]:
    return sorted(scores.items(), key=itemgetter(1), reverse=True)


def _rank_as_trec_eval(scores: dict[str, float]) -> list[tuple[str, float]]:
    """By score in single precision, then by descending id. The rank field plays no part."""
    keyed = zip(array("f", scores.values()), scores.items(), strict=True)
    return [result for _, result in sorted(keyed, reverse=True)]
