"""Gathers a word's possible variants from every source, and keeps those worth a closer look."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import JaroWinkler

from namecli.keys.metaphone import metaphone
from namecli.pronunciation.model import Pronouncer
from namecli.spellings.cascade import respell
from namecli.spellings.knowledge import Knowledge
from namecli.spellings.pool import Bins, Pool
from namecli.spellings.rewrites import Rewriter, changes

_LISTED_BONUS, _ATTESTED_BONUS, _COMMON_BONUS, _SOUND_BONUS = 3, 1, 5, 4
"""Rough weights beside the log chance of the rewrites, good enough to draw up a shortlist."""

_LARGEST_BIN = 5000
_ALIKE = str.maketrans("eiouykqzw", "aaaaaccsv")


class Candidate(NamedTuple):
    text: str
    misspelling: float
    """The log chance of the changes that make it, by those rules."""
    transliteration: float
    changes: int
    respelling: float | None
    """Its weight in the pronunciation cascade, if that finds it."""
    linked: bool


def _first_sound(word: str) -> str:
    return word[0].translate(_ALIKE)


class _Neighbours:
    """Attested words that are spelled or sound like a word."""

    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        self._broad, self._narrow = Bins(pool.words, _first_sound), Bins(pool.words, metaphone)

    def of(self, words: Sequence[str], count: int) -> Iterator[list[str]]:
        for word, near in zip(words, self._pool.nearest(words, count), strict=True):
            broad = self._broad.of(word, _LARGEST_BIN)
            alike = process.extract(word, broad, scorer=JaroWinkler.similarity, limit=count // 2)
            spelled = [text for text, _ in near] + [text for text, _, _ in alike]
            yield [*spelled, *self._narrow.of(word, count // 2)]


class Gatherer:
    def __init__(self, knowledge: Knowledge, listed: Pool, pronouncer: Pronouncer) -> None:
        self._pronouncer = pronouncer
        self._links = knowledge.links
        self._misspeller = Rewriter(knowledge.misspellings)
        self._transliterator = Rewriter(knowledge.transliterations)
        attested = Pool(knowledge.levels)
        self._attested, self._listed = attested.commonness, listed.commonness
        self._attested_neighbours, self._listed_neighbours = map(_Neighbours, (attested, listed))

    def shortlists(self, words: Sequence[str], size: int) -> Iterator[list[Candidate]]:
        sources = zip(
            words,
            respell(self._pronouncer, words, 2, 8),
            self._attested_neighbours.of(words, size // 5),
            self._listed_neighbours.of(words, size),
            strict=True,
        )
        for word, respelled, attested, listed in sources:
            misspelt, transliterated = self._misspeller.of(word), self._transliterator.of(word)
            linked = self._links.get(word, "").split()
            texts = {*linked, *respelled, *attested, *listed}
            texts.update(misspelt.likeliest(size * 2 // 3), transliterated.likeliest(size // 6))
            rated = []
            for text in texts:
                if text == word or len(text) < 2 or not text.isascii():
                    continue
                made = changes(word, text)
                chances = misspelt.log_chance(made), transliterated.log_chance(made)
                rating = max(chances) + self._bonus(text) + _SOUND_BONUS * (text in respelled)
                rated.append((text in linked, rating, text, chances, len(made)))
            rated.sort(reverse=True)
            yield [
                Candidate(
                    text,
                    *chances,
                    count,
                    respelled[text].weight if text in respelled else None,
                    is_linked,
                )
                for is_linked, _, text, chances, count in rated[:size]
            ]

    def _bonus(self, text: str) -> float:
        attested, listed = self._attested.get(text), self._listed.get(text)
        return (
            _ATTESTED_BONUS * (attested is not None)
            + _LISTED_BONUS * (listed is not None)
            + _COMMON_BONUS * max(attested or 0, listed or 0)
        )
