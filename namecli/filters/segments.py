"""The compiled exact filter for edit distance; docs/architecture.md teaches the method."""

from collections.abc import Callable
from operator import ge

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import MAX_PAIRS, Candidates, Hits, uint32s
from namecli.filters.base import FusedFilter, Hints
from namecli.filters.edit_limits import edit_metric
from namecli.scorers.base import Scorer
from namecli.store.names import Names, Structure


def segment_index(
    names: Names, form: str, texts: Strings, edits_at: Callable[[int], int]
) -> core.SegmentIndex:
    """An index that can find each text within `edits_at(its length)` edits."""

    def edits(counts: memoryview) -> memoryview:
        return uint32s(edits_at(length) if count else 0 for length, count in enumerate(counts))

    def build() -> Structure:
        counts = core.count_lengths(texts)
        arrays = core.build_segments(texts, counts, edits(counts), names.jobs)
        return {"counts": counts, "edits": edits(counts), "arrays": arrays}

    return names.structure(
        f"segments of {form}",
        build,
        lambda stored: core.SegmentIndex(stored["counts"], stored["edits"], *stored["arrays"]),
        serves=lambda stored: all(map(ge, stored["edits"], edits(stored["counts"]))),
    )


class Segments(FusedFilter):
    def __init__(self, scorer: Scorer, name: str) -> None:
        super().__init__(scorer, name)
        self._metric = metric = edit_metric(scorer, name)
        self._index = segment_index(self.names, metric.form, metric.texts, metric.most_edits)

    @property
    def is_fused(self) -> bool:
        """The index computes each edit distance, so an edit scorer has nothing left to do."""
        return self._metric is self.scorer

    def scored_candidates(self, queries: Strings, hints: Hints) -> Hits:
        found, scanned, verified = self._index.search(
            self._metric.texts,
            self._metric.transcribe(queries),
            max_distance=self._metric.max_distance,
            min_score=self._metric.min_score,
            swaps=self._metric.swaps,
            top=hints.top,
            first_name=hints.first_name,
            max_hits=MAX_PAIRS,
        )
        hits = Hits(*found)
        hits.counts.update(candidates=scanned, verifications=verified)
        return hits

    def candidates(self, queries: Strings) -> Candidates:
        near = self.scored_candidates(queries, Hints())
        return Candidates(near.starts, near.names)
