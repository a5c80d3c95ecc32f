"""Looks up the names that read the same as a span. None can beat them, which saves a search."""

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.ragged import ranges, starts_of
from namecli.extraction.mentions.scoring.layout import Layout
from namecli.name_model.embeddings import word_hashes
from namecli.store.names import Structure

_SPREAD = np.uint64(0x9E3779B97F4A7C15)


def _reading_hashes(encoded: Structure, layout: Layout) -> NDArray[np.uint64]:
    sizes = np.diff(layout.reading_starts)
    places = ranges(np.ones_like(sizes), sizes).astype(np.uint64)
    terms = word_hashes(encoded["vocabulary"])[layout.words] + places * _SPREAD
    sums = np.concatenate([np.zeros(1, np.uint64), np.cumsum((terms ^ terms >> 32) * _SPREAD)])
    return np.diff(sums[layout.reading_starts])


class IdenticalNames:
    def __init__(self, encoded: Structure, layout: Layout) -> None:
        hashes = _reading_hashes(encoded, layout)
        order = np.argsort(hashes)
        self._hashes, self._names = hashes[order], layout.owners()[order].astype(np.uint32)

    def candidates(
        self, encoded: Structure, layout: Layout
    ) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        """For each cell, the names that have one of its readings: (starts, names)."""
        hashes = _reading_hashes(encoded, layout)
        firsts = np.searchsorted(self._hashes, hashes, "left")
        sizes = np.searchsorted(self._hashes, hashes, "right") - firsts
        pairs = np.unique(layout.owners().repeat(sizes) << 32 | self._names[ranges(firsts, sizes)])
        counts = np.bincount(pairs >> 32, minlength=len(layout.cell_starts) - 1)
        return starts_of(counts), pairs.astype(np.uint32)
