"""The method that Bhagat and Hovy leave as future work: all sources, ranked together."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from namecli.arrays.ragged import best_of_each, starts_of
from namecli.name_variants.base import Method, Ranked
from namecli.name_variants.candidates import Gatherer, Shortlists
from namecli.name_variants.evidence import Evidence, as_rows, evidence_of
from namecli.name_variants.favours import favoured
from namecli.name_variants.knowledge import Knowledge, shipped_knowledge
from namecli.name_variants.pool import Pool
from namecli.name_variants.ranker import Floats
from namecli.name_variants.vectors import Words
from namecli.phonetics.pronunciation.model import TYPE as PRONUNCIATION
from namecli.phonetics.pronunciation.model import pronouncer_for
from namecli.store.models import Model, find_model

SHORTLIST = 100
"""The candidates ranked for a word, unless more variants than half of this are asked for."""

_CANDIDATES_AT_ONCE = 1 << 14
_STEPS = 1 << 12
"""Log-odds are ordered in so many steps to the unit."""


class Examined(NamedTuple):
    found: Shortlists
    evidence: Evidence
    judged: Floats
    """The log-odds of the scorer's judge."""


class Hybrid(Method):
    """Ranks by a network over spelling, sound and use."""

    reference_use = "optional"

    def __init__(
        self, listed: Pool, models: tuple[Model, ...], knowledge: Knowledge | None = None
    ) -> None:
        self._knowledge = knowledge = knowledge or shipped_knowledge()
        self._words, self._pronouncer = Words(models), pronouncer_for(models)
        self._has_list = bool(listed.words)
        # The rewrites already know English, at a fraction of the cost of respelling.
        respeller = self._pronouncer if find_model(models, PRONUNCIATION) else None
        self._gatherer = Gatherer(knowledge, self._words, listed, respeller)

    def romanized(self, word: str) -> str:
        return self._knowledge.romanized.get(word, word)

    def examine(self, words: Sequence[str], size: int) -> Examined:
        found = self._gatherer.shortlists(words, size)
        owner, text = found.candidates.owner, found.candidates.text
        return Examined(
            found,
            evidence_of(found, self._knowledge, self._pronouncer, self._has_list),
            self._words.odds(found.texts, owner.astype(np.uint32), text.astype(np.uint32)),
        )

    def vary(self, words: Sequence[str], top: int) -> list[Ranked]:
        size = max(SHORTLIST, 2 * top)
        step = _CANDIDATES_AT_ONCE // size
        batches = (words[first : first + step] for first in range(0, len(words), step))
        return [ranked for batch in batches for ranked in self._ranked(batch, size, top)]

    def _ranked(self, words: Sequence[str], size: int, top: int) -> list[Ranked]:
        found, evidence, judged = self.examine(words, size)
        odds = self._knowledge.ranker.odds(as_rows(evidence), judged)
        steps = np.rint(_STEPS * favoured(odds, found.candidates.source, evidence, judged))
        rows = best_of_each(found.candidates.owner, steps, top)
        texts = found.texts.texts.take(found.candidates.text[rows].astype(np.uint32))
        # Rounding hides the last bits of the exponential, which vary by processor.
        scores = np.exp(-np.logaddexp(0, -steps[rows] / _STEPS)).round(8)
        ranked = list(zip(texts.tolist(), scores.tolist(), strict=True))
        starts = starts_of(np.bincount(found.candidates.owner[rows], minlength=len(words)))
        return [ranked[start:stop] for start, stop in pairwise(starts.tolist())]
