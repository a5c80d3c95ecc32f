"""`dedupe` and `join` beside Splink, fitting included, and `dedupe` on a million people.

With `DATA=FOLDER`, they are also run on four published data sets.
"""

import os
from pathlib import Path

from tools import linkage
from tools.benchmarks.measure import OURS, THEIRS, Command, namecli, once, peer, race, ratio
from tools.linkage import DataSet, cluster_accuracy, pair_accuracy
from tools.printing import heading, row

_PUBLISHED = "historical", "rldata", "chicago", "ons"
_SIZES = 100_000, 1_000_000


def _ours(data_set: DataSet) -> Command:
    return namecli("dedupe" if data_set.is_one_list else "join", *data_set.inputs, "-o", OURS)


def _f1(data_set: DataSet, output: Path) -> str:
    if data_set.is_one_list:
        return f"{cluster_accuracy(linkage.clusters(output), data_set.gold()).f1:.3f}"
    if output == OURS:
        found = linkage.matches(output)
    else:
        found = set(linkage.columns(output, "query_id", "match_id"))
    return f"{pair_accuracy(found, data_set.gold()).f1:.3f}"


def _beside_splink(title: str, data_set: DataSet) -> None:
    splink = peer("splink_records", data_set.name, THEIRS, *data_set.inputs)
    ours, theirs = race(_ours(data_set), splink)
    speed_up = ratio(theirs.seconds, ours.seconds)
    row(title, ours, _f1(data_set, OURS), theirs, _f1(data_set, THEIRS), speed_up)


def run() -> None:
    heading("dedupe and join", "Workload", "namecli", "F1", "Splink", "F1", "Speed-up")
    if folder := os.environ.get("DATA"):
        for name in _PUBLISHED:
            _beside_splink(name, DataSet(name, Path(folder) / "records" / name))
    _beside_splink(f"{_SIZES[0]:,} generated people", DataSet.generated("households", _SIZES[0]))

    heading("dedupe, on generated households", "Rows", "namecli", "F1", "Time, to the first's")
    costs = []
    for count in _SIZES:
        data_set = DataSet.generated("households", count)
        costs.append(once(_ours(data_set)))
        growth = ratio(costs[-1].seconds, costs[0].seconds)
        row(f"{count:,}", costs[-1], _f1(data_set, OURS), growth)
