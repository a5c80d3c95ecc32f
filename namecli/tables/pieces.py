"""A piece of output: what a job returns for a batch, or for part of one."""

from collections import Counter
from typing import NamedTuple

ROWS_AT_ONCE = 1 << 15
"""About how many output rows are made at a time."""


class Piece(NamedTuple):
    data: bytes | memoryview
    """Formatted output rows."""
    counts: Counter[str]
    """Figures for `--stats` and the progress bar."""
