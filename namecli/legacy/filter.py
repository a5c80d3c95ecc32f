"""Candidate generation for a format 1 model, through an inverted index of words.

Each distinct query word is compared once with the reference's words. A name that holds a similar
word is a candidate if a second word may match too. An edit-distance search of the names without
their spaces adds those that are split into words differently.
"""

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import MAX_PAIRS, Candidates
from namecli.filters.base import Filter
from namecli.filters.segments import segment_index
from namecli.filters.union import merged
from namecli.legacy.names import full_names, split
from namecli.legacy.scorer import PartScorer
from namecli.text.normalize import without_spaces

# Scores here are out of 10,000. At a threshold below `_LOW_SCORE`, one shared word is enough, and
# much less similar words count.
_LOW_SCORE = 1000
_UNSPACED_SCORE = 7500

# The fallbacks for what the search by word misses cost more on a long list, so they are narrower
# there. They are the search without spaces, and following a rare word without a second match.
_SHORT_LIST = 200_000
_SHORT_POSTINGS, _POSTINGS_BUDGET = 32, 20_000_000


class SimilarParts(Filter):
    def __init__(self, scorer: PartScorer, name: str) -> None:
        super().__init__(scorer, name)
        self._model = scorer.model
        is_low, is_short = scorer.min_score < _LOW_SCORE, len(self.names) <= _SHORT_LIST
        comparer = self._model.comparer
        self._index = self.names.structure(
            "names by word",
            lambda: {"arrays": core.post_names(scorer.full_names)},
            lambda stored: core.NameIndex(
                scorer.full_names,
                comparer,
                *stored["arrays"],
                breadth=400 if is_low or is_short else 120,
                weakest=-2.0 if is_low else -0.5,
                one_word_suffices=is_low,
                few_holders=_SHORT_POSTINGS + _POSTINGS_BUDGET // (len(self.names) + 1),
            ),
        )
        self._edits = 3 if is_short else 2
        self._unspaced = self.names.column(
            "unspaced", "texts", lambda: without_spaces(self.names.texts)
        )
        self._segments = segment_index(
            self.names, "unspaced", self._unspaced, lambda _: self._edits
        )

    def candidates(self, queries: Strings) -> Candidates:
        by_word = Candidates(*self._index.find(full_names(split(queries, self._model)), MAX_PAIRS))
        (starts, names, _, _), _, _ = self._segments.search(
            self._unspaced,
            without_spaces(queries.slice(0, len(by_word.starts) - 1)),
            max_distance=self._edits,
            min_score=_UNSPACED_SCORE,
            swaps=True,
            top=0,
            first_name=0,
            max_hits=MAX_PAIRS,
        )
        return merged([by_word, Candidates(starts, names)])
