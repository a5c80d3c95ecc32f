"""Aligns words with their centroids by dynamic programming (Needleman-Wunsch).

Pairs with the same two lengths are aligned together, as one numpy batch.
"""

from collections.abc import Iterator

import numpy as np

from namecli.phonetics.keys.etk import LETTER_BITS, PLAIN, Integers, Spellings

MAX_REWRITE = 5
"""Longer rewrites are cut, so that a window and its rewrite fit in one integer."""
_BATCH_CELLS = 1 << 22

_VOWEL = np.array([letter in set("AEIOUY") for letter in PLAIN])
WEIGHTS = np.where(_VOWEL[:, None] == _VOWEL, 2, 1).astype(np.int32)
"""The score of aligning two letters. A gap scores 0.

Equal consonants score most, then equal vowels, then two different vowels or consonants.
"""
np.fill_diagonal(WEIGHTS, np.where(_VOWEL, 90, 100))


def align(
    spellings: Spellings, words: Integers, centroids: Integers
) -> Iterator[tuple[Integers, Integers, Integers]]:
    """Yields batches of (pair numbers, positions of the words' letters, their packed rewrites).

    A letter's rewrite is the part of the centroid that it is aligned with.
    """
    shapes = (spellings.lengths[words] << 32) | spellings.lengths[centroids]
    for shape in np.unique(shapes).tolist():
        height, width = divmod(shape, 1 << 32)
        alike = np.flatnonzero(shapes == shape)
        size = max(1, _BATCH_CELLS // (height * width))
        for pairs in np.split(alike, range(size, len(alike), size)):
            source = spellings.starts[words[pairs]] + np.arange(height)[:, None]
            target = spellings.starts[centroids[pairs]] + np.arange(width)[:, None]
            yield pairs, source, _rewrites(spellings.letters[source], spellings.letters[target])


def _rewrites(source: Integers, target: Integers) -> Integers:
    """The packed rewrite of each source letter. Each column of the arrays is one word.

    An inserted letter joins the rewrite of the letter before it.
    """
    (height, count), width = source.shape, len(target)
    best = np.zeros((height + 1, width + 1, count), np.int32)
    for i in range(height):
        paired = best[i, :-1] + WEIGHTS[source[i], target]
        np.maximum.accumulate(np.maximum(paired, best[i, 1:]), axis=0, out=best[i + 1, 1:])

    pair = np.arange(count)
    cuts = np.zeros((height + 1, count), np.int64)
    cuts[height] = width
    for i in range(height, 1, -1):
        score = best[i, cuts[i], pair]
        before_insertions = (best[i] < score).sum(axis=0)
        deleted = best[i - 1, before_insertions, pair] == score
        cuts[i - 1] = before_insertions - ~deleted

    packed = np.zeros_like(source)
    for step in range(MAX_REWRITE):
        at = cuts[:-1] + step
        longer = (packed << LETTER_BITS) | target[np.minimum(at, width - 1), pair]
        packed = np.where(at < cuts[1:], longer, packed)
    return packed


def unpack(rewrite: int) -> str:
    rest, last = divmod(rewrite, 1 << LETTER_BITS)
    return unpack(rest) + PLAIN[last] if rewrite else ""
