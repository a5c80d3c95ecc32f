"""What `dedupe` gives a monthly job: cluster ids that last, and the gain from 50 labels.

`SETS="chicago"` in the environment chooses data sets.
"""

import csv
import os
import random
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from tools import linkage
from tools.linkage import DataSet, Pair, cluster_accuracy
from tools.printing import heading, row
from tools.reproduce.running import namecli

_FOR_IDS = "historical", "rldata", "chicago", "chicago-wide"
_FOR_LABELS = {"chicago": ["name"], "historical": ["first_name", "last_name"]}
"""Each has its name columns, for `match --self`."""
_GROWTH = 1.1
_LABELS = 50
_SEED = 1


def _write(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])
    return path


def _dedupe(records: Path, output: Path, *options: object) -> dict[str, str]:
    namecli("dedupe", records, "-o", output, *options)
    return linkage.clusters(output)


def _kept_ids(data_set: DataSet, scratch: Path) -> None:
    with data_set.inputs[0].open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    rng = random.Random(_SEED)
    old_rows = rng.sample(rows, round(len(rows) / _GROWTH))
    rng.shuffle(rows)
    previous, grown = scratch / "previous.csv", _write(scratch / "grown.csv", header, rows)
    old = _dedupe(_write(scratch / "old.csv", header, old_rows), previous)
    shares = []
    for options in (["--previous", previous], []):
        new = _dedupe(grown, scratch / "output.csv", *options)
        shares.append(sum(new[key] == cluster for key, cluster in old.items()) / len(old))
    row(data_set.name, f"{len(old):,}", f"{len(rows):,}", *(f"{share:.2%}" for share in shares))


def _random_pairs(data_set: DataSet, scratch: Path) -> list[Pair]:
    """Drawn from the pairs with like names, since nearly all other pairs are plain strangers."""
    listed = scratch / "pairs.csv"
    names = (word for column in _FOR_LABELS[data_set.name] for word in ("-c", column))
    namecli("match", *data_set.inputs, "--self", *names, "-q", "-o", listed)
    pairs = [(left, right) for left, right in linkage.columns(listed, "query_id", "match_id")]
    return random.Random(_SEED).sample(pairs, _LABELS)


def _gain_from_labels(data_set: DataSet, scratch: Path) -> None:
    [records], gold = data_set.inputs, data_set.gold()
    output, review, entities = scratch / "output.csv", scratch / "review.csv", dict(gold)
    runs = [_dedupe(records, output, "--review", review)]
    doubtful = list(islice(linkage.columns(review, "query_id", "match_id"), _LABELS))
    for pairs in (doubtful, _random_pairs(data_set, scratch)):
        answers = ((left, right, int(entities[left] == entities[right])) for left, right in pairs)
        labels = _write(scratch / "labels.csv", ["query_id", "match_id", "label"], answers)
        runs.append(_dedupe(records, output, "--labels", labels))
    row(data_set.name, *(f"{cluster_accuracy(found, gold).f1:.3f}" for found in runs))


def _chosen(data: Path, names: Iterable[str]) -> list[DataSet]:
    chosen = os.environ.get("SETS", "").split() or _FOR_IDS
    return [DataSet(name, data / "records" / name) for name in names if name in chosen]


def run(data: Path | None) -> None:
    if data is None:
        print("\nThe monthly tables need a data folder: make reproduce DATA=FOLDER")
        return
    with TemporaryDirectory() as scratch:
        columns = "Old rows", "All rows", "With `--previous`", "Without"
        heading("Old rows that keep their cluster id", "Data", *columns)
        for data_set in _chosen(data, _FOR_IDS):
            _kept_ids(data_set, Path(scratch))
        columns_by_labels = "No labels", f"First {_LABELS} of `--review`", f"{_LABELS} random pairs"
        heading("Pairwise F1 after labelling", "Data", *columns_by_labels)
        for data_set in _chosen(data, _FOR_LABELS):
            _gain_from_labels(data_set, Path(scratch))
