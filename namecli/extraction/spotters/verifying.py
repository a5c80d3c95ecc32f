"""What NGPP and its baselines share: Section 5 of Wang, Xiao, Lin and Zhang (2009)."""

from abc import abstractmethod
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from rapidfuzz.distance import Levenshtein

from namecli.extraction.options import ExtractOptions
from namecli.extraction.spotters.base import Passage, PlainSpotter
from namecli.store.names import Names

Candidate = tuple[int, int, int]
"""The start and end of a span, and a name."""


@lru_cache(maxsize=4096)
def content_signature(text: str) -> int:
    """The content filter's histogram of characters: 128 bytes, each holding a count in unary.

    The Hamming distance of two signatures is at most the L1 distance of the histograms, and one
    edit adds at most 2 to that. Characters that share a byte, and counts above 8, can only let more
    pairs through. The cache helps when one span is compared with many names in a row.
    """
    bits = 0
    for character, count in Counter(text).items():
        bits |= ((1 << min(count, 8)) - 1) << (ord(character) % 128 * 8)
    return bits


class VerifyingSpotter(PlainSpotter):
    """Sends a method's candidates through the content filter, then a thresholded edit distance."""

    def __init__(self, names: Names, options: ExtractOptions) -> None:
        super().__init__(names, options)
        self.edits = [options.edits_at(len(text)) for text in self.texts]
        self._signatures = [content_signature(text) for text in self.texts]
        self.name_lengths: dict[int, list[int]] = defaultdict(list)
        """For each length of span that can match, the lengths of the names it can match."""
        for length in sorted({len(text) for text in self.texts} - {0}):
            for span_length in self.span_lengths(length):
                self.name_lengths[span_length].append(length)
        self.longest_span = max(self.name_lengths, default=0)

    @abstractmethod
    def candidates(self, passage: Passage, counts: Counter[str]) -> Iterable[Candidate]:
        """Yields each pair of a span and a name at most once, and misses no match."""

    @abstractmethod
    def index_entries(self) -> int:
        """The total length of the posting lists."""

    def span_lengths(self, name_length: int) -> range:
        edits = self.options.edits_at(name_length)
        return range(max(1, name_length - edits), name_length + edits + 1)

    def spans(self, passage: Passage) -> Iterator[tuple[int, int]]:
        """The exhaustive search of the baselines: every allowed span whose length can match."""
        size = len(passage.text)
        for start in range(size):
            if passage.can_start[start]:
                for end in range(start + 1, min(start + self.longest_span, size) + 1):
                    if passage.can_end[end] and end - start in self.name_lengths:
                        yield start, end

    def find(self, passage: Passage, counts: Counter[str]) -> Iterator[tuple[int, int, int, int]]:
        candidates = verifications = 0
        for start, end, name in self.candidates(passage, counts):
            candidates += 1
            span, edits = passage.text[start:end], self.edits[name]
            if (content_signature(span) ^ self._signatures[name]).bit_count() <= 2 * edits:
                verifications += 1
                distance = Levenshtein.distance(span, self.texts[name], score_cutoff=edits)
                if distance <= edits:
                    yield start, end, name, distance
        counts.update(candidates=candidates, verifications=verifications)
