"""Candidates share an n-gram, as in section 2 of Branting (2007)."""

from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates
from namecli.filters.base import Filter
from namecli.scorers.base import Scorer
from namecli.store.inverted_index import InvertedIndex
from namecli.text.ngrams import ngrams

DEFAULT_SIZE = 4


class Ngrams(Filter):
    def __init__(self, scorer: Scorer, name: str) -> None:
        super().__init__(scorer, name)
        size = self.settings.ngram_size or DEFAULT_SIZE
        self._index = InvertedIndex(
            self.names,
            f"{size}-grams",
            lambda texts: (ngrams(text, size) for text in scorer.as_plain_letters(texts)),
        )

    def candidates(self, queries: Strings) -> Candidates:
        return self._index.candidates(self._index.sets_of(queries))
