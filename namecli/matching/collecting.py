"""Collects all of a run's matches in memory, for `--one-to-one` and `--clusters`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import NONE
from namecli.matching.ranking import Matches
from namecli.runtime.errors import DataError
from namecli.tables.pieces import ROWS_AT_ONCE

MAX_HELD_PAIRS = 10_000_000


class Pairs(NamedTuple):
    """Matches whose queries are numbered through the whole run."""

    queries: NDArray[np.uint32]
    rows: NDArray[np.uint32]
    scores: NDArray[np.uint32]
    distances: NDArray[np.uint32]
    name_scores: NDArray[np.uint32]

    def take(self, positions: "NDArray[np.intp] | slice") -> "Pairs":
        return Pairs(*(column[positions] for column in self))

    def pieces(self, counts: Counter[str]) -> Iterator[Matches]:
        """The pairs in pieces of bounded size. The first piece carries the run's counts."""
        counts["matches"] = int(np.count_nonzero(self.rows != NONE))
        for start in range(0, max(1, len(self.rows)), ROWS_AT_ONCE):
            queries, rows, scores, distances, names = self.take(slice(start, start + ROWS_AT_ONCE))
            yield Matches(0, queries, rows, scores, distances, counts, names)
            counts = Counter()


def collect(pieces: Iterable[Matches], option: str) -> tuple[Pairs, Counter[str]]:
    parts, held = [np.empty((len(Pairs._fields), 0), np.uint32)], 0
    counts: Counter[str] = Counter()
    for piece in pieces:
        names = piece.scores if piece.name_scores is None else piece.name_scores
        part = np.array(
            [piece.queries, piece.rows, piece.scores, piece.distances, names], np.uint32
        )
        part[0] += piece.first
        parts.append(part[:, part[1] != NONE])
        counts.update(piece.counts)
        if (held := held + parts[-1].shape[1]) > MAX_HELD_PAIRS:
            raise DataError(
                f"{option} holds all matches in memory, and there are over {MAX_HELD_PAIRS:,}:"
                " narrow them with --exact, --top or a stricter threshold"
            )
    return Pairs(*np.concatenate(parts, axis=1)), counts
