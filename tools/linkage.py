"""The data sets for `dedupe` and `join`, and the pairwise accuracy of a result on one."""

import csv
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from tools.data import is_fitted, rows
from tools.populations import population

Pair = tuple[str, str]

_SEED = 2
"""Populations are measured with another seed than the default, which is used for design."""


class Accuracy(NamedTuple):
    precision: float
    recall: float
    f1: float

    @classmethod
    def of(cls, right: int, found: int, true: int) -> "Accuracy":
        return cls(right / max(1, found), right / max(1, true), 2 * right / max(1, found + true))


class DataSet(NamedTuple):
    name: str
    """Also the name of its configuration in benchmarks/peers/splink_records.py."""
    folder: Path

    @classmethod
    def generated(cls, kind: str, count: int) -> "DataSet":
        return cls(f"generated-{kind}", population(kind, count, _SEED))

    @property
    def is_one_list(self) -> bool:
        return (self.folder / "records.csv").exists()

    @property
    def inputs(self) -> list[Path]:
        files = ["records.csv"] if self.is_one_list else ["names.csv", "queries.csv"]
        return [self.folder / file for file in files]

    def gold(self) -> list[Pair]:
        """Each id with its entity, or each query with its match."""
        return [(key, answer) for key, answer in rows(self.folder / "gold.csv")]


def columns(path: Path, *names: str) -> Iterator[tuple[str, ...]]:
    with path.open(encoding="utf-8", newline="") as file:
        reader = csv.reader(file)
        positions = list(map(next(reader).index, names))
        yield from (tuple(cells[at] for at in positions) for cells in reader)


def clusters(output: Path) -> dict[str, str]:
    return dict(columns(output, "id", "cluster_id"))


def matches(output: Path) -> set[Pair]:
    """The pairs that `join` gave the status `match`."""
    found = columns(output, "query_id", "match_id", "status")
    return {(query, match) for query, match, status in found if status == "match"}


def cluster_accuracy(
    found: Mapping[str, Hashable], gold: list[Pair], held_out: bool = False
) -> Accuracy:
    """Over the pairs of rows that share a cluster.

    A pair is counted once from each of its rows. `held_out` counts only from the rows of held-out
    entities, so that a false merge across the halves still counts against precision.
    """
    labels = [(found[key], entity) for key, entity in gold]
    both = Counter(labels)
    cluster_sizes, entity_sizes = Counter(c for c, _ in labels), Counter(e for _, e in labels)
    right = merged = true = 0
    for (cluster, entity), count in both.items():
        if not (held_out and is_fitted(entity)):
            right += count * (count - 1)
            merged += count * (cluster_sizes[cluster] - 1)
            true += count * (entity_sizes[entity] - 1)
    return Accuracy.of(right, merged, true)


def pair_accuracy(found: set[Pair], gold: list[Pair], held_out: bool = False) -> Accuracy:
    """With `held_out`, over the queries whose id is in the held-out half."""
    found, true = (
        {pair for pair in pairs if not (held_out and is_fitted(pair[0]))} for pairs in (found, gold)
    )
    return Accuracy.of(len(found & true), len(found), len(true))
