"""Each name's 25 nearest in a list by edit distance: OUTPUT LIST NAMES."""

import csv
import sys
from pathlib import Path

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein


def read(path: str) -> list[str]:
    with Path(path).open(newline="") as file:
        return [row["name"].lower() for row in csv.DictReader(file)]


def main(output: str, listed: str, names: str) -> None:
    choices = read(listed)
    with Path(output).open("w", newline="") as target:
        writer = csv.writer(target, lineterminator="\n")
        for name in read(names):
            nearest = process.extract(name, choices, scorer=Levenshtein.distance, limit=25)
            writer.writerows((name, choice, distance) for choice, distance, _ in nearest)


main(*sys.argv[1:])
