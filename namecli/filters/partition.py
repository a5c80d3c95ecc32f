"""Partition filtering, after Wu and Manber (1991), as in section 2 of Branting (2007).

Cut a name into k+1 pieces. Then k edits leave one piece whole, so whatever is within k edits of
the name contains one of its pieces. An Aho-Corasick automaton finds all pieces in a query at once.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, chain, pairwise

import ahocorasick

from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates, uint32s
from namecli.filters.base import Filter
from namecli.filters.edit_limits import spelling_metric
from namecli.scorers.base import Scorer
from namecli.store import shapes
from namecli.store.names import Structure


def pieces(name: str, edits: int, swaps: bool) -> list[str]:
    """The pieces of which one survives the edits; none if the name is too short for that.

    A swap across a cut would spoil two pieces, so with swaps one letter is left out at each cut.
    """
    gap = int(swaps)
    count, room = edits + 1, len(name) + gap
    if room < count * (1 + gap):
        return []
    cuts = [i * room // count for i in range(count + 1)]
    return [name[start : end - gap] for start, end in pairwise(cuts)]


class Partition(Filter):
    def __init__(self, scorer: Scorer, name: str) -> None:
        super().__init__(scorer, name)
        self._metric = metric = spelling_metric(scorer, name)
        limits = [metric.max_distance, metric.min_score, metric.swaps]
        self._short, self._postings, spans = self.names.structure(
            "partition",
            lambda: {**self._build(), "limits": limits},
            self._unpack,
            serves=lambda stored: stored["limits"] == limits,
        )
        # The automaton's own pickles run code when loaded, so it is rebuilt from the pieces.
        self._automaton = ahocorasick.Automaton()
        for piece, span in spans:
            self._automaton.add_word(piece, span)
        self._automaton.make_automaton()

    def _unpack(
        self, stored: Structure
    ) -> tuple[list[int], memoryview, Iterable[tuple[str, tuple[int, int]]]]:
        """The names too short to cut, the postings, and each piece with its range of postings."""
        short = shapes.numbers(stored["short"], below=len(self.names))
        postings = shapes.numbers(stored["names"], below=len(self.names))
        texts = shapes.texts(stored["pieces"])
        starts = shapes.starts(stored["starts"], len(texts), len(postings))
        return short.tolist(), postings, zip(texts, pairwise(starts), strict=True)

    def _build(self) -> Structure:
        postings: defaultdict[str, list[int]] = defaultdict(list)
        short = []
        for number, name in enumerate(self.names.texts):
            cut = pieces(name, self._metric.most_edits(len(name)), self._metric.swaps)
            for piece in dict.fromkeys(cut):
                postings[piece].append(number)
            if not cut:
                short.append(number)
        return {
            "pieces": Strings(postings),
            "starts": uint32s(accumulate(map(len, postings.values()), initial=0)),
            "names": uint32s(chain.from_iterable(postings.values())),
            "short": uint32s(short),
        }

    def _candidates_of(self, query: str) -> set[int]:
        found = set(self._short)
        if len(self._automaton):
            for _, (start, end) in self._automaton.iter(query):
                found.update(self._postings[start:end])
        return found

    def candidates(self, queries: Strings) -> Candidates:
        return Candidates.from_lists(map(self._candidates_of, queries))
