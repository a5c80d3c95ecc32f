"""A format 1 model: its word frequencies, nicknames, token-pair network and feature weights."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates
from namecli.legacy.weights import PRIOR
from namecli.phonetics.keys import KEYS
from namecli.phonetics.keys.encoder import letters
from namecli.phonetics.pronunciation.model import TYPE as PRONUNCIATION
from namecli.phonetics.pronunciation.model import pronouncer_for
from namecli.store.container import require
from namecli.store.models import Model, shipped_model

TYPE = "scorer"

_KEYS = ("soundex", "fuzzy-soundex", "nysiis", "metaphone", "mra", "phonex", "phonix", "cologne")
_CLASS_BITS = 4
_CACHE_SIZE = 300_000
_LARGEST_WEIGHT = 1e6


def short_hashes(words: Strings) -> NDArray[np.uint32]:
    """Hashes of the words, with the low bits cleared to hold a frequency level."""
    hashes = np.asarray(core.hash_words(words)) >> np.uint64(32 + _CLASS_BITS)
    return np.asarray(hashes << np.uint64(_CLASS_BITS), np.uint32)


def _phonemes(words: Strings) -> Strings:
    """Each word's English pronunciation, at one character a phoneme."""
    pronouncer = pronouncer_for(())
    symbols = {phoneme: chr(ord("0") + i) for i, phoneme in enumerate(pronouncer.phonemes)}
    return Strings(
        "".join([symbols[phoneme] for sounds, _ in best for phoneme in sounds.split()])
        for best in pronouncer.pronounce(words.tolist())
    )


class PartModel:
    def __init__(self, data: dict[str, Any]) -> None:
        self._common = np.asarray(data["commonness"])
        require(self._common.dtype == np.uint32 and len(self._common), "it knows no words")
        names, nicknames = data["names"].tolist(), data["nicknames"].tolist()
        self.nicknames: dict[str, list[str]] = {}
        """Each name's nicknames, and each nickname's names."""
        for one, other in zip(names + nicknames, nicknames + names, strict=True):
            self.nicknames.setdefault(one, []).append(other)
        # "traits" is the stored name of the feature weights.
        self.weights = np.asarray(data["traits"])
        require(
            self.weights.dtype == np.float32 and self.weights.shape == (len(PRIOR),),
            "it has the wrong number or type of weights",
        )
        require(np.all(np.abs(self.weights) < _LARGEST_WEIGHT), "a weight is out of range")
        tables = {key: data[key] for key in ("commonness", "names", "nicknames")}
        self.vocabulary_identity = Model.of(
            TYPE, {**tables, "phonemes": shipped_model(PRONUNCIATION).fingerprint}
        ).fingerprint
        """A fingerprint of all that encoded words depend on. An index stores them under it."""
        self._cache: dict[str, bytes] = {}
        pairs = np.add(core.hash_words(data["names"]), core.hash_words(data["nicknames"]))
        self.network = core.PartNetwork(
            data["weights"], data["unit"], np.unique(pairs), data["nickname_log_odds"]
        )

    @cached_property
    def comparer(self) -> core.PartJudge:
        return core.PartJudge(self.network)

    def commonness(self, words: Strings) -> NDArray[np.uint8]:
        """Each word's frequency level, from 0 (never seen) to 15. Each step is about a doubling."""
        wanted = short_hashes(words)
        above = self._common.take(np.searchsorted(self._common, wanted), mode="clip") - wanted
        return np.where(above < 1 << _CLASS_BITS, above, 0).astype(np.uint8)

    def _encode(self, words: Strings) -> memoryview:
        spelled = letters(words).tolist()

        def codes(key: str) -> Strings:
            encode = cast("Callable[[str], str]", KEYS[key])
            return Strings(encode(word).partition(" ")[0] if word else "" for word in spelled)

        return core.describe_parts(
            words,
            codes("double-metaphone"),
            _phonemes(words),
            [codes(key) for key in _KEYS],
            self.commonness(words),
            bytes(word in self.nicknames for word in words),
        )

    def encode(self, words: Sequence[str]) -> list[bytes]:
        """The record that `core.Parts` takes for each word, which is in lower-case ASCII."""
        if len(self._cache) > _CACHE_SIZE:
            self._cache = {}
        known = self._cache  # another thread may start a new one meanwhile
        if new := [word for word in words if word not in known]:
            records = self._encode(Strings(new))
            size = len(records) // len(new)
            known.update((w, bytes(records[i * size : (i + 1) * size])) for i, w in enumerate(new))
        return [known[word] for word in words]

    def parts(self, words: Strings) -> core.Parts:
        return core.Parts(b"".join(self.encode(words.tolist())))

    def similarities(
        self, left: Strings, right: Strings, candidates: Candidates
    ) -> NDArray[np.float32]:
        """For each pair, the log-odds that it is two spellings of one name."""
        used, renumbered = np.unique(np.asarray(candidates.names), return_inverse=True)
        log_odds = self.network.compare(
            self.parts(left),
            self.parts(right.take(used.astype(np.uint32))),
            candidates.starts,
            renumbered.astype(np.uint32),
        )
        return np.asarray(log_odds)


@lru_cache(maxsize=4)
def opened(model: Model) -> PartModel:
    with model.checking():
        return PartModel(model.data)
