"""`--previous`: gives the clusters the ids that they had in an earlier run's output.

An old id goes to the cluster that now holds most of its rows. After a split, the other parts get
new ids. After a merge, the cluster takes the id that brought it most rows, and the others retire.

A retired id is not in the next output, so the run after that cannot see it. New ids therefore do
not follow straight on the highest known one: they start a pseudo-random distance above it.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import xxhash

from namecli._native.core import NONE, Strings
from namecli.arrays.numbering import numbered, pair_keys
from namecli.comparisons.values import Flags, Integers, sizes_of, take
from namecli.linkage.columns.candidates import own_columns
from namecli.linkage.inputs import Input
from namecli.linkage.row_identity import EDITED, by_occurrence, first_rows, keys_of, shared_words
from namecli.runtime.errors import DataError, at_line
from namecli.runtime.notices import notify

_LONGEST_JUMP = 1_000_000
_HIGHEST_ID = NONE - 1


def _old_ids(previous: Input) -> Integers:
    """Each row's cluster id, or 0 if it is blank, as in rows that were added to an output."""
    header = previous.header
    cells = previous.rows.columns[
        header.position("cluster_id", "; --previous takes dedupe's output")
    ]
    ids = np.zeros(len(cells), np.int64)
    for row, cell in enumerate(cells):
        text = cell.strip().removesuffix(".0")
        if text.isdecimal() and len(text) <= 10 and 0 < int(text) <= _HIGHEST_ID:
            ids[row] = int(text)
        elif text:
            cause = f"the cluster_id {cell[:40]!r} is no whole number from 1 to {_HIGHEST_ID:,}"
            raise at_line(header.label, previous.rows.lines[row], cause)
    return ids


def _shared_columns(table: Input, previous: Input, chosen: Sequence[int]) -> list[list[Strings]]:
    """The cells of both tables, in those of these columns that the earlier one has too."""
    names, old_names = table.header.names, previous.header.names
    added = own_columns(old_names)
    old = {name: i for i, name in reversed([*enumerate(old_names)]) if i not in added}
    shared = [i for i in chosen if names[i] in old]
    return [
        [table.rows.columns[i] for i in shared],
        [previous.rows.columns[old[names[i]]] for i in shared],
    ]


def _earlier_rows(
    table: Input, previous: Input, id_column: int | None, name_columns: Sequence[int]
) -> Integers:
    """For each row, the same row in the earlier output, or -1."""

    rows = np.full(len(table), -1)

    def pair_by(columns: Sequence[int], among: Flags | bool = True) -> Integers:
        """Pairs the rows that are still free and agree in these columns, and returns them."""
        keys, old_keys = keys_of(*_shared_columns(table, previous, columns))
        free = np.flatnonzero((rows < 0) & among)
        old_free = np.setdiff1d(np.arange(len(previous)), rows)
        found = first_rows(by_occurrence(old_keys[old_free]), by_occurrence(keys[free]))
        rows[free] = np.r_[old_free, -1][found]
        return free[found >= 0]

    others = [i for i in range(len(table.header.names)) if i != id_column]
    ours, theirs = _shared_columns(table, previous, others)
    has_ids = id_column is not None and table.header.names[id_column] in previous.header.names
    if not ours and not has_ids:
        raise previous.header.error(f"it has none of the columns of {table.header.label}")
    if id_column is None or not has_ids:
        pair_by(others)
        return rows

    unchanged = pair_by([id_column, *others])
    renumbered = pair_by(others) if ours else unchanged[:0]
    is_identified = sizes_of(table.rows.columns[id_column]) > 0
    named_alike = pair_by([id_column, *name_columns], is_identified)
    if len(renumbered) > len(unchanged) + len(named_alike):
        notify(
            f"{previous.header.label}: most ids stand beside other names there than now, so"
            " the rows are recognised by their other cells"
        )
    elif len(renamed := pair_by([id_column], is_identified)):
        rows[renamed[shared_words(ours, renamed, theirs, rows[renamed]) < EDITED]] = -1
    return rows


def overlaps(clusters: Integers, old_ids: Integers) -> tuple[Integers, Integers, Integers]:
    """Each cluster and old id that some rows have together, and how many rows those are.

    The largest overlap comes first, and of equal ones that with the earlier row.
    """
    keys, numbers = numbered(pair_keys(clusters, old_ids))
    sizes = np.bincount(numbers)
    order = np.argsort(-sizes, kind="stable")
    return keys[order] >> 32, keys[order] & NONE, sizes[order]


class Previous:
    """The last of the `earlier` outputs is followed. No id of any of them goes to a new cluster."""

    def __init__(
        self,
        table: Input,
        earlier: Sequence[Input],
        id_column: int | None,
        name_columns: Sequence[int],
    ) -> None:
        self._table, self._label = table, earlier[-1].header.label
        all_ids = [*map(_old_ids, earlier)]
        self._highest = max(int(ids.max(initial=0)) for ids in all_ids)
        self._count = len(np.unique(all_ids[-1][all_ids[-1] > 0]))
        self._rows = _earlier_rows(table, earlier[-1], id_column, name_columns)
        self.old_ids: Integers = np.r_[all_ids[-1], 0][self._rows]
        """Each row's earlier cluster id, or 0."""
        if len(table) and self._count and not self.old_ids.any():
            notify(f"{self._label}: none of its rows is in the list, so all cluster ids are new")

    def ids_for(self, clusters: Integers) -> tuple[Integers, Counter[str]]:
        """Each cluster's id, and counts for `--stats`."""
        rows, old = self._rows, self.old_ids
        known = np.flatnonzero(old)
        known = known[np.argsort(rows[known], kind="stable")]  # Ties go to the older row.
        holders, olds, _ = overlaps(clusters[known], old[known])
        heirs = np.sort(np.unique(olds, return_index=True)[1])
        heirs = heirs[np.unique(holders[heirs], return_index=True)[1]]
        ids = np.zeros(clusters.max(initial=-1) + 1, np.int64)
        ids[holders[heirs]] = olds[heirs]

        new = np.flatnonzero(ids == 0)
        digest, fresh = xxhash.xxh3_64(), np.flatnonzero(ids[clusters] == 0)
        for column in self._table.rows.columns:
            digest.update(take(column, fresh).data)
        first = self._highest + 1 + digest.intdigest() % _LONGEST_JUMP
        if first + len(new) > _HIGHEST_ID:
            raise DataError(f"{self._label}: its cluster ids leave no room for new ones")
        ids[new] = first + np.arange(len(new))
        counts = Counter(
            ids_kept=len(heirs),
            ids_new=len(new),
            ids_retired=self._count - len(heirs),
            merges=int(np.count_nonzero(np.bincount(holders) > 1)),
            splits=int(np.count_nonzero(np.unique(olds, return_counts=True)[1] > 1)),
            rows_moved=int(np.count_nonzero(ids[clusters[known]] != old[known])),
        )
        return ids, counts
