"""The method that Bhagat and Hovy leave as future work: all sources, ranked together."""

from collections.abc import Sequence

import numpy as np

from namecli.keys.metaphone import metaphone
from namecli.pronunciation.model import pronouncer_for
from namecli.spellings.base import Method, Ranked
from namecli.spellings.candidates import Candidate, Gatherer
from namecli.spellings.evidence import Evidence
from namecli.spellings.knowledge import TOP_LEVEL, Knowledge, shipped_knowledge
from namecli.spellings.pool import Pool
from namecli.store.models import Model

SHORTLIST = 90
"""The candidates ranked for a word, unless more variants than half of this are asked for."""

# What use adds to the log-odds. These are set and not fitted: judged pairs seldom list one common
# name under another, so a fit learns that a rare misspelling beats a real name.
_ATTESTED, _COMMON, _COMMON_IN_LIST = 0.5, 0.75, 2.5
_LINKED, _LINKED_SOUNDALIKE = 0.5, 2.5


def _sound(word: str) -> str:
    """A code that tells no vowels apart, even at the start."""
    return metaphone(word).lstrip("AEIOU")


class Hybrid(Method):
    """Ranks by a logistic model of sound and spelling, and by how well a variant is attested."""

    reference_use = "optional"

    def __init__(
        self, listed: Pool, models: tuple[Model, ...], knowledge: Knowledge | None = None
    ) -> None:
        self._knowledge = knowledge = knowledge or shipped_knowledge()
        self.gatherer = Gatherer(knowledge, listed, pronouncer_for(models))
        self.evidence = Evidence(models)
        self._weights = np.array(knowledge.weights)
        self._listed = listed.commonness

    def romanized(self, word: str) -> str:
        return self._knowledge.romanized.get(word, word)

    def _use(self, word: str, candidate: Candidate) -> float:
        text = candidate.text
        level = self._knowledge.levels.get(text)
        odds = 0 if level is None else _ATTESTED + _COMMON * level / TOP_LEVEL
        if candidate.linked:
            odds += _LINKED_SOUNDALIKE if _sound(word) == _sound(text) else _LINKED
        return odds + _COMMON_IN_LIST * self._listed.get(text, 0)

    def _is_listed(self, candidate: Candidate) -> bool:
        """A known variant counts as listed, so that a long list cannot crowd it out."""
        return candidate.text in self._listed or (candidate.linked and bool(self._listed))

    def vary(self, words: Sequence[str], top: int) -> list[Ranked]:
        shortlists = list(self.gatherer.shortlists(words, max(SHORTLIST, 2 * top)))
        if not any(shortlists):
            return [[] for _ in words]
        listed = [self._is_listed(candidate) for found in shortlists for candidate in found]
        odds = (self.evidence.of(words, shortlists, listed) * self._weights).sum(axis=1)
        odds += [self._use(w, c) for w, found in zip(words, shortlists, strict=True) for c in found]
        scores = iter(np.exp(-np.logaddexp(0, -odds)).tolist())
        results = []
        for shortlist in shortlists:
            scored = [(candidate.text, next(scores)) for candidate in shortlist]
            results.append(sorted(scored, key=lambda pair: -pair[1])[:top])
        return results
