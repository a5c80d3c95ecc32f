"""`namecli encode -a soundex` for a clean ASCII file of ids and names: OUTPUT NAMES."""

import csv
import sys
from pathlib import Path

from jellyfish import soundex


def main(output: str, names: str) -> None:
    with Path(names).open(newline="") as source, Path(output).open("w", newline="") as target:
        rows, writer = csv.reader(source), csv.writer(target, lineterminator="\n")
        writer.writerow([*next(rows), "soundex"])
        writer.writerows((number, name, soundex(name.replace(" ", ""))) for number, name in rows)


main(*sys.argv[1:])
