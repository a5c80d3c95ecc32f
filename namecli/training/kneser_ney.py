"""Estimates an n-gram model by interpolated modified Kneser-Ney (Chen and Goodman 1998)."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from namecli.phonetics.pronunciation.model import COSTS_PER_NAT

Numbers: TypeAlias = NDArray[Any]

# The standard discounts trust rare n-grams too much on this data, so they are scaled up. Each is
# capped below the count that it is subtracted from.
_DISCOUNT_SCALE = 1.15
_MAX_DISCOUNTS = np.array([0, 0.98, 1.95, 2.9])


@dataclass
class _Level:
    """The n-grams of one length, sorted. Prefixes and suffixes are positions in the level below."""

    tokens: Numbers
    prefixes: Numbers
    suffixes: Numbers
    counts: Numbers
    kept: Numbers


def estimate(
    starts: Numbers, tokens: Numbers, vocabulary: int, order: int, size: int
) -> dict[str, Numbers]:
    """Returns the arrays of `_native/pronunciation/ngrams.hpp`, pruned to `size` n-grams.

    Every unigram is kept. The words are a ragged array of tokens from 1 to `vocabulary` - 1, and
    token 0 marks a word boundary.
    """
    levels = _count(starts, tokens, vocabulary, order)
    _prune(levels, size)
    probabilities, backoffs = _smooth(levels)
    parents_kept = [np.ones(1, bool), *(level.kept for level in levels)]
    fanouts = [
        np.bincount(level.prefixes[level.kept], minlength=len(parents))[parents]
        for level, parents in zip(levels, parents_kept, strict=False)
    ]
    kept = np.concatenate(parents_kept)
    weights = np.concatenate(backoffs)
    return {
        "tokens": np.concatenate([[0], *(x.tokens for x in levels)])[kept].astype(np.uint16),
        "costs": _costs(np.concatenate(probabilities)[kept]),
        "fanouts": np.concatenate(fanouts).astype(np.uint16),
        "backoffs": _costs(weights[kept[: len(weights)]]),
    }


def _costs(probabilities: Numbers) -> Numbers:
    costs: Numbers = np.rint(-np.log(probabilities) * COSTS_PER_NAT)
    return costs.clip(0, 255).astype(np.uint8)


def _count(starts: Numbers, tokens: Numbers, vocabulary: int, order: int) -> list[_Level]:
    bounds = np.repeat(starts.astype(np.int64), 2)[1:-1]
    text = np.insert(tokens.astype(np.int64), bounds, 0)
    lengths = np.diff(starts).astype(np.int64) + 2
    offsets = np.arange(len(text)) - np.repeat(np.cumsum(lengths) - lengths, lengths)

    root = np.zeros(vocabulary, np.int64)
    counts = np.bincount(text[offsets > 0], minlength=vocabulary)
    levels = [_Level(np.arange(vocabulary), root, root, counts, np.ones(vocabulary, bool))]
    ending_at = text.copy()
    for length in range(2, min(order, int(lengths.max())) + 1):
        ends = np.flatnonzero(offsets >= length - 1)
        keys, numbers, counts = np.unique(
            ending_at[ends - 1] * vocabulary + text[ends], return_inverse=True, return_counts=True
        )
        suffixes = np.empty(len(keys), np.int64)
        suffixes[numbers] = ending_at[ends]
        kept = np.ones(len(keys), bool)
        levels.append(_Level(keys % vocabulary, keys // vocabulary, suffixes, counts, kept))
        ending_at[ends] = numbers
    return levels


def _discounts(counts: Numbers) -> Numbers:
    """The discounts for counts of 0, 1, 2, and 3 or more. Too little data gives fixed defaults."""
    n = np.bincount(np.minimum(counts, 5), minlength=6)
    if n[1:5].all():
        y = n[1] / (n[1] + 2 * n[2])
        found = [k - (k + 1) * y * n[k + 1] / n[k] for k in (1, 2, 3)]
        if min(found) > 0:
            scaled: Numbers = np.array([0, *found]) * _DISCOUNT_SCALE
            return scaled.clip(max=_MAX_DISCOUNTS)
    return np.array([0, 0.5, 1, 1.5])


def _smooth(levels: list[_Level]) -> tuple[list[Numbers], list[Numbers]]:
    """Probabilities and back-off weights, level by level from the root."""
    probabilities = [np.array([1 / len(levels[0].tokens)])]
    backoffs = []
    for level, above in zip(levels, [*levels[1:], None], strict=True):
        counts = level.counts
        if above is not None:
            # Continuation counts: each longer n-gram that is kept counts once towards its suffix.
            # One that is pruned passes on its whole count.
            explained = np.bincount(above.suffixes, (above.counts - 1) * above.kept, len(counts))
            counts = counts - explained.astype(np.int64)
        lower = probabilities[-1]
        totals = np.bincount(level.prefixes, counts, len(lower))
        discounted = counts - _discounts(counts)[np.minimum(counts, 3)]
        own = discounted * level.kept / totals[level.prefixes]
        backoffs.append(1 - np.bincount(level.prefixes, own, len(lower)))
        probabilities.append(own + backoffs[-1][level.prefixes] * lower[level.suffixes])
    return probabilities, backoffs


def _prune(levels: list[_Level], size: int) -> None:
    """Keep the n-grams that add most to the likelihood, with their prefixes and suffixes."""
    if sum(len(level.tokens) for level in levels) <= size:
        return
    probabilities, _ = _smooth(levels)
    gains = [
        np.round(level.counts * np.log(own / lower[level.suffixes]), 6)
        for level, (lower, own) in zip(levels, pairwise(probabilities), strict=True)
    ]
    for i in range(len(levels) - 1, 0, -1):
        np.maximum.at(gains[i - 1], levels[i].prefixes, gains[i])
        np.maximum.at(gains[i - 1], levels[i].suffixes, gains[i])
    gains[0][:] = np.inf
    cutoff = np.sort(np.concatenate(gains))[-size - 1]
    for level, gain in zip(levels[1:], gains[1:], strict=True):
        level.kept = gain > cutoff
