"""Applies a model from `train pronunciation`: letters to phonemes, and phonemes to letters."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, TypeAlias

from namecli._native.core import Decoder, Strings
from namecli.store.container import require
from namecli.store.models import Model, find_model, shipped_model
from namecli.text.normalize import normalize

TYPE = "pronunciation"
COSTS_PER_NAT = 12
"""A probability p is stored in one byte, as the cost -ln(p) * `COSTS_PER_NAT`."""
UNKNOWN = "\ufffd"
"""In the spelling model, this replaces any letter that was not seen in training."""

Ranked: TypeAlias = list[tuple[str, float]]
"""Texts with the natural logarithms of their probabilities, best first."""


def characters_for(phonemes: Iterable[str]) -> dict[str, str]:
    """Assigns a character to each phoneme, so that a pronunciation can be handled as a string."""
    points = (i if i < 0xD800 else i + 0x800 for i in range(1, 0x10F800))
    return dict(zip(phonemes, map(chr, points), strict=False))


def _decoder(ngrams: dict[str, Any], reads: Strings, writes: Strings) -> Decoder:
    return Decoder(
        ngrams["tokens"], ngrams["costs"], ngrams["fanouts"], ngrams["backoffs"], reads, writes
    )


class Pronouncer:
    """Keeps no state between calls, so any thread may use it."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self.identity = model.fingerprint
        with model.checking():
            data = model.data
            self.phonemes: list[str] = data["phonemes"].tolist()
            require(" ".join(self.phonemes).split() == self.phonemes, "a phoneme is not one word")
            self._characters = characters_for(self.phonemes)
            spelled_out = {c: f"{phoneme} " for phoneme, c in self._characters.items()}
            sounds = Strings("".join([spelled_out[c] for c in each]) for each in data["sounds"])
            self._letters = frozenset(data["letters"])
            self._to_sounds = _decoder(data["ngrams"], data["letters"], sounds)
            self._to_letters = _decoder(data["ngrams"], data["sounds"], data["letters"])
            alphabet = data["spelling"]["letters"]
            self._alphabet = frozenset(alphabet)
            self._spelling = _decoder(data["spelling"]["ngrams"], alphabet, alphabet)

    def pronounce(self, words: Sequence[str], n: int = 1) -> list[Ranked]:
        """Each folded word's `n` likeliest pronunciations, as phonemes joined by spaces.

        A score is the joint probability of letters and phonemes. Letters that the model lacks are
        transliterated, else skipped, and a word with none left has no pronunciation.
        """
        texts = [_within(word, self._letters, "") for word in words]
        return [
            [(sounds[:-1], score) for sounds, score in ranked if sounds]
            for ranked in self._decode(self._to_sounds, texts, n)
        ]

    def spell(self, pronunciations: Sequence[str], n: int) -> list[Ranked]:
        """The `n` likeliest spellings of each. Phonemes that the model lacks are skipped."""
        texts = [
            "".join([self._characters.get(phoneme, "") for phoneme in sounds.split()])
            for sounds in pronunciations
        ]
        found = self._decode(self._to_letters, texts, n)
        return [ranked if text else [] for text, ranked in zip(texts, found, strict=True)]

    def spelling_scores(self, words: Sequence[str]) -> list[float]:
        """The logarithm of each folded word's probability as a name."""
        texts = [_within(word, self._alphabet, UNKNOWN) for word in words]
        found = self._decode(self._spelling, texts, 1)
        with self._model.using():
            require(all(found), "it cannot spell a word in its own letters")
        return [ranked[0][1] for ranked in found]

    def _decode(self, decoder: Decoder, texts: list[str], n: int) -> list[Ranked]:
        # The beam grows with n, because the later results of a long list lie further behind the
        # best.
        paths, nats = 14 + 2 * n, max(9, 6 + n.bit_length())
        with self._model.using():
            starts, outputs, costs = decoder.decode(Strings(texts), n, paths, nats * COSTS_PER_NAT)
        scores = [-cost / COSTS_PER_NAT for cost in costs]
        found = list(zip(outputs.tolist(), scores, strict=True))
        return [found[start:end] for start, end in pairwise(starts)]


def _within(word: str, letters: frozenset[str], otherwise: str) -> str:
    """Transliterates each character that is not in `letters`, or else writes `otherwise`."""
    if letters.issuperset(word):
        return word
    latin = "".join([c if c in letters else normalize(c, "latin") for c in word])
    return "".join([c if c in letters else otherwise for c in latin])


@lru_cache(maxsize=4)
def pronouncer_for(models: tuple[Model, ...]) -> Pronouncer:
    """From the user's model if there is one, else from the English one that ships."""
    return Pronouncer(find_model(models, TYPE) or shipped_model(TYPE))
