"""What every kind of value provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from importlib.resources import files
from typing import ClassVar, Self

import numpy as np

from namecli.comparisons.values import Integers, Value, Values, Verdict


class Kind(ABC):
    noun: ClassVar[str]
    near: ClassVar[float]
    conflicting: ClassVar[float]
    """How often two records of one party nearly agree, and how often they conflict."""

    has_spans: ClassVar[bool] = False
    """Whether a value stands for all from its `low` to its `high`."""
    not_missing: ClassVar[tuple[str, ...]] = ()
    """Values of this kind that in any other column would mark a missing one."""

    @abstractmethod
    def read(self, text: str) -> Sequence[Value]:
        """What one value of a cell can mean. Nothing, if it is not of this kind."""

    def recognises(self, text: str) -> bool:
        """Whether this value speaks for a column of this kind."""
        return bool(self.read(text))

    def settled_by(self, texts: Iterable[str]) -> Self:
        """This kind, reading by whatever convention these values of one column show."""
        return self

    def compare(self, left: Values, right: Values) -> Integers:
        """The verdict on each pair."""
        return np.where(left.hashes == right.hashes, Verdict.AGREES, Verdict.CONFLICT)


def shipped_table(filename: str) -> list[list[str]]:
    text = (files("namecli") / "data" / filename).read_text(encoding="utf-8")
    return [line.split("\t") for line in text.splitlines()]
