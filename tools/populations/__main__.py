"""Write a population and its right answers: `python -m tools.populations voters 5000 out`."""

import argparse
from pathlib import Path

from tools.populations import KINDS, write

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("rows", type=int, help="the number of rows in each list")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.rows < 1:
        parser.error("rows must be at least 1")
    write(arguments.kind, arguments.rows, arguments.folder, arguments.seed)
