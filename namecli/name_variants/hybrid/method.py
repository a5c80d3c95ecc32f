"""Runs the steps of the hybrid method: shortlist, compute features, rank and boost."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from namecli.arrays.ragged import best_of_each, starts_of
from namecli.name_variants.base import Method, Ranked
from namecli.name_variants.hybrid.boosts import boosted
from namecli.name_variants.hybrid.candidates import CandidateGenerator, Shortlists
from namecli.name_variants.hybrid.embeddings import Embedder
from namecli.name_variants.hybrid.features import Features, as_rows, features_of
from namecli.name_variants.hybrid.model import HybridModel, shipped_hybrid_model
from namecli.name_variants.hybrid.ranker import Floats
from namecli.name_variants.word_list import WordList
from namecli.phonetics.pronunciation.model import TYPE as PRONUNCIATION
from namecli.phonetics.pronunciation.model import pronouncer_for
from namecli.store.models import Model, find_model

SHORTLIST = 100
"""How many candidates are ranked for each word. It grows to twice `--top` if that is more."""

_CANDIDATES_AT_ONCE = 1 << 14
_STEPS = 1 << 12
"""Log-odds are rounded to multiples of 1 / `_STEPS`, so that they can be sorted as integers."""


class RankerInput(NamedTuple):
    found: Shortlists
    features: Features
    pair_log_odds: Floats
    """For each candidate and its word, the log-odds from the name model's token-pair classifier."""


class Hybrid(Method):
    """Ranks candidates by their spelling, sound and frequency."""

    reference_use = "optional"

    def __init__(
        self, listed: WordList, models: tuple[Model, ...], model: HybridModel | None = None
    ) -> None:
        """`models` are the user's `--model` files. Training passes a `model` of its own."""
        self._model = model = model or shipped_hybrid_model()
        self._embedder, self._pronouncer = Embedder(models), pronouncer_for(models)
        self._has_list = bool(listed.words)
        # Respelling by pronunciation is slow, and for English the rewrite rules cover the same
        # ground. So it is used only with the user's own pronunciation model.
        respeller = self._pronouncer if find_model(models, PRONUNCIATION) else None
        self._candidates = CandidateGenerator(model, self._embedder, listed, respeller)

    def romanized(self, word: str) -> str:
        return self._model.romanized.get(word, word)

    def ranker_input(self, words: Sequence[str], size: int) -> RankerInput:
        """Shortlists `size` candidates for each word, and computes what the ranker needs."""
        found = self._candidates.shortlists(words, size)
        owner, text = found.candidates.owner, found.candidates.text
        return RankerInput(
            found,
            features_of(found, self._model, self._pronouncer, self._has_list),
            self._embedder.log_odds(found.texts, owner.astype(np.uint32), text.astype(np.uint32)),
        )

    def vary(self, words: Sequence[str], top: int) -> list[Ranked]:
        size = max(SHORTLIST, 2 * top)
        step = _CANDIDATES_AT_ONCE // size
        batches = (words[first : first + step] for first in range(0, len(words), step))
        return [ranked for batch in batches for ranked in self._ranked(batch, size, top)]

    def _ranked(self, words: Sequence[str], size: int, top: int) -> list[Ranked]:
        found, features, pair_log_odds = self.ranker_input(words, size)
        log_odds = self._model.ranker.log_odds(as_rows(features), pair_log_odds)
        steps = np.rint(
            _STEPS * boosted(log_odds, found.candidates.source, features, pair_log_odds)
        )
        rows = best_of_each(found.candidates.owner, steps, top)
        texts = found.texts.texts.take(found.candidates.text[rows].astype(np.uint32))
        # Rounding hides the last bits of the exponential, which vary by processor.
        scores = np.exp(-np.logaddexp(0, -steps[rows] / _STEPS)).round(8)
        ranked = list(zip(texts.tolist(), scores.tolist(), strict=True))
        starts = starts_of(np.bincount(found.candidates.owner[rows], minlength=len(words)))
        return [ranked[start:stop] for start, stop in pairwise(starts.tolist())]
