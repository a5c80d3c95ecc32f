"""Stage 3: how widely to look for candidates, and the structures that the search reads.

`_native/likeness/finding.cpp` describes the search itself.
"""

from math import isqrt, log10
from typing import NamedTuple

from namecli._native import core
from namecli.likeness.model import NameModel
from namecli.likeness.words import vocabulary
from namecli.store.names import Structure

_LOW_SCORE = 1000
"""Below this threshold a single shared word may make a match."""

_WORDS_READ = 60_000
"""A word is compared with about this many of the list's: all, or those on the nearest shelves."""
_LEAST_SHELF = 256


class Reach(NamedTuple):
    breadth: int
    """A word has at most this many neighbours by its vector."""
    least_cosine: float
    single_breadth: int
    """The same two for a word that is a whole name."""
    single_cosine: float
    strong_cosine: float
    few_holders: int
    """Up to this many names with a strong neighbour are all candidates."""
    budget: int
    """A query follows words that it could do without until it has read this many postings."""
    one_word_suffices: bool

    @classmethod
    def of(cls, names: int, min_score: int) -> "Reach":
        """A short list is searched more widely, since that costs little."""
        length = min(1, max(0, log10(names + 1) - 3) / 2)
        is_low = min_score < _LOW_SCORE
        return cls(
            breadth=200 if is_low else 64,
            least_cosine=0.35 if is_low else round(0.38 + 0.14 * length, 2),
            single_breadth=400,
            single_cosine=0.3,
            strong_cosine=0.72,
            few_holders=8 + 200_000 // (names + 1000),
            budget=3000,
            one_word_suffices=is_low,
        )


def search_structure(model: NameModel, described: Structure, jobs: int) -> Structure:
    words, count = vocabulary(described["vocabulary"]), len(described["vocabulary"]["texts"])
    shelves = 1 if count <= 2 * _WORDS_READ else min(count // _LEAST_SHELF, 4 * isqrt(count))
    return {
        "shelves": core.shelve(words, shelves, jobs),
        "postings": core.post(model.decider, model.cells(described)),
        "heads": core.word_heads(words),
    }


def finder(model: NameModel, names: core.Cells, stored: Structure, reach: Reach) -> core.Finder:
    shelf_count = len(stored["shelves"][1]) - 1
    probes = max(1, shelf_count * _WORDS_READ // max(1, len(stored["heads"])))
    return core.Finder(
        model.decider,
        names,
        core.Shelves(*stored["shelves"], probes),
        core.Postings(*stored["postings"]),
        stored["heads"],
        reach._asdict(),
    )
