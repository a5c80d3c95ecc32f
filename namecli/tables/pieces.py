"""What a job hands back for a batch."""

from collections import Counter
from typing import NamedTuple


class Piece(NamedTuple):
    data: bytes | memoryview
    """Formatted output rows."""
    counts: Counter[str]
    """Figures for `--stats` and the progress bar."""
