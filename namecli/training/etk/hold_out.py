"""Measures the precision and recall of ETK rules on held-out words.

For speed, keys are compared by their hashes and are never built as strings.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.ragged import ranges
from namecli.phonetics.keys.etk import Integers, Keys, Spellings, locate
from namecli.training.etk.groups import Groups
from namecli.training.etk.rules import Hyperparameters, RankedRewrites

_BASE = 0x9E3779B97F4A7C15
_BATCH_CELLS = 1 << 22


class PairCounts(NamedTuple):
    """Counts of (query, result) pairs, summed over all queries."""

    correct: int = 0
    retrieved: int = 0
    relevant: int = 0

    def plus(self, other: "PairCounts") -> "PairCounts":
        return PairCounts(*(a + b for a, b in zip(self, other, strict=True)))

    @property
    def recall(self) -> float:
        return self.correct / max(self.relevant, 1)

    @property
    def precision(self) -> float:
        return self.correct / max(self.retrieved, 1)

    def f(self, beta: float = 1) -> float:
        if not self.correct:
            return 0
        return (1 + beta**2) * self.correct / (beta**2 * self.relevant + self.retrieved)


class HoldOut:
    """One split. Each held-out word is a query against all the other words."""

    def __init__(self, groups: Groups, held_out: NDArray[np.bool_], ranked: RankedRewrites) -> None:
        self._ranked = ranked
        self._spellings = Spellings(groups.words)
        self._located = locate(ranked.windows, self._spellings)
        self._held_out = held_out
        self._queries = np.flatnonzero(held_out)
        asking, self._answers = groups.pairs[:, held_out[groups.pairs[0]]]
        self._asking = np.searchsorted(self._queries, asking)

    def counts(self, parameters: Hyperparameters) -> PairCounts:
        owners, keys = self._postings(parameters)
        asked = np.flatnonzero(self._held_out[owners])
        askers = np.searchsorted(self._queries, owners[asked])
        starts = np.searchsorted(keys, keys[asked])
        sizes = np.searchsorted(keys, keys[asked], "right") - starts

        correct = retrieved = 0
        step = max(1, _BATCH_CELLS // len(self._held_out))
        for first in range(0, len(self._queries), step):
            found = np.zeros((min(step, len(self._queries) - first), len(self._held_out)), np.bool_)
            now = (askers >= first) & (askers < first + step)
            sharing = owners[ranges(starts[now], sizes[now])]
            found[np.repeat(askers[now] - first, sizes[now]), sharing] = True
            now = (self._asking >= first) & (self._asking < first + step)
            correct += int(found[self._asking[now] - first, self._answers[now]].sum())
            retrieved += int(np.count_nonzero(found)) - len(found)
        return PairCounts(correct, retrieved, len(self._answers))

    def _postings(self, parameters: Hyperparameters) -> tuple[Integers, NDArray[np.uint64]]:
        """The distinct (word, hash of a non-empty key) pairs, as two arrays sorted by hash."""
        rules = self._ranked.rules(parameters)
        hasher = _Hasher(rules.rewrites)
        word_bits = np.uint64(len(self._held_out).bit_length())
        parts = []
        for keys in rules.apply(self._spellings, self._located):
            hashes = hasher.hashes(keys, self._spellings.lengths[keys.words])
            parts.append((hashes << word_bits | keys.words.astype(np.uint64))[hashes != 0])
        postings = np.sort(np.concatenate(parts))
        postings = postings[np.append(True, postings[1:] != postings[:-1])]
        hashes = postings >> word_bits
        return (postings - (hashes << word_bits)).astype(np.int64), hashes


class _Hasher:
    """A polynomial hash, to which a whole rewrite can be appended. The empty key gets 0."""

    def __init__(self, rewrites: list[str]) -> None:
        self._shifts = np.ones(len(rewrites), np.uint64)
        self._values = np.zeros(len(rewrites), np.uint64)
        for letters in np.array(rewrites, "S").view(np.uint8).reshape(len(rewrites), -1).T:
            step = np.where(letters, np.uint64(_BASE), np.uint64(1))
            self._shifts, self._values = self._shifts * step, self._values * step + letters

    def hashes(self, keys: Keys, lengths: Integers) -> NDArray[np.uint64]:
        hashes = np.zeros(len(lengths), np.uint64)
        starts = np.cumsum(lengths) - lengths
        for length in np.flatnonzero(np.bincount(lengths)).tolist():
            alike = np.flatnonzero(lengths == length)
            partial = hashes[alike]
            for piece in keys.pieces[starts[alike] + np.arange(length)[:, None]]:
                partial = partial * self._shifts[piece] + self._values[piece]
            hashes[alike] = partial
        return hashes
