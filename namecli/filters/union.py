"""The candidates of several filters together."""

from collections.abc import Sequence

from namecli._native.core import Strings
from namecli.filters.base import Filter
from namecli.pairs import Candidates


class Union(Filter):
    def __init__(self, members: Sequence[Filter]) -> None:
        super().__init__(members[0].scorer, "union")
        self._members = members

    def candidates(self, queries: Strings) -> Candidates:
        found = []
        for member in self._members:
            found.append(member.candidates(queries))
            queries = queries.slice(0, len(found[-1].starts) - 1)
        by_query = zip(*(candidates.lists() for candidates in found), strict=False)
        union = Candidates.from_lists(set[int]().union(*lists) for lists in by_query)
        for candidates in found:
            union.counts.update(candidates.counts)
        return union
