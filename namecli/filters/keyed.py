"""Blocking by a phonetic key: the candidates share a code with the query, such as its Soundex."""

from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates
from namecli.filters.base import Filter
from namecli.phonetics.keys.encoder import Encoder
from namecli.scorers.base import Scorer
from namecli.store.inverted_index import InvertedIndex


class Keyed(Filter):
    def __init__(self, scorer: Scorer, name: str) -> None:
        super().__init__(scorer, name)
        encoder = Encoder(name, self.settings.models)
        self._index = InvertedIndex(
            self.names,
            f"key {encoder.identity}",
            encoder.codes,
            encoder.fingerprint(self.names.texts),
        )

    def candidates(self, queries: Strings) -> Candidates:
        return self._index.candidates(self._index.sets_of(queries))
