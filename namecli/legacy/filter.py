"""Reaches full names through their words.

Each distinct query word is compared once with the reference's words, and the names that hold a
similar one are followed if a second word may pair too. A search of the names without their spaces
adds those in which the words themselves are cut differently.
"""

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import MAX_PAIRS, Candidates
from namecli.filters.base import Filter
from namecli.filters.segments import segment_index
from namecli.filters.union import merged
from namecli.legacy.scorer import PartScorer
from namecli.legacy.words import full_names, split
from namecli.text.normalize import without_spaces

# Below this score a single shared word may do, and much weaker likenesses count.
_LOW_SCORE = 1000
_UNSPACED_SCORE = 7500

# The nets for what the search by word misses cost more on a long list, so they are narrower there.
_SHORT_LIST = 200_000
_FEW_HOLDERS, _HOLDERS_BUDGET = 32, 20_000_000


class SimilarParts(Filter):
    def __init__(self, scorer: PartScorer, name: str) -> None:
        super().__init__(scorer, name)
        self._model = scorer.model
        is_low, is_short = scorer.min_score < _LOW_SCORE, len(self.names) <= _SHORT_LIST
        judge = self._model.judge
        self._index = self.names.structure(
            "names by word",
            lambda: {"arrays": core.post_names(scorer.full_names)},
            lambda stored: core.NameIndex(
                scorer.full_names,
                judge,
                *stored["arrays"],
                breadth=400 if is_low or is_short else 120,
                weakest=-2.0 if is_low else -0.5,
                one_word_suffices=is_low,
                few_holders=_FEW_HOLDERS + _HOLDERS_BUDGET // (len(self.names) + 1),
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
