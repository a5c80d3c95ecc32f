"""Turns the arguments of `evaluate` into the plain data that the measures take."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from namecli.api.frames import MemoryTable, library_of, text_of
from namecli.evaluation import CLUSTER_DEFAULTS
from namecli.evaluation.checks import check_shared_rows
from namecli.evaluation.clustered import Partition
from namecli.evaluation.contingency import Contingency
from namecli.evaluation.measures import Gold, evaluate, evaluate_clusters
from namecli.evaluation.reading import clusters
from namecli.evaluation.reading.runs import is_retrieved, status_position
from namecli.runtime.errors import DataError

_RUN_DEFAULTS = ("precision", "recall", "f1", "map")


def measured(gold: Any, run: Any, measures: Sequence[str] | None) -> dict[str, float]:
    gold, run = _held(gold, "gold"), _held(run, "run")
    is_table = isinstance(run, MemoryTable)
    if isinstance(run, Mapping) or (is_table and clusters.cluster_position(run.header) is not None):
        entities, is_complete = _entities(gold)
        rows = Contingency(entities, _clusters(run))
        check_shared_rows(rows, "the gold", "the run", is_complete)
        return evaluate_clusters(rows.overlaps(), measures or CLUSTER_DEFAULTS)

    judged = _judged(gold)
    scored: dict[str, dict[str, float]] = {}
    for query_id, match_id, score in _table_results(run) if is_table else map(_result, run):
        results = scored.setdefault(str(query_id), {})
        if match_id is not None:
            results.setdefault(str(match_id), float(score))
    if scored and judged.keys().isdisjoint(scored):
        raise DataError("the gold pairs and the run share no query id")
    ranked = {q: sorted(each.items(), key=lambda pair: -pair[1]) for q, each in scored.items()}
    return evaluate(judged, ranked, _RUN_DEFAULTS if measures is None else measures)


def _held(data: Any, label: str) -> MemoryTable | Mapping[Any, Any] | list[Any]:
    """A data frame or a dict for each row becomes a table."""
    if library_of(data):
        return MemoryTable(data, label)
    if isinstance(data, Mapping) or library_of(data, "Series") == "pandas":
        return dict(data.items())
    items = list(data)
    return MemoryTable(items, label) if items and isinstance(items[0], Mapping) else items


def _texts(table: MemoryTable, positions: Sequence[int]) -> Iterator[tuple[str, ...]]:
    columns = table.rows(positions).columns
    return zip(*(map(str.strip, columns[i]) for i in positions), strict=True)


def _result(item: Any) -> tuple[Any, Any, Any]:
    if hasattr(item, "match_id"):
        return item.query_id, item.match_id, item.score
    query_id, match_id, score = item
    return query_id, match_id, score


def _table_results(run: MemoryTable) -> Iterator[tuple[str, str | None, str]]:
    positions = [*map(run.header.position, ("query_id", "match_id", "score"))]
    if (status := status_position(run.header)) is not None:
        positions.append(status)
    for line, (query_id, match_id, score, *statuses) in enumerate(_texts(run, positions), 1):
        is_result = match_id and all(is_retrieved(each, "run", line) for each in statuses)
        yield query_id, match_id if is_result else None, score


def _judged(gold: Any) -> Gold:
    judged: dict[str, dict[str, int]] = {}
    rows: Iterable[Sequence[Any]] = gold.items() if isinstance(gold, Mapping) else gold
    if isinstance(gold, MemoryTable):
        grades = [name for name in ("relevance", "label") if gold.header.find(name) is not None]
        texts = _texts(gold, [*map(gold.header.position, ("query_id", "match_id", *grades[:1]))])
        rows = ((q, match, *map(_grade, grade if match else ())) for q, match, *grade in texts)
    for query_id, match_id, *relevance in rows:
        matches = judged.setdefault(str(query_id), {})
        if text_of(match_id):
            matches[str(match_id)] = relevance[0] if relevance else 1
    return judged


def _grade(cell: str) -> int:
    if cell in ("True", "False"):
        return int(cell == "True")
    if not cell.removeprefix("-").isdecimal():
        raise DataError(f"gold: the relevance {cell[:40]!r} is not a whole number like 0 or 1")
    return int(cell)


def _partition(table: MemoryTable, ids: int | None, labels: int) -> Partition:
    rows = table.rows([labels] if ids is None else [ids, labels])
    return clusters.read_partition(table.header, [rows], ids, labels)


def _as_table(labels: Mapping[Any, Any], label: str, column: str) -> MemoryTable:
    return MemoryTable([*labels.items()], label, ("id", column))


def _entities(gold: Any) -> tuple[Partition, bool]:
    """The entities, and whether they were given as such and not as pairs."""
    if isinstance(gold, Mapping) and gold:
        gold = _as_table(gold, "gold", clusters.ENTITY)
    if isinstance(gold, MemoryTable):
        labels = clusters.entity_position(gold.header)
        if labels is not None:
            return _partition(gold, clusters.gold_id_position(gold.header, None), labels), True
    return clusters.entities_of(_judged(gold), "gold"), False


def _clusters(run: Any) -> Partition:
    table = run if isinstance(run, MemoryTable) else _as_table(run, "run", clusters.CLUSTER)
    labels = clusters.cluster_position(table.header)
    return (
        clusters.NO_ROWS if labels is None else _partition(table, table.header.find("id"), labels)
    )
