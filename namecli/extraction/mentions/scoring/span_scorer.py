"""Scores spans against the gazetteer: candidate generation, the pair classifier, then alignment.

These are the steps of `match`, with two additions. A span that a look-up matches (`shortcuts.py`)
skips candidate generation, and a pair with a low score is scored again on the name's two-part form.
"""

from collections import Counter
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import FULL_SCORE, MAX_PAIRS
from namecli.arrays.ragged import owners_of, starts_of
from namecli.extraction.mentions.scoring.candidates import (
    MentionCandidates,
    ScoredPairs,
    candidates_of,
)
from namecli.extraction.mentions.scoring.gazetteer import Gazetteer
from namecli.extraction.mentions.scoring.parse_arrays import ParseArrays
from namecli.extraction.mentions.scoring.shortcuts import UNBEATABLE_SCORE, shortcuts_for
from namecli.extraction.options import ExtractOptions
from namecli.name_model.alignment import Alignments
from namecli.store.names import Structure

_Numbers: TypeAlias = NDArray[np.uint32]

_SPANS_AT_ONCE = 1 << 13

TWO_PART_FACTOR = 0.6
"""A score against a two-part form is multiplied by this. An exact match of that form then passes
the default threshold of 0.5, but ranks below a good match of the full name."""


class SpanScorer:
    def __init__(self, gazetteer: Gazetteer, options: ExtractOptions) -> None:
        self._gazetteer = gazetteer
        self._scorer = gazetteer.scorer
        self._options = options
        self._shortcuts = shortcuts_for(self._scorer.encoded) if options.overlaps == "best" else []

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
        parts = []
        for shortcut in self._shortcuts:
            pairs = self._scored(cells, *shortcut.look_up(encoded, parsed))
            is_matched = np.zeros(len(parsed.cell_starts) - 1, bool)
            is_matched[pairs.spans[pairs.scores >= shortcut.enough]] = True
            parts.append(pairs.where(is_matched[pairs.spans]))
            parsed = parsed.emptied(is_matched)  # so that the later steps skip these spans
        rest = self._scorer.model.cells(encoded | parsed.stored())
        starts, names, retrieved, _ = self._gazetteer.generator.find(rest, 0, MAX_PAIRS)
        spans = owners_of(np.asarray(starts)).astype(np.uint32)
        counts.update(candidates=retrieved, verifications=len(names))
        parts.append(self._with_two_part_forms(rest, self._scored(rest, spans, np.asarray(names))))
        pairs, done = ScoredPairs(*map(np.concatenate, zip(*parts, strict=True))), len(starts) - 1
        return pairs.where((pairs.spans < done) & (pairs.scores >= self._scorer.min_score)), done

    def _scores(
        self, cells: core.Cells, spans: _Numbers, listed: core.Cells, names: _Numbers
    ) -> _Numbers:
        """The score of each pair of a span and a listed name. The spans are in ascending order."""
        starts = starts_of(np.bincount(spans))
        return np.asarray(self._scorer.model.classifier.score(cells, listed, starts, names, 0)[2])

    def _scored(self, cells: core.Cells, spans: _Numbers, names: _Numbers) -> ScoredPairs:
        scores = self._scores(cells, spans, self._scorer.cells, names)
        return ScoredPairs(spans, names, scores, scores)

    def _with_two_part_forms(self, cells: core.Cells, pairs: ScoredPairs) -> ScoredPairs:
        """Raises each low score to that of the name's two-part form, if that is higher."""
        gazetteer, (spans, names, *_), scores = self._gazetteer, pairs, pairs.scores.copy()
        again = (scores < TWO_PART_FACTOR * FULL_SCORE) & gazetteer.has_two_part_form[names]
        # A two-part form cannot win if another name already matches the span almost perfectly.
        if self._options.overlaps == "best":
            again &= ~np.isin(spans, spans[scores >= UNBEATABLE_SCORE])
        rescored = self._scores(cells, spans[again], gazetteer.two_part_cells, names[again])
        scores[again] = np.maximum(scores[again], np.rint(rescored * TWO_PART_FACTOR))
        return pairs._replace(scores=scores)
