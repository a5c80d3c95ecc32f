"""Rates what the sources offer by cheap signs, and keeps what is worth a closer look."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.ragged import Numbers, best_of_each, owners_of, starts_of
from namecli.name_variants.knowledge import Knowledge
from namecli.name_variants.pool import Pool
from namecli.name_variants.rewrites import COMPARER, UNSEEN, UNSEEN_LETTER
from namecli.name_variants.sources import SOUNDALIKE, Offer, Sources
from namecli.name_variants.vectors import Described, Words
from namecli.phonetics.pronunciation.model import Pronouncer

# Rough weights beside the habits and the surprise, good enough to draw up a shortlist.
_ATTESTED, _LEVEL, _LISTED, _TRANSLITERATED = 90, 4, 130, 8
_ALWAYS = 1 << 16


class Candidates(NamedTuple):
    """An item for each candidate, word by word."""

    owner: Numbers
    """Its word's position in the batch."""
    text: Numbers
    """Its position among the batch's texts."""
    source: Numbers
    """The first that offered it."""
    attested: Numbers
    """Its position among the attested words, or -1."""
    listed: Numbers
    """How common it is in the reference, or 0 if it is not there."""
    habit: Numbers
    misspelling: Numbers
    """The surprise of its changes, by those rules."""
    transliteration: Numbers

    def take(self, rows: Numbers) -> "Candidates":
        return Candidates(*(column[rows] for column in self))


class Shortlists(NamedTuple):
    texts: Described
    """The words, and then the other texts that their candidates have."""
    listed: Numbers
    """How common each word is in the reference."""
    candidates: Candidates
    ratings: Numbers
    """For each candidate. A word's best rated comes first."""


def compared(texts: Strings, words: int, owner: Numbers, text: Numbers) -> core.Compared:
    """The first `words` texts, each with its candidates."""
    starts = starts_of(np.bincount(owner, minlength=words))
    return COMPARER.compare(texts.slice(0, words), starts, texts.take(text.astype(np.uint32)))


def _commonness(ranks: Numbers) -> Numbers:
    """Eighths of a doubling above the rarest, on a straight line between the powers of two."""
    fractions, exponents = np.frexp(1.5 * (len(ranks) + 1) / (ranks + 1))
    return np.asarray(8 * exponents + 16 * fractions - 16, np.int64)


def _distinct(words: Strings, offers: list[Offer]) -> tuple[Strings, Numbers, Numbers, Numbers]:
    """All the texts, then the owner, text and source of each word's distinct candidates.

    They keep the order of the offers, which does not depend on the other words.
    """
    texts, labels = core.distinct(Strings.concatenate([words, *(o.texts for o in offers)]))
    owner = np.concatenate([owners_of(offer.starts) for offer in offers])
    source = np.repeat(np.arange(len(offers)), [len(offer.texts) for offer in offers])
    text = np.asarray(labels)[len(words) :].astype(np.intp)
    lengths = np.diff(texts.offsets).take(text, mode="clip")
    rows = np.flatnonzero((text != owner) & (text != core.NONE) & (lengths > 1))
    rows = rows[np.unique(owner[rows] * len(texts) + text[rows], return_index=True)[1]]
    rows = np.sort(owner[rows] << 32 | rows) & 0xFFFFFFFF
    return texts, owner[rows], text[rows], source[rows]


class Gatherer:
    def __init__(
        self, knowledge: Knowledge, words: Words, listed: Pool, respeller: Pronouncer | None
    ) -> None:
        self._knowledge, self._words = knowledge, words
        self._sources = Sources(knowledge, words, listed.words, respeller)
        self._commonness = np.append(_commonness(listed.ranks()), 0)

    def shortlists(self, words: Sequence[str], size: int) -> Shortlists:
        """The words are distinct."""
        sources, described = self._sources, self._words.describe(Strings(words))
        texts, owner, text, source = _distinct(described.texts, sources.offers(described, size))
        listed = self._commonness[sources.listed.positions(texts)]
        changes = compared(texts, len(words), owner, text)
        habits = self._knowledge.habits.among_all.view(np.uint8)
        every = Candidates(
            owner,
            text,
            source,
            sources.attested.positions(texts)[text],
            listed[text],
            np.asarray(core.edit_feature_sums(COMPARER, changes, described.kinds(), habits)),
            np.array(sources.misspeller.surprises(changes, UNSEEN, UNSEEN_LETTER), np.intp),
            np.array(sources.transliterator.surprises(changes, UNSEEN, UNSEEN_LETTER), np.intp),
        )
        ratings = self._ratings(every)
        rows = best_of_each(owner, ratings + _ALWAYS * (source <= SOUNDALIKE), size)
        rows = rows[best_of_each(owner[rows], ratings[rows], size)]
        used, renumbered = np.unique(np.append(range(len(words)), text[rows]), return_inverse=True)
        return Shortlists(
            self._words.describe(texts.take(used.astype(np.uint32))),
            listed[: len(words)],
            every.take(rows)._replace(text=renumbered[len(words) :]),
            ratings[rows],
        )

    def _ratings(self, each: Candidates) -> Numbers:
        level = self._knowledge.attested.level[each.attested].astype(np.intp)
        attested = (each.attested >= 0) * (_ATTESTED + _LEVEL * level)
        use = np.where(each.listed > 0, _LISTED + each.listed + attested // 2, attested)
        surprise = np.minimum(each.misspelling, each.transliteration + _TRANSLITERATED)
        return np.asarray(each.habit + use - 3 * surprise // 2)
