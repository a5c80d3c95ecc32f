"""What every kind of column provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from enum import Enum, auto
from typing import ClassVar, NamedTuple, Self

import numpy as np

from namecli.comparisons.values import Hashes, Integers, Level, Value, Values
from namecli.store.models import SHIPPED


class Sharing(Enum):
    """Who, besides the entity itself, is likely to have the same value."""

    NOBODY = auto()
    """A given name, or a date of birth."""
    FAMILY = auto()
    """A family name, or a parent's name."""
    PLACE = auto()
    """Those who live or work in one place. All such columns change when an entity moves."""
    ANYONE = auto()
    """Any related records may: an e-mail address, a policy number, or a column of text."""


class Outcome(NamedTuple):
    """One level of a kind, with its prior probabilities. A fit to the data replaces them."""

    words: str
    """What `--explain` calls it."""
    m: float
    """How often two records of one entity reach this level."""
    u: float = 0.0
    """How often two strangers do. For agreement and conflict, term frequencies say that."""


class Kind(ABC):
    name: ClassVar[str]
    """What `--column-kind` and a saved model call it."""
    noun: ClassVar[str]
    """What messages call one value."""
    sharing: ClassVar[Sharing] = Sharing.ANYONE
    outcomes: ClassVar[Mapping[int, Outcome]]

    near: ClassVar[float]
    conflicting: ClassVar[float]
    """The fixed m of a near miss and of a conflict in screening, where nothing is fitted."""

    has_spans: ClassVar[bool] = False
    """Whether a value stands for all from its `low` to its `high`, as a year does for its days."""
    is_one_value: ClassVar[bool] = False
    """Whether a cell is parsed whole. Otherwise semicolons separate alternative values."""
    has_fillers: ClassVar[bool] = True
    """Whether a word such as `Declined` marks a missing value. In plain text it may be a status."""
    not_missing: ClassVar[tuple[str, ...]] = ()
    """Values of this kind that in any other column would mark a missing one."""

    @abstractmethod
    def read(self, text: str) -> Sequence[Value]:
        """What one value of a cell can mean. Nothing, if it is not of this kind."""

    def recognises(self, text: str) -> bool:
        """Whether this value speaks for a column of this kind, whatever its header."""
        return bool(self.read(text))

    def settled_by(self, texts: Iterable[str]) -> Self:
        """This kind, adapted to one column's values: to their order of day and month, say."""
        return self

    def finished(self, values: Values) -> Values:
        """The values of `read`, after any work that is faster for many at once."""
        return values

    def compare(self, left: Values, right: Values) -> Integers:
        """The level of each pair."""
        return np.where(left.hashes == right.hashes, Level.AGREES, Level.CONFLICT)

    def estimate(self, left: Values, right: Values) -> Integers:
        """A cheaper `compare`, which may miss near levels. It serves to prune candidate pairs."""
        return self.compare(left, right)

    def blocking_terms(self, values: Values) -> tuple[Integers, Hashes]:
        """Terms of which two similar values likely share one: each term's value, and its hash."""
        return np.arange(len(values.hashes)), values.hashes


def shipped_table(filename: str) -> list[list[str]]:
    text = (SHIPPED / filename).read_text(encoding="utf-8")
    return [line.split("\t") for line in text.splitlines()]
