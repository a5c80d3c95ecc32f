"""The union of several filters' candidates, for a repeated `--filter`."""

from collections.abc import Sequence

from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates
from namecli.filters.base import Filter


def merged(parts: Sequence[Candidates]) -> Candidates:
    """Each query's candidates from all parts, for as many queries as they all cover."""
    import numpy as np

    count = min(len(part.starts) for part in parts) - 1
    firsts = np.arange(count + 1, dtype=np.uint64) << np.uint64(32)
    pairs = np.sort(
        np.concatenate(
            [
                np.repeat(firsts[:-1], np.diff(part.starts[: count + 1]))
                + np.asarray(part.names[: part.starts[count]])
                for part in parts
            ]
        )
    )
    pairs = pairs[np.diff(pairs, prepend=~np.uint64(0)) != 0]
    union = Candidates(np.searchsorted(pairs, firsts).astype(np.uint32), pairs.astype(np.uint32))
    for part in parts:
        union.counts.update(part.counts)
    return union


class Union(Filter):
    def __init__(self, members: Sequence[Filter]) -> None:
        super().__init__(members[0].scorer, "union")
        self._members = members

    def is_replaced_by_blocks(self, are_small: bool) -> bool:
        explicit = (member for member in self._members if not member.is_automatic)
        return all(member.is_replaced_by_blocks(are_small) for member in explicit)

    def candidates(self, queries: Strings) -> Candidates:
        found = []
        for member in self._members:
            found.append(member.candidates(queries))
            queries = queries.slice(0, len(found[-1].starts) - 1)
        return merged(found)
