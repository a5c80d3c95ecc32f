"""Reads judgements and runs, whose pairs are known by ids, and notes any names beside the ids."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import repeat
from operator import itemgetter

from namecli.evaluation.measures import Gold, Results
from namecli.evaluation.reading import trec
from namecli.evaluation.reading.input import Input
from namecli.evaluation.reading.names import Names
from namecli.runtime.errors import DataError, at_line
from namecli.runtime.notices import notify
from namecli.tables.headers import Header

_IS_RETRIEVED = {"match": True, "ambiguous": False, "none": False}


def status_position(header: Header) -> int | None:
    """The status that `join` writes. In the output of `match`, it is a column of the lists."""
    status = header.find("status")
    is_from_match = status is not None and {"query", "match"} <= {*header.names[:status]}
    return None if is_from_match else status


def is_retrieved(status: str, label: str, line: int) -> bool:
    if status not in _IS_RETRIEVED:
        cause = f"the status {status[:40]!r} is not match, ambiguous or none, as join writes it"
        raise at_line(label, line, cause)
    return _IS_RETRIEVED[status]


def read_gold(source: Input, symmetric: bool, names: Names | None) -> Gold:
    """The judgements. A query that is known to have no match has an empty mapping."""
    if source.trec is trec.RUN:
        raise DataError(f"{source.label}: a TREC run, not judgements: GOLD comes first")
    # A reviewed file, the output of match with a label column, is gold too.
    judgement = next(filter(source.has, ("relevance", "label", "relevant", "rel", "grade")), None)
    if judgement is None and all(map(source.has, ("query", "match", "score"))):
        notify(f"{source.label} is the output of match, and is taken as GOLD, which comes first")
    gold: defaultdict[str, dict[str, int]] = defaultdict(dict)
    repeats = []
    for line, query, match, value in _rows(source, judgement or "relevance", symmetric, names):
        judged = gold[query]
        if not match:
            continue
        relevance = 1 if value == "1" else source.relevance(value, line, "relevance")
        if match in judged:
            repeats.append(line)
        if judged.setdefault(match, relevance) != relevance:
            cause = f"{query!r} with {match!r} is judged {relevance}, but {judged[match]} above"
            raise at_line(source.label, line, cause)
    if not gold:
        raise DataError(f"{source.label}: no judgements, so there is nothing to evaluate")
    if not symmetric:
        source.note_repeats(repeats, "pair counts once")
    return dict(gold)


def read_run(source: Input, symmetric: bool, names: Names | None) -> Results:
    """The results, best first. A query that is listed as unmatched has none."""
    if source.trec is trec.QRELS:
        raise DataError(f"{source.label}: TREC qrels, not a run: GOLD comes first")
    if source.score_column and not source.trec and not source.is_empty:
        source.header.position(source.score_column)
    found: defaultdict[str, dict[str, float]] = defaultdict(dict)
    repeats = []
    for line, query, match, value in _rows(
        source, source.score_column or "score", symmetric, names
    ):
        scores = found[query]
        if not match:
            continue
        score = source.score(value, line)
        if match in scores:
            repeats.append(line)
            if score <= scores[match]:
                continue
            del scores[match]  # so that among ties it stands where its best row stood
        scores[match] = score
    if not symmetric:
        source.note_repeats(repeats, "pair counts once, with its best score")
    rank = _rank_as_trec_eval if source.trec else _rank_in_file_order
    return {query: rank(scores) for query, scores in found.items()}


def _rows(
    source: Input, value: str, symmetric: bool, names: Names | None
) -> Iterator[tuple[int, str, str, str]]:
    """Each row's line, query, match and value, which is 1 if there is no such column."""
    rows = source.trec.rows(source.table) if source.trec else _table_rows(source, value, names)
    for row in rows:
        line, query, match, cell = row
        if not query:
            raise at_line(source.label, line, "the query_id is empty")
        yield row
        if symmetric and match:
            yield line, match, query, cell


def _table_rows(
    source: Input, value: str, names: Names | None
) -> Iterator[tuple[int, str, str, str]]:
    if source.is_empty:
        return
    positions = _positions(source, value)
    named = _name_positions(source)
    # In a reviewed file, the judgement overrules the status.
    is_judged = value != (source.score_column or "score") and source.has(value)
    status = None if is_judged else status_position(source.header)
    statuses = [] if status is None else [status]
    for rows in source.table.batches(positions[:2], [*positions, *named, *statuses]):
        if names and named:
            names.queries.learn(rows.columns[positions[0]], rows.columns[named[0]])
            names.matches.learn(rows.columns[positions[1]], rows.columns[named[1]])
        queries, matches, *values = (map(str.strip, rows.columns[i].tolist()) for i in positions)
        cells = values[0] if values else repeat("1", len(rows))
        found = zip(rows.lines, queries, matches, cells, strict=True)
        if status is None:
            yield from found
            continue
        for (line, query, match, cell), word in zip(found, rows.columns[status], strict=True):
            is_result = match and is_retrieved(word.strip(), source.label, line)
            yield line, query, match if is_result else "", cell


def _positions(source: Input, value: str) -> list[int]:
    """Where the query, the match and, if it is there, the value stand."""
    width = len(source.header.names)
    if source.no_header and width > 1 and not source.has("query_id"):
        usual = [0, 2, 4] if width >= 5 else [0, 1, 2][:width]  # match's own output has five
    else:
        usual = [source.header.position("query_id"), source.header.position("match_id")]
    if source.has(value) or value.isdecimal():
        return [*usual[:2], source.header.position(value)]
    if value == "score" and len(usual) == 2:
        notify(f"{source.label}: no score column, so every result scores 1 and keeps its place")
    return usual


def _name_positions(source: Input) -> list[int]:
    """Where the two names stand, if the table has them as `match` or `join` writes them."""
    for columns in (("query", "match"), ("query_name", "match_name")):
        if all(map(source.has, columns)):
            return [*map(source.header.position, columns)]
    return [1, 3] if source.no_header and len(source.header.names) >= 5 else []


def _rank_in_file_order(scores: dict[str, float]) -> list[tuple[str, float]]:
    return sorted(scores.items(), key=itemgetter(1), reverse=True)


def _rank_as_trec_eval(scores: dict[str, float]) -> list[tuple[str, float]]:
    """By score, then by descending id. The rank field plays no part."""
    return sorted(scores.items(), key=itemgetter(1, 0), reverse=True)
