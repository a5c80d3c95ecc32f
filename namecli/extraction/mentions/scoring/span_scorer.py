"""Scores spans against the gazetteer: candidate generation, the pair classifier, then alignment.

These are the steps of `match`, with two additions. A span that is identical to a listed name skips
candidate generation, and a pair with a low score is scored again on the name's two-part form.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import FULL_SCORE, MAX_PAIRS, Array
from namecli.arrays.ragged import owners_of, ranges, starts_of
from namecli.extraction.mentions.scoring.candidates import (
    MentionCandidates,
    ScoredPairs,
    candidates_of,
)
from namecli.extraction.mentions.scoring.gazetteer import Gazetteer
from namecli.extraction.mentions.scoring.parse_arrays import ParseArrays
from namecli.extraction.options import ExtractOptions
from namecli.name_model.alignment import Alignments
from namecli.name_model.embeddings import word_hashes
from namecli.store.names import Structure

_UNBEATABLE_SCORE = 9900
_SPANS_AT_ONCE = 1 << 13

TWO_PART_FACTOR = 0.6
"""A score against a two-part form is multiplied by this. An exact match of that form then passes
the default threshold of 0.5, but ranks below a good match of the full name."""


_HASH_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def _parse_hashes(encoded: Structure, parsed: ParseArrays) -> NDArray[np.uint64]:
    """A hash of each parse's words, which depends on their order."""
    sizes = np.diff(parsed.parse_starts)
    positions = ranges(np.ones_like(sizes), sizes).astype(np.uint64)
    salted = word_hashes(encoded["vocabulary"])[parsed.words] + positions * _HASH_MULTIPLIER
    sums = np.concatenate(
        [np.zeros(1, np.uint64), np.cumsum((salted ^ salted >> 32) * _HASH_MULTIPLIER)]
    )
    return np.diff(sums[parsed.parse_starts])


class IdenticalNames:
    """A hash lookup of the listed names that have the same words as a span.

    No other name can score higher, so `--overlaps best` needs no search for such a span.
    """

    def __init__(self, encoded: Structure, parsed: ParseArrays) -> None:
        hashes = _parse_hashes(encoded, parsed)
        order = np.argsort(hashes)
        self._hashes, self._names = hashes[order], parsed.owners()[order].astype(np.uint32)

    def look_up(
        self, encoded: Structure, parsed: ParseArrays
    ) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        """For each cell, the names that share a parse with it, as (starts, names)."""
        hashes = _parse_hashes(encoded, parsed)
        firsts = np.searchsorted(self._hashes, hashes, "left")
        sizes = np.searchsorted(self._hashes, hashes, "right") - firsts
        pairs = np.unique(parsed.owners().repeat(sizes) << 32 | self._names[ranges(firsts, sizes)])
        counts = np.bincount(pairs >> 32, minlength=len(parsed.cell_starts) - 1)
        return starts_of(counts), pairs.astype(np.uint32)


class SpanScorer:
    def __init__(self, gazetteer: Gazetteer, options: ExtractOptions) -> None:
        self._gazetteer = gazetteer
        self._scorer = gazetteer.scorer
        self._options = options
        self._identical = IdenticalNames(gazetteer.scorer.encoded, gazetteer.parsed)

    def score(self, spans: list[str], counts: Counter[str]) -> Iterator[MentionCandidates]:
        """For each span, its candidates that reach the threshold."""
        done = 0
        while some := spans[done : done + _SPANS_AT_ONCE]:
            with self._scorer.using():
                candidates = self._score_some(some, counts)
            yield from candidates
            done += len(candidates)

    def _score_some(self, spans: list[str], counts: Counter[str]) -> list[MentionCandidates]:
        """The candidates of as many spans as one search takes before it reaches `MAX_PAIRS`."""
        scorer, model = self._scorer, self._scorer.model
        with self._gazetteer.turns.passed():
            texts = scorer.names.form.apply(Strings(spans))
            encoded = model.encode_cells(texts, scorer.settings.kind_name)
            cells, parsed = model.cells(encoded), ParseArrays.of(encoded)
            pairs, done = self._pairs(encoded, cells, parsed, counts)
            alignments = self._aligned(cells, pairs)
        # Drop the pairs in which one side parses only as a person, and the other only as an
        # organisation.
        if not alignments.grammars.all():
            pairs = pairs.where(alignments.grammars != 0)
            alignments = self._aligned(cells, pairs)
        candidates: list[MentionCandidates] = [()] * done
        if len(pairs.spans):
            words = encoded["vocabulary"]["texts"]
            found = candidates_of(
                pairs, alignments, parsed, words, self._gazetteer, self._options.short_forms
            )
            for span, candidate in zip(pairs.spans.tolist(), found, strict=True):
                if candidate.score >= scorer.min_score:
                    candidates[span] += (candidate,)
        return candidates

    def _aligned(self, cells: core.Cells, pairs: ScoredPairs) -> Alignments:
        return Alignments(
            self._scorer.model, (cells, self._scorer.cells), (pairs.spans, pairs.names)
        )

    def _pairs(
        self, encoded: Structure, cells: core.Cells, parsed: ParseArrays, counts: Counter[str]
    ) -> tuple[ScoredPairs, int]:
        """The pairs that may reach the threshold, and how many of the spans were searched."""
        if self._options.overlaps != "best":
            return self._searched(cells, counts)
        # A span that is identical to a listed name is emptied, so that the search skips it.
        same = self._scored(cells, *self._identical.look_up(encoded, parsed))
        same = same.where(same.scores == FULL_SCORE)
        has_identical = np.bincount(same.spans, minlength=len(parsed.cell_starts) - 1) > 0
        rest = self._scorer.model.cells(encoded | parsed.emptied(has_identical).stored())
        searched, done = self._searched(rest, counts)
        parts = same.where(same.spans < done), searched
        return ScoredPairs(*map(np.concatenate, zip(*parts, strict=True))), done

    def _searched(self, cells: core.Cells, counts: Counter[str]) -> tuple[ScoredPairs, int]:
        starts, names, retrieved, _ = self._gazetteer.generator.find(cells, 0, MAX_PAIRS)
        counts.update(candidates=retrieved, verifications=len(names))
        return self._scored(cells, starts, names), len(starts) - 1

    def _scored(self, cells: core.Cells, starts: Array, candidates: Array) -> ScoredPairs:
        """Scores a ragged array of names for each span, and keeps the pairs at the threshold."""
        classifier, gazetteer = self._scorer.model.classifier, self._gazetteer
        names: NDArray[np.uint32] = np.asarray(candidates)
        spans = owners_of(np.asarray(starts)).astype(np.uint32)
        full_name_scores = np.asarray(
            classifier.score(cells, self._scorer.cells, starts, names, 0)[2]
        )
        is_low = full_name_scores < TWO_PART_FACTOR * FULL_SCORE
        # A two-part form cannot win if another name already matches the span almost perfectly.
        if self._options.overlaps == "best":
            is_low &= (
                np.bincount(spans[full_name_scores >= _UNBEATABLE_SCORE], minlength=len(starts))[
                    spans
                ]
                == 0
            )
        again = np.flatnonzero(gazetteer.has_two_part_form[names] & is_low)
        fewer_starts = np.searchsorted(again, starts).astype(np.uint32)
        rescored = classifier.score(cells, gazetteer.two_part_cells, fewer_starts, names[again], 0)[
            2
        ]
        scores = full_name_scores.copy()
        scores[again] = np.maximum(scores[again], np.rint(np.multiply(rescored, TWO_PART_FACTOR)))
        return ScoredPairs(spans, names, scores, full_name_scores).where(
            scores >= self._scorer.min_score
        )
