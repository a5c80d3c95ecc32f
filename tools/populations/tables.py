"""Writes generated records in random order, with the right answers in `gold.csv`."""

import csv
import random
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

Record = tuple[int, Sequence[object]]
"""The number of an entity, and the cells of one row about it."""


def _write(path: Path, header: str, body: Iterable[Sequence[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header.split(","))
        writer.writerows(body)


def _write_shuffled(
    path: Path, header: str, records: list[Record], prefix: str, rng: random.Random
) -> list[tuple[str, int]]:
    """Returns the id and the entity of each row."""
    rng.shuffle(records)
    body = ((f"{prefix}{i}", *cells) for i, (_, cells) in enumerate(records, 1))
    _write(path, f"id,{header}", body)
    return [(f"{prefix}{i}", entity) for i, (entity, _) in enumerate(records, 1)]


class OneList(NamedTuple):
    header: str
    records: list[Record]

    def write(self, folder: Path, rng: random.Random) -> None:
        entities = _write_shuffled(folder / "records.csv", self.header, self.records, "r", rng)
        _write(folder / "gold.csv", "id,entity", entities)


class TwoLists(NamedTuple):
    """Each list holds an entity at most once."""

    header: str
    reference: list[Record]
    queries: list[Record]

    def write(self, folder: Path, rng: random.Random) -> None:
        listed = _write_shuffled(folder / "names.csv", self.header, self.reference, "n", rng)
        asked = _write_shuffled(folder / "queries.csv", self.header, self.queries, "q", rng)
        ids = {entity: key for key, entity in listed}
        pairs = ((key, ids[entity]) for key, entity in asked if entity in ids)
        _write(folder / "gold.csv", "query_id,match_id", pairs)
