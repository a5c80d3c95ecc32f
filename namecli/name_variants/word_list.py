"""The words of a reference list with their frequencies, and searches for similar words in it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from math import isfinite, nan

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import MAX_PAIRS
from namecli.filters.segments import segment_index
from namecli.name_variants.tokens import plain_forms, split
from namecli.runtime.errors import DataError
from namecli.store.names import Names
from namecli.store.reference import Reference

NEAR_EDITS = 2


def nearest_among(word: str, choices: Sequence[str], limit: int) -> list[tuple[str, int]]:
    """Scans for the nearest other words by edit distance. Ties keep the order of `choices`."""
    found = process.extract(word, choices, scorer=Levenshtein.distance, limit=limit + 1)
    return [(choice, int(distance)) for choice, distance, _ in found if distance][:limit]


class KeyIndex:
    """An inverted index from a phonetic code to the words that have it, in their given order."""

    def __init__(self, words: Sequence[str], key: Callable[[str], str]) -> None:
        self._key = key
        codes, labels = core.distinct(Strings(map(key, words)))
        self._numbers = {code: number for number, code in enumerate(codes)}
        self._starts, positions = core.invert(labels, len(codes))
        self._words = [words[position] for position in positions]

    def of(self, word: str, limit: int | None = None) -> list[str]:
        """The first `limit` words that have the same code as `word`."""
        number = self._numbers.get(self._key(word))
        if number is None:
            return []
        start, stop = self._starts[number], self._starts[number + 1]
        return self._words[start : stop if limit is None else min(stop, start + limit)]


class WordList:
    def __init__(
        self, frequencies: Mapping[str, float], spellings: Mapping[str, list[str]] | None = None
    ) -> None:
        self.words = sorted(frequencies, key=frequencies.__getitem__, reverse=True)
        """The words in the letters a to z, most frequent first. Ties keep their order."""
        self.spellings = spellings or {}
        """For a word that the list writes with accents or in another script, all its written forms.
        """
        self._frequencies = frequencies

    @classmethod
    def of(cls, reference: Reference) -> "WordList":
        """The words of a list's names. Without a `frequency` column, each row counts once."""
        written: defaultdict[str, float] = defaultdict(float)
        for name, frequency in zip(reference.records.names, _frequencies(reference), strict=True):
            for word in [name] if name.isascii() and name.isalpha() else split(name)[::2]:
                written[word.lower()] += frequency
        forms = plain_forms(list(written))
        if forms == list(written):
            return cls(written)
        plain = dict(zip(written, forms, strict=True))
        totals: defaultdict[str, float] = defaultdict(float)
        spellings: dict[str, list[str]] = {f: [] for word, f in plain.items() if f and f != word}
        for word in sorted(written, key=written.__getitem__, reverse=True):
            if form := plain[word]:
                totals[form] += written[word]
                if form in spellings:
                    spellings[form].append(word)
        return cls(totals, spellings)

    def __contains__(self, word: str) -> bool:
        return word in self._frequencies

    def ranks(self) -> NDArray[np.intp]:
        """The frequency rank of each of `words`: how many words are at least as frequent.

        Callers use only the rank, so the `frequency` column may hold counts, shares or any other
        numbers in the same order.
        """
        rarities = np.sort(-np.fromiter(self._frequencies.values(), np.float64))
        return np.searchsorted(rarities, rarities, side="right")

    @cached_property
    def _segments(self) -> tuple[Strings, core.SegmentIndex]:
        names = Names.of(Strings(self.words), "none")
        return names.texts, segment_index(names, "words", names.texts, lambda _: NEAR_EDITS)

    def nearest(self, words: Sequence[str], limit: int) -> Iterator[list[tuple[str, int]]]:
        """For each word, the other words within `NEAR_EDITS`, by distance and then by frequency."""
        texts, index = self._segments
        while words:
            (starts, found, _, distances), _, _ = index.search(
                texts,
                Strings(words),
                max_distance=NEAR_EDITS,
                min_score=0,
                swaps=False,
                top=0,
                first_name=0,
                max_hits=MAX_PAIRS,
            )
            keys = np.asarray(distances, np.int64) << 32 | np.asarray(found, np.int64)
            for start, stop in pairwise(starts):
                best = [key for key in np.sort(keys[start:stop])[: limit + 1].tolist() if key >> 32]
                yield [(self.words[key & 0xFFFFFFFF], key >> 32) for key in best[:limit]]
            words = words[len(starts) - 1 :]


def _frequencies(reference: Reference) -> Iterator[float]:
    """The frequency of each row. An empty cell counts as 0."""
    position = reference.picker.header.find("frequency")
    if position is None:
        yield from [1.0] * len(reference.rows)
        return
    for row, cell in enumerate(reference.rows.columns[position], 1):
        try:
            frequency = float(cell.strip().replace(",", ".") or 0)
        except ValueError:
            frequency = nan
        # A comma is accepted as a decimal mark, but 1,000 is refused because it is ambiguous.
        if not isfinite(frequency) or frequency < 0 or (cell[-4:-3] == "," and cell[0] != "0"):
            raise DataError(
                f"{reference.label}, data row {row}: the frequency {cell[:40]!r} is not a number"
                " like 1200 or 0.35"
            )
        yield frequency
