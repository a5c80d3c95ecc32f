"""The sources of candidates: each proposes possible variants of a word, favouring recall."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from namecli._native.core import Strings
from namecli.arrays.ragged import Numbers, owners_of, ranks_in, starts_of
from namecli.name_variants.hybrid.embeddings import Embedder, Encoded, WordIndex
from namecli.name_variants.hybrid.model import Attested, HybridModel
from namecli.name_variants.pronunciation import respell
from namecli.name_variants.tokens import LONGEST_WORD, sound_key
from namecli.name_variants.word_list import KeyIndex
from namecli.phonetics.pronunciation.model import Pronouncer

LINKED, RESPELLED, SOUNDALIKE = 0, 1, 2
"""The positions of the first three sources in `Sources.proposals`.

They propose few candidates, so the pre-ranker puts theirs on the shortlist first.
"""

_COMMON_LEVEL, _SOUNDALIKES = 5, 8


class Proposals(NamedTuple):
    """One source's candidates for a batch of words, as a ragged array."""

    starts: memoryview | Numbers
    """Where each word's texts start."""
    texts: Strings

    @classmethod
    def of(cls, lists: Sequence[Sequence[str]]) -> "Proposals":
        return cls(starts_of([*map(len, lists)]), Strings(chain(*lists)))


def _common_by_sound(attested: Attested) -> KeyIndex:
    """Indexes the common attested words by their sound key, most frequent first."""
    common = np.flatnonzero(attested.level >= _COMMON_LEVEL)
    order = common[np.argsort(~attested.level[common], kind="stable")]
    return KeyIndex(attested.words.take(order.astype(np.uint32)).tolist(), sound_key)


class Sources:
    def __init__(
        self,
        model: HybridModel,
        embedder: Embedder,
        listed: Sequence[str],
        respeller: Pronouncer | None,
    ) -> None:
        self.misspeller = model.misspellings.rewriter()
        self.transliterator = model.transliterations.rewriter()
        self.attested = WordIndex(model.attested.words, embedder)
        self.listed = WordIndex(Strings(listed), embedder)
        self._respeller = respeller
        self._common = _common_by_sound(model.attested)
        self._links = model.links
        self._link_starts = starts_of(model.links.counts)

    def proposals(self, words: Encoded, size: int) -> list[Proposals]:
        """Each source's candidates: about three times `size` for each word in all.

        In order, the sources are Wikidata's other spellings, respellings of the pronunciation,
        common names with the same sound key, the two sets of rewrite rules, and the nearest
        embeddings in the vocabulary and in the reference. A source may propose the word itself.
        """
        spelled = words.texts.tolist()
        return [
            self._linked(words.texts),
            self._respelled(spelled),
            Proposals.of([self._common.of(word, _SOUNDALIKES) for word in spelled]),
            Proposals(*self.misspeller.likeliest(words.texts, size * 4 // 5, size * 2 // 5)),
            Proposals(*self.transliterator.likeliest(words.texts, size // 5, size // 10)),
            Proposals(*self.attested.nearest(words, size * 3 // 5)),
            Proposals(*self.listed.nearest(words, size * 3 // 2)),
        ]

    def _linked(self, words: Strings) -> Proposals:
        positions = self.attested.positions(words)
        starts = starts_of(self._links.counts[positions] * (positions >= 0))
        owner = owners_of(starts)
        links = self._link_starts[positions[owner]] + ranks_in(owner)
        found = positions[owner] + self._links.offsets[links]
        return Proposals(starts, self.attested.texts.take(found.astype(np.uint32)))

    def _respelled(self, words: list[str]) -> Proposals:
        if self._respeller is None:
            return Proposals.of([()] * len(words))
        found = [
            [text for text in texts if text.isascii() and len(text) <= LONGEST_WORD]
            for texts in respell(self._respeller, words, 2, 8)
        ]
        return Proposals.of(found)
