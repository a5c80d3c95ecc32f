"""Scores spans against the list."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import FULL_SCORE, MAX_PAIRS, Array
from namecli.extraction.mentions.scoring.fits import Fits, Pairs, fits_of
from namecli.extraction.mentions.scoring.identical import IdenticalNames
from namecli.extraction.mentions.scoring.layout import Layout
from namecli.extraction.mentions.scoring.listing import Listing
from namecli.extraction.rules import Rules
from namecli.name_model.alignment import Alignments
from namecli.store.names import Structure

_UNRIVALLED = 9900
_SPANS_AT_ONCE = 1 << 13

CUSTOMARY_SHARE = 0.6
"""A span earns this share of its score against a person's customary form. So one that differs only
by what text usually drops passes the default threshold, and ranks below the surer ones."""


class Fitter:
    def __init__(self, listing: Listing, rules: Rules) -> None:
        self._listing = listing
        self._scorer = listing.scorer
        self._rules = rules
        self._identical = IdenticalNames(listing.scorer.encoded, listing.layout)

    def fit(self, spans: list[str], counts: Counter[str]) -> Iterator[Fits]:
        """For each span, its fits that reach the threshold."""
        done = 0
        while some := spans[done : done + _SPANS_AT_ONCE]:
            with self._scorer.using():
                fits = self._fit_some(some, counts)
            yield from fits
            done += len(fits)

    def _fit_some(self, spans: list[str], counts: Counter[str]) -> list[Fits]:
        """For as many spans as one search takes."""
        scorer, model = self._scorer, self._scorer.model
        with self._listing.turns.passed():
            texts = scorer.names.form.apply(Strings(spans))
            encoded = model.encode_cells(texts, scorer.settings.kind_name)
            cells, layout = model.cells(encoded), Layout.of(encoded)
            pairs, done = self._pairs(encoded, cells, layout, counts)
            alignments = self._paired(cells, pairs)
        if not alignments.grammars.all():  # no grammar reads both sides of some
            pairs = pairs.where(alignments.grammars != 0)
            alignments = self._paired(cells, pairs)
        fits: list[Fits] = [()] * done
        if len(pairs.spans):
            words = encoded["vocabulary"]["texts"]
            found = fits_of(
                pairs, alignments, layout, words, self._listing, self._rules.short_forms
            )
            for span, fit in zip(pairs.spans.tolist(), found, strict=True):
                if fit.score >= scorer.min_score:
                    fits[span] += (fit,)
        return fits

    def _paired(self, cells: core.Cells, pairs: Pairs) -> Alignments:
        return Alignments(
            self._scorer.model, (cells, self._scorer.cells), (pairs.spans, pairs.names)
        )

    def _pairs(
        self, encoded: Structure, cells: core.Cells, layout: Layout, counts: Counter[str]
    ) -> tuple[Pairs, int]:
        """Those that may reach the threshold, and the number of spans that they are for."""
        if self._rules.overlaps != "best":
            return self._searched(cells, counts)
        same = self._scored(cells, *self._identical.candidates(encoded, layout))
        same = same.where(same.scores == FULL_SCORE)
        is_settled = np.bincount(same.spans, minlength=len(layout.cell_starts) - 1) > 0
        rest = self._scorer.model.cells(encoded | layout.emptied(is_settled)._asdict())
        searched, done = self._searched(rest, counts)
        parts = same.where(same.spans < done), searched
        return Pairs(*map(np.concatenate, zip(*parts, strict=True))), done

    def _searched(self, cells: core.Cells, counts: Counter[str]) -> tuple[Pairs, int]:
        starts, names, sifted, _ = self._listing.generator.find(cells, 0, MAX_PAIRS)
        counts.update(candidates=sifted, verifications=len(names))
        return self._scored(cells, starts, names), len(starts) - 1

    def _scored(self, cells: core.Cells, starts: Array, candidates: Array) -> Pairs:
        classifier, listing = self._scorer.model.classifier, self._listing
        names: NDArray[np.uint32] = np.asarray(candidates)
        spans = np.repeat(np.arange(len(starts) - 1, dtype=np.uint32), np.diff(starts))
        own_scores = np.asarray(classifier.score(cells, self._scorer.cells, starts, names, 0)[2])
        is_low = own_scores < CUSTOMARY_SHARE * FULL_SCORE
        if self._rules.overlaps == "best":  # it could not beat a name that fits as it is listed
            is_low &= (
                np.bincount(spans[own_scores >= _UNRIVALLED], minlength=len(starts))[spans] == 0
            )
        again = np.flatnonzero(listing.has_customary[names] & is_low)
        fewer_starts = np.searchsorted(again, starts).astype(np.uint32)
        customary = classifier.score(cells, listing.customary, fewer_starts, names[again], 0)[2]
        scores = own_scores.copy()
        scores[again] = np.maximum(scores[again], np.rint(np.multiply(customary, CUSTOMARY_SHARE)))
        return Pairs(spans, names, scores, own_scores).where(scores >= self._scorer.min_score)
