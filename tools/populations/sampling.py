"""Random draws that the generators share."""

import random
from bisect import bisect
from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import Generic, TypeVar

T = TypeVar("T")


class Weighted(Generic[T]):
    """A discrete distribution. Calling it draws one value."""

    def __init__(self, weights: Mapping[T, float]) -> None:
        self._values, self._totals = list(weights), list(accumulate(weights.values()))

    def __call__(self, rng: random.Random) -> T:
        return self._values[bisect(self._totals, rng.random() * self._totals[-1])]


def zipf(values: Iterable[T], offset: float = 2) -> Weighted[T]:
    """Earlier values are commoner, by Zipf's law. A larger offset flattens the head."""
    return Weighted({value: 1 / (offset + rank) for rank, value in enumerate(values)})


def listed(text: str) -> list[str]:
    """The items of a comma-separated text, which may span lines."""
    return [" ".join(item.split()) for item in text.split(",")]


def alternatives(text: str) -> dict[str, list[str]]:
    """Reads `Robert/Bob/Rob, Susan/Sue` as the other forms of each first form."""
    return {first: others for first, *others in (item.split("/") for item in listed(text))}
