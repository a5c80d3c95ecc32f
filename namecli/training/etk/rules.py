"""Induces ETK's rules: centroids, alignments, and each window's rewrites by frequency."""

from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

from namecli.phonetics.keys.etk import LETTER_BITS, NO_RULE, PLAIN, Integers, Rules, Spellings
from namecli.training.etk.alignment import MAX_REWRITE, align, unpack
from namecli.training.etk.groups import Groups

_REWRITE_BITS = MAX_REWRITE * LETTER_BITS
_REWRITE_MASK = (1 << _REWRITE_BITS) - 1


class Hyperparameters(NamedTuple):
    """How rewrites become key functions. `subsets` and `ranks` are the paper's l and r."""

    subsets: int
    ranks: int
    window: int
    min_share: float


def centroid(words: list[str]) -> int:
    """The word with the least edit distance to the others; then the shortest; then the first."""
    if len(words) == 2:
        return int(len(words[1]) < len(words[0]))
    totals = cdist(words, words, scorer=Levenshtein.distance).sum(axis=1).tolist()
    return min(zip(totals, map(len, words), range(len(words)), strict=True))[2]


def _summed(codes: Integers, weights: Integers) -> tuple[Integers, Integers]:
    distinct, labels = np.unique(codes, return_inverse=True)
    return distinct, np.bincount(labels, weights, len(distinct)).astype(np.int64)


def _letter_rewrites(groups: Groups, spellings: Spellings) -> tuple[Integers, Integers]:
    """Codes that pack a letter's position with one of its rewrites, and the count of each code."""
    nothing = np.zeros(0, np.int64)
    words = np.array(groups.words, object)
    links = [each * len(words) + each[centroid(words[each].tolist())] for each in groups.members]
    distinct, repeats = np.unique(np.concatenate([nothing, *links]), return_counts=True)
    codes, weights = [nothing], [nothing]
    for pairs, places, rewrites in align(spellings, *np.divmod(distinct, max(len(words), 1))):
        codes.append(((places << _REWRITE_BITS) | rewrites).ravel())
        weights.append(np.tile(repeats[pairs], len(places)))
    return _summed(np.concatenate(codes), np.concatenate(weights))


class RankedRewrites:
    """Each window's rewrites by frequency. One count serves for any `Hyperparameters`.

    The paper does not say what becomes of rules that leave a letter unchanged. If they were ranked,
    they would nearly always come first. So only changes are ranked, and a window keeps its letter
    if the change has less than `min_share` of the window's occurrences.
    """

    def __init__(self, groups: Groups) -> None:
        spellings = Spellings(groups.words)
        codes, weights = _letter_rewrites(groups, spellings)
        places, rewrites = codes >> _REWRITE_BITS, codes & _REWRITE_MASK
        windows = np.array(spellings.windows())[:, places]
        codes, counts = _summed(
            ((windows << _REWRITE_BITS) | rewrites).ravel(), np.tile(weights, len(windows))
        )
        self.windows, rows = np.unique(codes >> _REWRITE_BITS, return_inverse=True)
        self._widths = np.searchsorted(1 << LETTER_BITS * np.arange(8), self.windows, "right")
        self._letters = (self.windows >> self._widths // 2 * LETTER_BITS) % (1 << LETTER_BITS)
        shares = counts / np.bincount(rows, counts)[rows]

        rewrites = codes & _REWRITE_MASK
        table = np.union1d(np.arange(len(PLAIN)), rewrites)
        self._rewrites = list(map(unpack, table.tolist()))
        order = np.lexsort((-counts, rows))
        changes = order[(rewrites != self._letters[rows])[order]]
        self._rows, self._shares = rows[changes], shares[changes]
        self._choices = np.searchsorted(table, rewrites[changes])
        self._ranks = np.arange(len(changes)) - np.searchsorted(self._rows, self._rows)

    def rules(self, parameters: Hyperparameters) -> Rules:
        choices = np.full((parameters.ranks, len(self.windows)), NO_RULE, np.int32)
        if parameters.min_share:
            choices[:] = self._letters
        used = (self._ranks < parameters.ranks) & (self._shares >= parameters.min_share)
        choices[self._ranks[used], self._rows[used]] = self._choices[used]
        choices[:, self._widths > parameters.window] = NO_RULE
        return Rules(self.windows, choices, self._rewrites, parameters.subsets)
