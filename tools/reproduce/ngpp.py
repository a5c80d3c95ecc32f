"""Table 3 of Wang, Xiao, Lin and Zhang (2009), on a sample, with q-grams and `auto` added."""

import csv
import random
from pathlib import Path
from time import process_time

import numpy as np

from namecli._native.core import Strings
from namecli.extraction.options import ExtractOptions
from namecli.extraction.spotters import SPOTTERS
from namecli.extraction.spotters.verifying import VerifyingSpotter
from namecli.store.names import Names
from namecli.text.tracing import Traced, trace
from tools.printing import heading, row
from tools.workloads import authors, citations

NAMES, LINES = 10_000, 100

# As in the paper, FastSS is not run at k=3.
FILTERS = {
    1: ("fastss", "ngpp", "ngram", "auto"),
    2: ("fastss", "ngpp", "ngram", "auto"),
    3: ("ngpp", "ngram", "auto"),
}

# Millions of variants, millions of candidates before and after the content filter, and seconds.
PAPER = {
    ("fastss", 1): (340, 0.3, 0.3, 97.9),
    ("fastss", 2): (7500, 2.1, 2.0, 2642.8),
    ("ngpp", 1): (40, 2.5, 0.3, 11.1),
    ("ngpp", 2): (150, 11.0, 2.2, 40.0),
    ("ngpp", 3): (310, 36.1, 3.6, 106.9),
}


def sample(data: Path | None) -> tuple[list[str], list[str]]:
    listed = data / "extract" / "authors.csv" if data else authors()
    text = data / "extract" / "citations.txt" if data else citations()
    with listed.open(encoding="utf-8", newline="") as file:
        names = [record["name"] for record in csv.DictReader(file)]
    rng = random.Random(1)
    return rng.sample(names, NAMES), rng.sample(text.read_text("utf-8").splitlines(), LINES)


def print_row(names: Names, text: Traced, options: ExtractOptions) -> list[list[int]]:
    """Returns the matches. The seconds are those of the search, without building the index."""
    spotter = SPOTTERS[options.filter](names, options)
    started = process_time()
    spots = spotter.spot(text)
    seconds = process_time() - started
    in_python = isinstance(spotter, VerifyingSpotter)
    row(
        options.max_distance,
        options.filter,
        f"{spots.counts['variants']:,}" if in_python else "",
        f"{spots.counts['candidates']:,}",
        f"{spots.counts['verifications']:,}",
        f"{seconds:.3f}",
        f"{spotter.index_entries():,}" if isinstance(spotter, VerifyingSpotter) else "",
        len(spots.starts),
        " / ".join(map(str, PAPER.get((options.filter, options.max_distance), ()))),
    )
    return sorted(
        np.column_stack([spots.starts, spots.ends, spots.names, spots.distances]).tolist()
    )


def run(data: Path | None) -> None:
    listed, lines = sample(data)
    names, text = Names.of(Strings(listed), "fold", 1), trace(Strings(lines), "fold", True)
    heading(
        f"NGPP Table 3: {NAMES:,} names in {LINES} lines, --scale loose",
        *("k", "filter", "variants", "candidates", "verifications", "seconds"),
        *("index entries", "matches", "paper: millions of each, and seconds"),
    )
    for k, filters in FILTERS.items():
        found = [
            print_row(names, text, ExtractOptions(max_distance=k, scale="loose", filter=filter))
            for filter in filters
        ]
        if any(matches != found[0] for matches in found):
            raise SystemExit(f"the filters disagree at k={k}")
