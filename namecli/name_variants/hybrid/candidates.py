"""Candidate generation: merges the sources' proposals, and shortlists them with a pre-ranker."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.ragged import Numbers, best_of_each, owners_of, starts_of
from namecli.name_variants.hybrid.embeddings import Embedder, Encoded
from namecli.name_variants.hybrid.model import HybridModel
from namecli.name_variants.hybrid.rewrites import COMPARER, surprisals
from namecli.name_variants.hybrid.sources import SOUNDALIKE, Proposals, Sources
from namecli.name_variants.word_list import WordList
from namecli.phonetics.pronunciation.model import Pronouncer

# The pre-ranker's weights, in the units of the edit score. They are rough, since they only decide
# the shortlist.
_ATTESTED, _LEVEL, _LISTED, _TRANSLITERATED = 90, 4, 130, 8
_ALWAYS = 1 << 16
"""Added to a pre-ranker score to put the candidate ahead of all those without it."""


class Candidates(NamedTuple):
    """Parallel arrays with an item for each candidate, grouped by the word that it may vary."""

    owner: Numbers
    """The position of its word in the batch."""
    text: Numbers
    """Its position among the batch's texts."""
    source: Numbers
    """The first source that proposed it."""
    attested: Numbers
    """Its position among the attested words, or -1."""
    listed: Numbers
    """Its frequency level in the reference, or 0 if it is not there."""
    edit_score: Numbers
    """The sum of the weights of its edit features. Higher is more like a true variant."""
    misspelling: Numbers
    """The surprisal (negative log probability) of its changes under the misspelling rules."""
    transliteration: Numbers
    """The same under the transliteration rules."""

    def take(self, rows: Numbers) -> "Candidates":
        return Candidates(*(column[rows] for column in self))


class Shortlists(NamedTuple):
    texts: Encoded
    """The words of the batch, followed by the other distinct texts of their candidates."""
    listed: Numbers
    """The frequency level of each word in the reference, or 0 if it is not there."""
    candidates: Candidates
    prerank_scores: Numbers
    """The pre-ranker's score of each candidate. Each word's candidates are sorted best first."""


def compared(texts: Strings, words: int, owner: Numbers, text: Numbers) -> core.Compared:
    """Aligns each candidate with its word. The first `words` texts are the words."""
    starts = starts_of(np.bincount(owner, minlength=words))
    return COMPARER.compare(texts.slice(0, words), starts, texts.take(text.astype(np.uint32)))


def _frequency_levels(ranks: Numbers) -> Numbers:
    """Turns frequency ranks into positive levels of about 8 * log2(number of words / rank).

    The logarithm is interpolated linearly between powers of two, which gives the same result on
    every processor.
    """
    fractions, exponents = np.frexp(1.5 * (len(ranks) + 1) / (ranks + 1))
    return np.asarray(8 * exponents + 16 * fractions - 16, np.int64)


def _distinct(
    words: Strings, proposals: list[Proposals]
) -> tuple[Strings, Numbers, Numbers, Numbers]:
    """Drops duplicate candidates, single letters, and each word's proposals of itself.

    Returns the distinct texts, and the owner, text and source of each remaining candidate. These
    keep the order in which they were proposed, so a word's result does not depend on its batch.
    """
    texts, labels = core.distinct(Strings.concatenate([words, *(o.texts for o in proposals)]))
    owner = np.concatenate([owners_of(each.starts) for each in proposals])
    source = np.repeat(np.arange(len(proposals)), [len(each.texts) for each in proposals])
    text = np.asarray(labels)[len(words) :].astype(np.intp)
    lengths = np.diff(texts.offsets).take(text, mode="clip")
    rows = np.flatnonzero((text != owner) & (text != core.NONE) & (lengths > 1))
    rows = rows[np.unique(owner[rows] * len(texts) + text[rows], return_index=True)[1]]
    rows = np.sort(owner[rows] << 32 | rows) & 0xFFFFFFFF
    return texts, owner[rows], text[rows], source[rows]


class CandidateGenerator:
    def __init__(
        self, model: HybridModel, embedder: Embedder, listed: WordList, respeller: Pronouncer | None
    ) -> None:
        self._model, self._embedder = model, embedder
        self._sources = Sources(model, embedder, listed.words, respeller)
        self._listed_levels = np.append(_frequency_levels(listed.ranks()), 0)

    def shortlists(self, words: Sequence[str], size: int) -> Shortlists:
        """The best `size` candidates for each word. The words must be distinct."""
        sources, encoded = self._sources, self._embedder.encode(Strings(words))
        texts, owner, text, source = _distinct(encoded.texts, sources.proposals(encoded, size))
        listed = self._listed_levels[sources.listed.positions(texts)]
        changes = compared(texts, len(words), owner, text)
        edit_weights = self._model.edit_weights.among_all.view(np.uint8)
        every = Candidates(
            owner,
            text,
            source,
            sources.attested.positions(texts)[text],
            listed[text],
            np.asarray(
                core.edit_feature_sums(COMPARER, changes, encoded.name_types(), edit_weights)
            ),
            surprisals(sources.misspeller, changes),
            surprisals(sources.transliterator, changes),
        )
        prerank_scores = self._prerank_scores(every)
        rows = best_of_each(owner, prerank_scores + _ALWAYS * (source <= SOUNDALIKE), size)
        rows = rows[best_of_each(owner[rows], prerank_scores[rows], size)]
        used, renumbered = np.unique(np.append(range(len(words)), text[rows]), return_inverse=True)
        return Shortlists(
            self._embedder.encode(texts.take(used.astype(np.uint32))),
            listed[: len(words)],
            every.take(rows)._replace(text=renumbered[len(words) :]),
            prerank_scores[rows],
        )

    def _prerank_scores(self, each: Candidates) -> Numbers:
        """The pre-ranker: the edit score, plus a bonus for frequency, minus the surprisal."""
        level = self._model.attested.level[each.attested].astype(np.intp)
        attested = (each.attested >= 0) * (_ATTESTED + _LEVEL * level)
        frequency = np.where(each.listed > 0, _LISTED + each.listed + attested // 2, attested)
        surprisal = np.minimum(each.misspelling, each.transliteration + _TRANSLITERATED)
        return np.asarray(each.edit_score + frequency - 3 * surprisal // 2)
