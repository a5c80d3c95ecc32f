"""`variants` beside a rapidfuzz loop that finds each name's 25 nearest in a list."""

import random

from tools import data, workloads
from tools.benchmarks.measure import OURS, THEIRS, namecli, peer, race, ratio
from tools.printing import heading, row


def run() -> None:
    listed = workloads.name_list("variants-list.csv", lambda: list(data.surnames())[:70_000])
    names = workloads.name_list(
        "variants-names.csv", lambda: random.Random(5).sample(list(data.given_names()), 1000)
    )
    runs = {
        "`hybrid`": [],
        "`hybrid` with the list": ["--reference", listed],
        "`pronunciation`": ["--method", "pronunciation"],
        "`list-soundex`": ["--method", "list-soundex", "--reference", listed],
        "`edit`": ["--method", "edit", "--reference", listed],
    }
    theirs, *costs = race(
        peer("rapidfuzz_nearest", THEIRS, listed, names),
        *(namecli("variants", names, *flags, "-o", OURS) for flags in runs.values()),
    )
    title = "variants: 1,000 names, a list of 70,000"
    heading(title, "Method", "namecli", "rapidfuzz loop", "Time over the loop's")
    for label, ours in zip(runs, costs, strict=True):
        row(label, ours, theirs, ratio(ours.seconds, theirs.seconds))
