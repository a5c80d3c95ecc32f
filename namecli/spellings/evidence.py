"""What the ranker knows about each candidate: one row of numbers, by sound and spelling."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import OSA

from namecli._native import core
from namecli._native.core import Strings
from namecli.keys.metaphone import metaphone
from namecli.likeness.model import chosen_model, is_format1, opened
from namecli.pairs import Candidates
from namecli.pronunciation.model import pronouncer_for
from namecli.spellings.candidates import Candidate
from namecli.store.models import Model

Floats = NDArray[np.float64]

_LOWEST_LOG_CHANCE = -30


class Evidence:
    def __init__(self, models: tuple[Model, ...]) -> None:
        self._scorer = chosen_model(models)
        self._pronouncer = pronouncer_for(models)

    def _similarities(self, words: Sequence[str], texts: Sequence[str], sizes: list[int]) -> Floats:
        if not is_format1(self._scorer):
            repeated = [word for word, size in zip(words, sizes, strict=True) for _ in range(size)]
            with self._scorer.using():
                return opened(self._scorer).odds(repeated, texts).astype(np.float64)
        from namecli.format1 import model

        distinct, labels = core.distinct(Strings(texts))
        pairs = Candidates(np.cumsum([0, *sizes]).astype(np.uint32), labels)
        found = model.opened(self._scorer).similarities(Strings(words), distinct, pairs)
        return found.astype(np.float64)

    def of(
        self, words: Sequence[str], shortlists: Sequence[Sequence[Candidate]], listed: list[bool]
    ) -> Floats:
        """A row for each candidate, of which there must be at least one.

        Its second half repeats the first if the candidate is `listed`, and is otherwise zero: a
        listed name is known to exist, so the same signs weigh differently for it.
        """
        sizes = [len(shortlist) for shortlist in shortlists]
        owner = np.repeat(np.arange(len(words)), sizes)
        texts, *rest, _ = zip(*(c for shortlist in shortlists for c in shortlist), strict=True)
        misspelling, transliteration, changes, respelling = np.array(rest, np.float64)
        misspelling = np.maximum(misspelling, _LOWEST_LOG_CHANCE)
        transliteration = np.maximum(transliteration, _LOWEST_LOG_CHANCE)
        originals = [words[i] for i in owner.tolist()]

        similarity = np.clip(self._similarities(words, texts, sizes), -8, 8)
        codes = np.array([metaphone(word) for word in words])[owner]
        same_sound = codes == np.array([metaphone(text) for text in texts])
        distance = np.fromiter(map(OSA.distance, originals, texts), np.float64)
        length = np.fromiter(map(len, originals), np.float64)
        growth = np.clip(np.fromiter(map(len, texts), np.float64) - length, -4, 4)
        spelling = np.array(self._pronouncer.spelling_scores([*words, *texts]))
        oddness = np.clip(spelling[owner] - spelling[len(words) :], -15, 15)

        rows = np.column_stack(
            [
                np.ones(len(texts)),
                similarity,
                np.minimum(similarity, 0),
                misspelling,
                transliteration,
                np.logaddexp(misspelling, transliteration),
                changes,
                distance == 1,
                np.minimum(distance, 5),
                distance / length,
                np.log(length),
                growth,
                abs(growth),
                ~np.isnan(respelling),
                np.maximum(np.nan_to_num(respelling), -10),
                same_sound,
                oddness,
                np.maximum(oddness, 0),
            ]
        )
        return np.hstack([rows, rows * np.array(listed)[:, None]])
