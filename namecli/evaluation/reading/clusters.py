"""Reads gold entities and a run's clusters, each of which gives every row's id a label."""

import re
from array import array
from collections.abc import Iterable, Sequence

from namecli._native import core
from namecli._native.core import Strings
from namecli.evaluation.clustered import Partition, transitive_closure
from namecli.evaluation.measures import Gold
from namecli.runtime.errors import at_line
from namecli.runtime.notices import notify
from namecli.tables.headers import Header
from namecli.tables.reader import Rows

ENTITY, CLUSTER = "entity", "cluster_id"
NO_ROWS = Partition(Strings([]), Strings([]))
_CLUSTER_HEADER = re.compile(rf"{CLUSTER}(_\d+)?", re.IGNORECASE)


def _holds_pairs(header: Header) -> bool:
    """The output of `join` may have copied an `entity` or a `cluster_id` from its lists."""
    return all(header.find(column) is not None for column in ("query_id", "match_id"))


def cluster_position(header: Header) -> int | None:
    """A list that was clustered twice has two such columns, and the last is the newer."""
    found = [i for i, name in enumerate(header.names) if _CLUSTER_HEADER.fullmatch(name.strip())]
    return found[-1] if found and not _holds_pairs(header) else None


def entity_position(header: Header) -> int | None:
    """Another run's clusters can serve as the entities."""
    found = None if _holds_pairs(header) else header.find(ENTITY)
    return cluster_position(header) if found is None else found


def id_position(header: Header, names: Iterable[str | None]) -> int | None:
    """The first of these columns that the table has."""
    positions = (header.find(name) for name in names if name)
    return next((position for position in positions if position is not None), None)


def gold_id_position(header: Header, chosen: str | None) -> int | None:
    """In a table of two columns, the ids need no particular header."""
    found = id_position(header, [chosen, "id"])
    if found is None and len(header.names) == 2:
        return int(entity_position(header) == 0)
    return found


def read_partition(
    header: Header, batches: Iterable[Rows], ids: int | None, labels: int
) -> Partition:
    """From the columns at these positions. Without ids, the rows are numbered."""
    keys, groups, lines = [], [], array("Q")
    for rows in batches:
        numbers = Strings.numbered(rows.first + 1, len(rows))
        keys.append(numbers if ids is None else _filled(header, rows, ids))
        groups.append(_filled(header, rows, labels))
        lines.extend(rows.lines)
    found = Partition(Strings.concatenate(keys), Strings.concatenate(groups))
    has_repeats = len(core.distinct(found.ids)[0]) < len(lines)
    return _without_repeats(found, header.label, lines) if has_repeats else found


def _filled(header: Header, rows: Rows, position: int) -> Strings:
    cells = [*map(str.strip, rows.columns[position].tolist())]
    if "" in cells:
        line = rows.lines[cells.index("")]
        raise at_line(header.label, line, f"the {header.names[position][:40]} is empty")
    return Strings(cells)


def _without_repeats(rows: Partition, source: str, lines: Sequence[int]) -> Partition:
    labels: dict[str, str] = {}
    repeats = []
    for line, id, label in zip(lines, rows.ids, rows.labels, strict=True):
        if id in labels:
            repeats.append(line)
        if labels.setdefault(id, label) != label:
            cause = f"{id[:40]!r} is in {label[:40]!r}, but in {labels[id][:40]!r} above"
            raise at_line(source, line, cause)
    more = f" (and {len(repeats) - 1:,} more)" if len(repeats) > 1 else ""
    notify(f"{source}, line {repeats[0]}{more}: a repeated id counts once")
    return Partition(Strings(labels), Strings(labels.values()))


def entities_of(gold: Gold, label: str) -> Partition:
    """The entities that follow from gold pairs, if a match of a match is a match too."""
    judged = [(q, match, grade > 0) for q, found in gold.items() for match, grade in found.items()]
    ids = [*gold, *(match for _, match, _ in judged)]
    entities = transitive_closure(ids, ((q, match) for q, match, is_right in judged if is_right))
    joined = [(q, m) for q, m, is_right in judged if not is_right and entities[q] == entities[m]]
    if joined:
        more = f" (and {len(joined) - 1:,} more)" if len(joined) > 1 else ""
        notify(
            f"{label}: {joined[0][0][:40]!r} with {joined[0][1][:40]!r}{more} is judged wrong, but"
            " counts as right, since a chain of right pairs connects the two"
        )
    return Partition(Strings(entities), Strings(entities.values()))
