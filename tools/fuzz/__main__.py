"""`python -m tools.fuzz`, which `make fuzz` runs after it has built the sanitized extension."""

import argparse
import random
import sys

from tools.fuzz import sanitized


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m tools.fuzz", description="Fuzz namecli's readers."
    )
    parser.add_argument("--seed", type=int, default=random.randrange(10**6), help="default: random")
    parser.add_argument("--rounds", type=int, default=10_000, help="how many cases to run")
    parser.add_argument("--first", type=int, default=0, help="the number of the first round")
    options = parser.parse_args()

    sanitized.load()
    from tools.fuzz.running import run_rounds  # imports the extension, so it must come second

    return (
        1 if run_rounds(options.seed, range(options.first, options.first + options.rounds)) else 0
    )


sys.exit(main())
