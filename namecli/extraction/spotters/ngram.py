"""The q-gram baseline of Wang, Xiao, Lin and Zhang (2009): their Section 2.2."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from namecli.extraction.options import ExtractOptions
from namecli.extraction.spotters.base import Passage
from namecli.extraction.spotters.verifying import Candidate, VerifyingSpotter
from namecli.store.names import Names

DEFAULT_NGRAM_SIZE = 2
"""The paper's choice for names of up to 13 characters. Longer n-grams cannot filter short names."""

Gram = tuple[str, int]


def numbered_grams(text: str, size: int) -> list[Gram]:
    """The multiset of n-grams as a set: repeats of one n-gram are numbered from 0."""
    grams = Counter(text[i : i + size] for i in range(len(text) - size + 1))
    return [(gram, repeat) for gram, count in grams.items() for repeat in range(count)]


class Ngrams(VerifyingSpotter):
    """Counts the n-grams that a span shares with each name of about its length."""

    def __init__(self, names: Names, options: ExtractOptions) -> None:
        super().__init__(names, options)
        self._size = options.ngram_size or DEFAULT_NGRAM_SIZE
        self._names_by_length: dict[int, list[int]] = {}
        self._indexes: dict[int, dict[Gram, list[int]]] = {}
        for name, text in enumerate(self.texts):
            self._names_by_length.setdefault(len(text), []).append(name)
            index = self._indexes.setdefault(len(text), {})
            for gram in numbered_grams(text, self._size):
                index.setdefault(gram, []).append(name)

    def index_entries(self) -> int:
        return sum(len(names) for index in self._indexes.values() for names in index.values())

    def candidates(self, passage: Passage, counts: Counter[str]) -> Iterator[Candidate]:
        for start, end in self.spans(passage):
            grams = numbered_grams(passage.text[start:end], self._size)
            counts["variants"] += len(grams)
            for length in self.name_lengths[end - start]:
                for name in self._sharing_enough(grams, end - start, length):
                    yield start, end, name

    def _sharing_enough(self, grams: list[Gram], span_length: int, length: int) -> list[int]:
        q, tau = self._size, self.options.edits_at(length)
        lower_bound = max(span_length, length) - q + 1 - q * tau
        if lower_bound <= 0:
            # The paper needs a q that keeps the bound positive. Without one, a match may share
            # no n-gram at all, so every name of this length is a candidate.
            return self._names_by_length[length]
        index = self._indexes[length]
        shared = Counter(chain.from_iterable(index.get(gram, ()) for gram in grams))
        return [name for name, count in shared.items() if count >= lower_bound]
