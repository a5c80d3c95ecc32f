"""The Burkhard-Keller tree, as section 4 of Branting (2007) sets it up.

A node has a pivot, and one child for each distance from it. By the triangle inequality, whatever
is within k of a query at distance d from the pivot lies under the children d - k to d + k.
"""

from collections import defaultdict
from itertools import pairwise

from rapidfuzz.distance import DamerauLevenshtein, Levenshtein

from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates, uint32s
from namecli.filters.base import Filter
from namecli.filters.edit_limits import edit_metric
from namecli.scorers.base import Scorer
from namecli.store import shapes
from namecli.store.container import require
from namecli.store.names import Structure

BUCKET_SIZE = 2


class BkTree(Filter):
    """Nodes are numbered breadth first, so that each node's children are a range of numbers."""

    def __init__(self, scorer: Scorer, name: str) -> None:
        super().__init__(scorer, name)
        self._metric = metric = edit_metric(scorer, name)
        # OSA breaks the triangle inequality. Damerau's distance keeps it, and is never greater.
        self._distance = (DamerauLevenshtein if metric.swaps else Levenshtein).distance
        self._texts = metric.texts.tolist()
        swaps = " with swaps" if metric.swaps else ""
        self._edges, self._members, self._children = self.names.structure(
            f"bktree of {metric.form}{swaps}", self._build, self._unpack
        )

    def _unpack(self, stored: Structure) -> tuple[list[int], list[list[int]], list[range]]:
        """Each node's distance from its parent, its members and its children."""
        edges = shapes.numbers(stored["edges"]).tolist()
        listed = shapes.numbers(stored["members"], below=len(self._texts)).tolist()
        member_starts = shapes.starts(stored["member_starts"], len(edges), len(listed))
        child_starts = shapes.starts(stored["child_starts"], len(edges), len(edges))
        members = [listed[start:end] for start, end in pairwise(member_starts)]
        children = [range(start, end) for start, end in pairwise(child_starts)]
        require(edges, "its tree has no root")
        for node, below in enumerate(children):
            if below:
                require(below.start > node, "its tree has a cycle")
                require(members[node], "its tree lacks a pivot")
        return edges, members, children

    def _build(self) -> Structure:
        texts = self._texts
        # The longest name is the pivot: distances from it vary most, so the tree branches widest.
        subtrees = [
            sorted((i for i, text in enumerate(texts) if text), key=lambda i: -len(texts[i]))
        ]
        edges, child_starts, members, member_starts = [0], [1], [], [0]
        # The loop appends to `subtrees`, so it visits the nodes breadth first.
        for subtree in subtrees:
            by_distance = defaultdict(list)
            if len(subtree) > BUCKET_SIZE:
                for i in subtree:
                    by_distance[self._distance(texts[subtree[0]], texts[i])].append(i)
            # A node keeps the names at distance 0 from its pivot. A leaf keeps all of its names.
            members += by_distance.pop(0, subtree)
            for distance in sorted(by_distance):
                edges.append(distance)
                subtrees.append(by_distance[distance])
            subtree.clear()
            member_starts.append(len(members))
            child_starts.append(len(edges))
        return {
            "edges": uint32s(edges),
            "child_starts": uint32s(child_starts),
            "members": uint32s(members),
            "member_starts": uint32s(member_starts),
        }

    def _walk(self, query: str) -> tuple[list[int], int]:
        """The candidates, and how often the metric was called to find them."""
        k, found, calls = self._metric.most_edits(len(query)), [], 0
        nodes = [0] if query else []
        for node in nodes:
            members, children = self._members[node], self._children[node]
            if not children:
                found += members
                continue
            calls += 1
            distance = self._distance(query, self._texts[members[0]])
            if distance <= k:
                found += members
            nodes += [child for child in children if abs(self._edges[child] - distance) <= k]
        return found, calls

    def candidates(self, queries: Strings) -> Candidates:
        calls = []

        def walk(query: str) -> list[int]:
            found, count = self._walk(query)
            calls.append(count)
            return found

        candidates = Candidates.from_lists(map(walk, self._metric.transcribe(queries)))
        candidates.counts["internal_metric_calls"] = sum(calls)
        return candidates
