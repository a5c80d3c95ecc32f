"""Where a word's possible variants come from."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from namecli._native.core import Strings
from namecli.arrays.ragged import Numbers, owners_of, ranks_in, starts_of
from namecli.name_variants.cascade import respell
from namecli.name_variants.knowledge import Attested, Knowledge
from namecli.name_variants.lexicon import Lexicon
from namecli.name_variants.pool import Bins
from namecli.name_variants.vectors import Described, Words
from namecli.name_variants.words import LONGEST_WORD, sound
from namecli.phonetics.pronunciation.model import Pronouncer

LINKED, RESPELLED, SOUNDALIKE = 0, 1, 2
"""The positions of the first sources, which offer few texts and whose every text is ranked."""

_COMMON_LEVEL, _SOUNDALIKES = 5, 8


class Offer(NamedTuple):
    starts: memoryview | Numbers
    """Where each word's texts start."""
    texts: Strings

    @classmethod
    def of(cls, lists: Sequence[Sequence[str]]) -> "Offer":
        return cls(starts_of([*map(len, lists)]), Strings(chain(*lists)))


def _common_by_sound(attested: Attested) -> Bins:
    """The commonest first."""
    common = np.flatnonzero(attested.level >= _COMMON_LEVEL)
    order = common[np.argsort(~attested.level[common], kind="stable")]
    return Bins(attested.words.take(order.astype(np.uint32)).tolist(), sound)


class Sources:
    def __init__(
        self,
        knowledge: Knowledge,
        words: Words,
        listed: Sequence[str],
        respeller: Pronouncer | None,
    ) -> None:
        self.misspeller = knowledge.misspellings.rewriter()
        self.transliterator = knowledge.transliterations.rewriter()
        self.attested = Lexicon(knowledge.attested.words, words)
        self.listed = Lexicon(Strings(listed), words)
        self._respeller = respeller
        self._common = _common_by_sound(knowledge.attested)
        self._links = knowledge.links
        self._link_starts = starts_of(knowledge.links.counts)

    def offers(self, words: Described, size: int) -> list[Offer]:
        """About three times `size` texts for each word, which may be among them itself."""
        spelled = words.texts.tolist()
        return [
            self._linked(words.texts),
            self._respelled(spelled),
            Offer.of([self._common.of(word, _SOUNDALIKES) for word in spelled]),
            Offer(*self.misspeller.likeliest(words.texts, size * 4 // 5, size * 2 // 5)),
            Offer(*self.transliterator.likeliest(words.texts, size // 5, size // 10)),
            Offer(*self.attested.nearest(words, size * 3 // 5)),
            Offer(*self.listed.nearest(words, size * 3 // 2)),
        ]

    def _linked(self, words: Strings) -> Offer:
        positions = self.attested.positions(words)
        starts = starts_of(self._links.counts[positions] * (positions >= 0))
        owner = owners_of(starts)
        links = self._link_starts[positions[owner]] + ranks_in(owner)
        found = positions[owner] + self._links.offsets[links]
        return Offer(starts, self.attested.texts.take(found.astype(np.uint32)))

    def _respelled(self, words: list[str]) -> Offer:
        if self._respeller is None:
            return Offer.of([()] * len(words))
        found = [
            [text for text in texts if text.isascii() and len(text) <= LONGEST_WORD]
            for texts in respell(self._respeller, words, 2, 8)
        ]
        return Offer.of(found)
