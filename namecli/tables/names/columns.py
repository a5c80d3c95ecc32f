"""A table's columns as candidates for the name, and a choice among them."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

from namecli.tables.headers import Header, is_name_header
from namecli.tables.names.labels import (
    ANOTHER,
    ENDS,
    FATHER,
    FULL,
    NAME,
    OTHER,
    PARTY,
    UNKNOWN,
    Label,
    label_of,
)
from namecli.tables.names.samples import Sample, Sampler

Roles: TypeAlias = dict[str, list[int]]
"""The positions of the whole name under `NAME`, or those of its parts under their roles."""

BY_CELLS = "judging by the cells"

# The ranks of headers, from the likeliest: one that the user stated, `name`, `customer_name`,
# `Supplier Name` and `customer`.
STATED, PLAIN, USUAL, QUALIFIED, BARE_PARTY = range(5)


class Choice(NamedTuple):
    roles: Roles
    """Empty if nothing looks like a name."""
    doubt: str | None = None
    """Why the user should check the choice, as the words after "the names are read from 'x',"."""
    rivals: Sequence[int] = ()
    """Other columns that could be the name just as well."""

    @property
    def positions(self) -> list[int]:
        return [position for group in self.roles.values() for position in group]


class Columns:
    """Each column's label, and a sample of its cells, which is taken only when it is asked for."""

    def __init__(
        self,
        header: Header,
        sampler: Sampler,
        free: Sequence[int],
        stated: Mapping[int, str] | None = None,
    ) -> None:
        """Only the `free` columns are considered. `stated` has the roles that the user gave."""
        self.header, self._stated = header, stated or {}
        self.sample = cache(lambda position: Sample(sampler(position)))
        self.labels = {i: self._checked_label(i) for i in free}
        self.labels |= {i: Label(role) for i, role in self._stated.items()}
        if not self.having(FULL, NAME, *ENDS):
            # With no name of its own, a list of `agent_first_name` is one of agents.
            for i in self.having(ANOTHER, FATHER):
                if part := self.labels[i].part:
                    self.labels[i] = Label(part, is_qualified=True)

    def _checked_label(self, position: int) -> Label:
        """`last` may stand over dates, and `customer` over ids."""
        label = label_of(self.header.names[position])
        if label.is_weak or label.role == PARTY:
            sample = self.sample(position)
            if sample and not sample.are_words and (label.is_weak or sample.are_single):
                return Label(OTHER)
        return label

    def role(self, position: int) -> str:
        return self.labels[position].role

    def having(self, *roles: str) -> list[int]:
        return [i for i, label in self.labels.items() if label.role in roles]

    def rank(self, position: int) -> int:
        label = self.labels[position]
        if position in self._stated:
            return STATED
        if label.role == PARTY:
            return BARE_PARTY
        if not label.is_qualified:
            return PLAIN
        is_usual = label.role == FULL or is_name_header(self.header.names[position])
        return USUAL if is_usual else QUALIFIED

    def unread(
        self, chosen: Sequence[int], only_neighbours: bool = False, doubts_labels: bool = False
    ) -> list[int]:
        """The other columns that may hold names and do not repeat a chosen one.

        The nearest come first, and the one on the right before the one on the left. With
        `doubts_labels`, a neighbour counts even if its header says that it is something else.
        """

        def distance(i: int) -> tuple[int, bool]:
            return min((abs(i - each), i < each) for each in chosen)

        free = [i for i in self.having(UNKNOWN, NAME, PARTY, FATHER, ANOTHER) if i not in chosen]
        free += (i for i in self.having(OTHER) if doubts_labels and distance(i)[0] == 1)
        return [
            i
            for i in sorted(free, key=distance)
            if not (only_neighbours and distance(i)[0] > 1)
            and self.sample(i).may_be_names
            and not any(self.sample(i).repeats(self.sample(each)) for each in chosen)
        ]

    def could_be(self, position: int) -> str:
        """A `Choice.doubt`."""
        return f"though {self.header.shown(position)} could be it too"
