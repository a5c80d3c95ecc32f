"""FastSS, the first baseline of Wang, Xiao, Lin and Zhang (2009): their Section 2.3.1."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from operator import itemgetter

from namecli.extraction.options import ExtractOptions
from namecli.extraction.spotters.base import Passage
from namecli.extraction.spotters.deletions import refuse_explosion, variant_family
from namecli.extraction.spotters.verifying import Candidate, VerifyingSpotter
from namecli.store.names import Names


class FastSS(VerifyingSpotter):
    """Indexes the variants of each whole name, and looks up the variants of each whole span."""

    def __init__(self, names: Names, options: ExtractOptions) -> None:
        super().__init__(names, options)
        self._deletions = {
            span_length: max(map(options.edits_at, lengths))
            for span_length, lengths in self.name_lengths.items()
        }
        of_names = zip(map(len, self.texts), self.edits, strict=True)
        refuse_explosion("fastss", [*self._deletions.items(), *of_names], "lower -k")
        self._index: dict[str, list[int]] = {}
        for name, text in enumerate(self.texts):
            for variant in variant_family(text, self.edits[name]) if text else ():
                self._index.setdefault(variant, []).append(name)

    def index_entries(self) -> int:
        return sum(map(len, self._index.values()))

    def candidates(self, passage: Passage, counts: Counter[str]) -> Iterator[Candidate]:
        for start, end, family in self._families(passage):
            counts["variants"] += len(family)
            for name in {name for v in self._index.keys() & family for name in self._index[v]}:
                if abs(len(self.texts[name]) - (end - start)) <= self.edits[name]:
                    yield start, end, name

    def _families(self, passage: Passage) -> Iterator[tuple[int, int, set[str]]]:
        """Each span with its variants, grown from those of the shorter spans at the same start."""
        most = max(self._deletions.values(), default=0)
        for start, spans in groupby(self.spans(passage), key=itemgetter(0)):
            by_deletions: list[set[str]] = [{""}, *(set() for _ in range(most))]
            reached = start
            for _, end in spans:
                for character in passage.text[reached:end]:
                    by_deletions = [
                        {variant + character for variant in kept} | deleted
                        for deleted, kept in pairwise([set(), *by_deletions])
                    ]
                reached = end
                yield start, end, set().union(*by_deletions[: self._deletions[end - start] + 1])
