"""Aligns the spans found in documents with the gold spans, and counts the aligned pairs."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Set
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from namecli.evaluation.counted import Counts


class Span(NamedTuple):
    """At least one character of a document. `end` is exclusive."""

    start: int
    end: int
    match_id: str = ""
    """Empty on both sides when only the place is judged."""


Spans: TypeAlias = Mapping[str, Set[Span]]
"""Each document's spans."""


def exact_pairs(gold: Set[Span], found: Set[Span]) -> int:
    return len(gold & found)


def overlapping_pairs(gold: Set[Span], found: Set[Span]) -> int:
    """The size of a maximum one-to-one matching of spans that overlap and have the same id."""
    by_id: defaultdict[str, tuple[list[Span], list[Span]]] = defaultdict(lambda: ([], []))
    for side, spans in enumerate((gold, found)):
        for span in spans:
            by_id[span.match_id][side].append(span)
    return sum(_most_pairs(*sides) for sides in by_id.values())


def _most_pairs(gold: Iterable[Span], found: Iterable[Span]) -> int:
    """Sweeps the document, and pairs a span only when it ends, with the open one that ends next.

    Nothing is lost by that: among the open spans, one that ends later overlaps every remaining
    span that an earlier one does, so it is the better one to keep.
    """
    sides = enumerate((gold, found))
    starts = sorted((span.start, span.end, side) for side, spans in sides for span in spans)
    starts.reverse()
    open_ends: tuple[list[int], list[int]] = ([], [])
    pairs = 0
    while starts or all(open_ends):
        ending = min(((ends[0], side) for side, ends in enumerate(open_ends) if ends), default=None)
        if ending is None or (starts and starts[-1][0] < ending[0]):
            _, end, side = starts.pop()
            heappush(open_ends[side], end)
            continue
        if all(open_ends):
            heappop(open_ends[1 - ending[1]])
            pairs += 1
        heappop(open_ends[ending[1]])
    return pairs


_PAIRINGS: dict[str, Callable[[Set[Span], Set[Span]], int]] = {
    "exact": exact_pairs,
    "overlap": overlapping_pairs,
}


def count_spans(gold: Spans, run: Spans, pairing: str) -> dict[str, Counts]:
    """The counts of every document of either side, in the gold's order."""
    counts = {}
    for document in dict.fromkeys([*gold, *run]):
        right, found = gold.get(document, frozenset()), run.get(document, frozenset())
        counts[document] = Counts(len(right), len(found), _PAIRINGS[pairing](right, found))
    return counts
