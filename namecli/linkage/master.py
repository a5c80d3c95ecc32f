"""`--master`: one row for each cluster, with the best value of each column.

The best value is the commonest in the cluster, and of equally common ones the fullest. Spellings of
one value count together, and the commonest of them is written. A placeholder is never chosen.
"""

from collections.abc import Callable, Iterator

import numpy as np

from namecli._native import core
from namecli._native.core import NONE, Column, Strings
from namecli.arrays.numbering import first_positions, numbered, pair_keys
from namecli.comparisons.cells import Cells
from namecli.comparisons.person_names import is_no_name
from namecli.comparisons.placeholders import is_filler, is_missing
from namecli.comparisons.values import Flags, Integers, take
from namecli.linkage.dedupe import Deduplicated
from namecli.linkage.output import DedupeLayout, lots_of, positions
from namecli.tables.writer import unique_headers
from namecli.text.normalize import normalize_all


def _parsed(result: Deduplicated, position: int) -> Cells | None:
    """The records' cells of this column, if it is compared on its own."""
    schema, records = result.scorer.schema, result.finder.reference
    both = zip(records.cells[len(schema.name_fields) :], schema.reference.columns, strict=True)
    return next((cells for cells, group in both if [*group] == [position]), None)


def _usable(result: Deduplicated, position: int) -> Flags:
    """Whether each row has a real value in this column."""
    distinct, labels = core.distinct(result.table.rows.columns[position])

    def are_not(test: Callable[[str], object]) -> Flags:
        found = np.array([*(not test(cell.strip()) for cell in distinct), False])
        return np.asarray(found[np.minimum(labels, len(distinct))])

    if position in result.scorer.schema.reference.name_positions:
        is_stated = are_not(is_no_name) & result.finder.reference.are_named[result.record_of_row]
    elif parsed := _parsed(result, position):  # Its kind knows more: that NA is Namibia, say.
        is_stated = parsed.sizes[result.record_of_row] > 0
    else:
        is_stated = are_not(is_missing)
    return is_stated & are_not(is_filler)


def _values(result: Deduplicated, position: int, rows: Integers, cells: Strings) -> Integers:
    """A number for each of these rows, which the spellings of one value share."""
    if parsed := _parsed(result, position):
        return numbered(parsed.first_hashes()[result.record_of_row[rows]])[1]
    return np.asarray(core.distinct(normalize_all(cells, "fold"))[1]).astype(np.int64)


def _counts(clusters: Integers, values: Integers) -> Integers:
    """For each row, how many rows of its cluster have its value."""
    numbers = numbered(pair_keys(clusters, values))[1]
    return np.bincount(numbers)[numbers]


def best_rows(result: Deduplicated, position: int) -> Integers:
    """For each cluster, the row with the best value in this column, or -1 if none has any."""
    rows = np.flatnonzero(_usable(result, position))
    clusters, cells = result.clusters[rows], take(result.table.rows.columns[position], rows)
    distinct, labels = core.distinct(cells)
    spellings, values = np.asarray(labels), _values(result, position, rows, cells)
    lengths = np.array([sum(map(str.isalnum, cell)) for cell in distinct], np.int64)[spellings]
    fullest = np.zeros(len(rows), np.int64)
    groups = numbered(pair_keys(clusters, values))[1]
    np.maximum.at(fullest, groups, lengths)
    ranks = (lengths, _counts(clusters, spellings), fullest[groups], np.bincount(groups)[groups])
    order = np.lexsort((*(-each for each in ranks), clusters))
    winners = order[np.diff(clusters[order], prepend=-1) != 0]
    best = np.full(len(result.cluster_ids), -1)
    best[clusters[winners]] = rows[winners]
    return best


def _member_ids(result: Deduplicated) -> Strings:
    order = np.argsort(result.clusters, kind="stable")
    is_first = np.diff(result.clusters[order], prepend=-1) != 0
    separators = Strings(["; "]).take(np.where(is_first, NONE, 0).astype(np.uint32))
    ids = Strings.join([separators, take(result.ids, order)], "", skip_empty=False)
    return Strings(ids.data, np.asarray(ids.offsets)[np.r_[np.flatnonzero(is_first), len(order)]])


class MasterLayout:
    """The id column has the id of the cluster's first row, and `ids` has those of all its rows."""

    review = None

    def __init__(self, result: Deduplicated) -> None:
        self._result, rows = result, DedupeLayout(result, explain=False)
        self._kept = rows.kept
        names = unique_headers(["cluster_id", "ids", *rows.headers[: len(rows.kept)]])
        self.headers = [names[0], *names[2:], names[1]]
        self.types = {i + 1: each for i, each in rows.types.items()}

    def columns(self, is_typed: bool) -> Iterator[list[Column]]:
        result = self._result
        cells, ids = result.table.rows.copied(is_typed), _member_ids(result)
        firsts = first_positions(result.clusters)
        best = [firsts if i == result.id_column else best_rows(result, i) for i in self._kept]
        for lot in lots_of(len(result.cluster_ids)):
            yield [
                Column.integers(positions(result.cluster_ids[lot])),
                *(
                    Column.texts(cells[i], positions(rows[lot]))
                    for i, rows in zip(self._kept, best, strict=True)
                ),
                Column.texts(ids.slice(lot.start, lot.stop)),
            ]
