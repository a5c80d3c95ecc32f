"""Reads the spans of documents, whether judged or found."""

from collections import defaultdict

from namecli.evaluation.reading.input import SPAN_COLUMNS, Input, as_number
from namecli.evaluation.spans import Span, Spans
from namecli.runtime.errors import DataError, OptionError, at_line


def read_spans(source: Input, with_ids: bool) -> Spans:
    """The spans. A row with neither start nor end lists a document that has none."""
    if source.score_column:
        raise OptionError("--score-column does not apply to spans, which have no scores")
    if source.is_empty:
        return {}
    if source.trec:
        raise DataError(f"{source.label}: {source.trec.kind}, but GOLD holds spans")
    positions = [*map(source.header.position, SPAN_COLUMNS)]
    if source.has_match_ids or with_ids:
        positions.append(source.header.position("match_id"))
    listed: defaultdict[str, set[Span]] = defaultdict(set)
    repeats = []
    for line, (document, start, end, *ids) in source.table.texts(*positions):
        if not document:
            raise at_line(source.label, line, "the document is empty")
        spans = listed[document]
        if not any((start, end, *ids)):
            continue
        span = Span(_offset(source, start, line, "start"), _offset(source, end, line, "end"), *ids)
        if span.end <= span.start:
            cause = f"the end {end} is not after the start {start}: ends are exclusive"
            raise at_line(source.label, line, cause)
        if with_ids and not span.match_id:
            cause = "the match_id is empty: fill it, or drop GOLD's column to judge only places"
            raise at_line(source.label, line, cause)
        if span in spans:
            repeats.append(line)
        spans.add(span)
    source.note_repeats(repeats, "span counts once")
    if with_ids:
        return dict(listed)
    return {key: {Span(s.start, s.end) for s in spans} for key, spans in listed.items()}


def _offset(source: Input, cell: str, line: int, what: str) -> int:
    number = as_number(cell)  # pandas writes 5.0 in a column that has a gap, and R 1e+05
    if number.is_integer() and number >= 0:
        return int(number)
    raise at_line(source.label, line, f"the {what} {cell[:40]!r} is not a whole number from 0")
