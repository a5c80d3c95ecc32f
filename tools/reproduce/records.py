"""The accuracy of `dedupe` and `join` with no flags, beside Splink and exact matching.

`SETS="ons generated-voters"` in the environment chooses data sets.
"""

import os
import re
import subprocess
import zlib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from anyascii import anyascii

from tools import linkage
from tools.benchmarks.measure import peer
from tools.linkage import Accuracy, DataSet, Pair, cluster_accuracy, pair_accuracy
from tools.populations import KINDS
from tools.printing import heading, row
from tools.reproduce.running import namecli
from tools.workloads import made

_ROWS = 20_000
_PUBLISHED = "historical", "rldata", "chicago", "chicago-wide", "ons", "pseudopeople"
_DESIGNED_ON_HALF = "historical", "chicago", "chicago-wide", "pseudopeople"
_OTHER_THRESHOLDS = 0.1, 0.3, 0.7, 0.9
_NAME_COLUMN = re.compile(r"((first|last|given|site|business|contributor)[_ ]|sur)?name", re.I)

_Key = tuple[str, ...] | None


def _data_sets(data: Path | None) -> list[DataSet]:
    def is_chosen(name: str) -> bool:
        return not chosen or name in chosen

    chosen = os.environ.get("SETS", "").split()
    folders = [*(data / "records" / name for name in _PUBLISHED), data / "febrl"] if data else []
    known = [folder.name for folder in folders] + [f"generated-{kind}" for kind in KINDS]
    if unknown := sorted(set(chosen) - set(known)):
        raise SystemExit(f"no data set is called {unknown[0]}: try {', '.join(known)}")
    return [DataSet(folder.name, folder) for folder in folders if is_chosen(folder.name)] + [
        DataSet.generated(kind, _ROWS) for kind in KINDS if is_chosen(f"generated-{kind}")
    ]


def _splink(data_set: DataSet) -> Path:
    """Splink's output, which is kept until its configuration or the data changes."""
    command = peer("splink_records", data_set.name)
    digest = zlib.crc32(b"".join(Path(p).read_bytes() for p in (command[1], *data_set.inputs)))
    return made(
        f"splink-{data_set.name}-{digest:08x}.csv",
        lambda output: subprocess.run([*command, output, *data_set.inputs], check=True),
    )


def _normalised(text: str) -> str:
    return " ".join(sorted(re.findall(r"\w+", re.sub(r"[.']", "", anyascii(text).lower()))))


def _exact_keys(path: Path) -> Iterator[tuple[str, dict[str, _Key]]]:
    """Each row's key by the name alone, and then with each other column. A blank gives no key."""
    with path.open(encoding="utf-8") as file:
        header = file.readline().rstrip("\n").split(",")[1:]
    name_columns = list(filter(_NAME_COLUMN.fullmatch, header))
    names = {
        key: _normalised(" ".join(parts))
        for key, *parts in linkage.columns(path, "id", *name_columns)
    }
    yield "name", {key: (name,) if name else None for key, name in names.items()}
    for column in (column for column in header if column not in name_columns):
        cells = linkage.columns(path, "id", column)
        keys = ((key, (names[key], _normalised(cell))) for key, cell in cells)
        yield f"name, {column}", {key: parts if all(parts) else None for key, parts in keys}


def _exact_clusters(data_set: DataSet) -> Iterator[tuple[float, str]]:
    gold = data_set.gold()
    for title, keys in _exact_keys(*data_set.inputs):
        yield cluster_accuracy({key: parts or key for key, parts in keys.items()}, gold).f1, title


def _exact_pairs(data_set: DataSet) -> Iterator[tuple[float, str]]:
    gold = data_set.gold()
    for (title, listed), (_, asked) in zip(*map(_exact_keys, data_set.inputs), strict=True):
        holders = defaultdict(list)
        for key, parts in listed.items():
            holders[parts].append(key)
        found = {(key, match) for key, parts in asked.items() if parts for match in holders[parts]}
        yield pair_accuracy(found, gold).f1, title


def _one_to_one(output: Path) -> set[Pair]:
    """Takes Splink's pairs in order of weight, and skips those with a row that is taken."""
    found = linkage.columns(output, "weight", "query_id", "match_id")
    pairs, taken = set(), set()
    for _, query, match in sorted(found, key=lambda pair: (-float(pair[0]), pair)):
        if taken.isdisjoint([("query", query), ("match", match)]):
            pairs.add((query, match))
            taken.update([("query", query), ("match", match)])
    return pairs


class _Runs:
    """Fits a model with no flags, and reuses it for the runs with other options."""

    def __init__(self, command: str, data_set: DataSet, scratch: Path) -> None:
        self._output, self._model = scratch / "output.csv", scratch / f"{data_set.name}.model"
        self._command = command, *data_set.inputs, "-o", self._output

    def fit(self) -> Path:
        namecli(*self._command, "--save-model", self._model)
        return self._output

    def again(self, *options: object) -> Path:
        namecli(*self._command, "--model", self._model, *options)
        return self._output


def _figures(accuracy: Accuracy) -> list[str]:
    return [f"{value:.3f}" for value in accuracy]


def _best(scored: list[tuple[float, object]]) -> str:
    f1, setting = max(scored, key=lambda each: each[0])
    return f"{f1:.3f} ({setting})"


def _held_out(data_set: DataSet, ours: Accuracy, splink: Accuracy) -> str:
    return f"{ours.f1:.3f} ({splink.f1:.3f})" if data_set.name in _DESIGNED_ON_HALF else ""


def _deduplicated(data_set: DataSet, scratch: Path) -> None:
    runs, gold = _Runs("dedupe", data_set, scratch), data_set.gold()
    ours, theirs = linkage.clusters(runs.fit()), linkage.clusters(_splink(data_set))
    accuracy = cluster_accuracy(ours, gold)
    by_threshold = [(accuracy.f1, 0.5)] + [
        (cluster_accuracy(linkage.clusters(runs.again("--min-score", t)), gold).f1, t)
        for t in _OTHER_THRESHOLDS
    ]
    row(
        data_set.name,
        *_figures(accuracy),
        _best(by_threshold),
        _held_out(data_set, *(cluster_accuracy(found, gold, True) for found in (ours, theirs))),
        f"{cluster_accuracy(theirs, gold).f1:.3f}",
        _best(list(_exact_clusters(data_set))),
    )


def _joined(data_set: DataSet, scratch: Path) -> None:
    runs, gold, splink = _Runs("join", data_set, scratch), data_set.gold(), _splink(data_set)
    ours, theirs = linkage.matches(runs.fit()), set(linkage.columns(splink, "query_id", "match_id"))
    accuracy = pair_accuracy(ours, gold)
    by_threshold = [(accuracy.f1, 0.5)] + [
        (pair_accuracy(linkage.matches(runs.again("--min-score", t)), gold).f1, t)
        for t in _OTHER_THRESHOLDS
    ]
    row(
        data_set.name,
        *_figures(accuracy),
        f"{pair_accuracy(linkage.matches(runs.again('--one-to-one')), gold).f1:.3f}",
        _best(by_threshold),
        _held_out(data_set, *(pair_accuracy(found, gold, True) for found in (ours, theirs))),
        *(f"{pair_accuracy(found, gold).f1:.3f}" for found in (theirs, _one_to_one(splink))),
        _best(list(_exact_pairs(data_set))),
    )


def run(data: Path | None) -> None:
    data_sets = _data_sets(data)
    first = "Data", "Precision", "Recall", "F1"
    middle = "Best F1 (threshold)", "Held-out half (Splink)", "Splink"
    with TemporaryDirectory() as scratch:
        heading("dedupe, over the pairs in a cluster", *first, *middle, "Exact match")
        for data_set in data_sets:
            if data_set.is_one_list:
                _deduplicated(data_set, Path(scratch))
        heading("join", *first, "One to one", *middle, "Splink, one to one", "Exact match")
        for data_set in data_sets:
            if not data_set.is_one_list:
                _joined(data_set, Path(scratch))
    if data is None:
        print("\nThe published data sets need a data folder: make reproduce DATA=FOLDER")
