"""Pronounces normalised names: by the lexicon, and by the model where the lexicon has no entry."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from threading import Lock

from namecli._native.core import Strings
from namecli.phonetics.pronunciation import lexicon
from namecli.phonetics.pronunciation.model import Pronouncer, pronouncer_for
from namecli.runtime.notices import notify
from namecli.store import shapes
from namecli.store.container import require
from namecli.store.models import Model, find_model
from namecli.text.normalize import normalize_all

# The model fills gaps in a lexicon only if both use the same phoneme notation. They are taken to do
# so if the model knows at least this share of the phonemes that occur in the lexicon.
_SAME_NOTATION = 0.9
_CACHE_SIZE = 200_000


class Speaker:
    def __init__(self, listed: Model | None, pronouncer: Pronouncer, level: str) -> None:
        self._listed = {} if listed is None else _first_pronunciations(listed, level)
        self._cache: dict[str, str] = {}
        self._notified = Lock()
        used = Counter(" ".join(self._listed.values()).split())
        shared = sum(used[phoneme] for phoneme in pronouncer.phonemes)
        self._pronouncer = pronouncer if shared >= _SAME_NOTATION * used.total() else None
        sources = [] if listed is None else [listed.fingerprint]
        if self._pronouncer:
            used.update(pronouncer.phonemes)
            sources.append(pronouncer.identity)
        self.phonemes = sorted(used)
        self.identity = " ".join(sources)

    def pronounce(self, names: Sequence[str]) -> list[str]:
        """Each name's phonemes, joined by spaces, or "" if it cannot be pronounced.

        A name is first looked up whole in the lexicon, and is otherwise pronounced word by word.
        """
        listed = self._listed
        if self._pronouncer is None:
            return [listed.get(name) or self._from_listed_words(name) for name in names]
        words = {word for name in names if name not in listed for word in name.split()}
        sounds = self._predict(self._pronouncer, {word for word in words if word not in listed})
        sounds |= {word: listed[word] for word in words if word in listed}
        return [
            listed.get(name) or " ".join(filter(None, map(sounds.__getitem__, name.split())))
            for name in names
        ]

    def _predict(self, pronouncer: Pronouncer, words: set[str]) -> dict[str, str]:
        # A full cache is replaced and not cleared, since other threads may be reading it.
        if len(self._cache) > _CACHE_SIZE:
            self._cache = {}
        cache = self._cache
        new = [word for word in words if word not in cache]
        parts = [folded.split() for folded in normalize_all(Strings(new), "fold")]
        found = iter(pronouncer.pronounce([part for each in parts for part in each]))
        for word, each in zip(new, parts, strict=True):
            cache[word] = " ".join([sounds for _ in each for sounds, _ in next(found)])
        return {word: cache[word] for word in words}

    def _from_listed_words(self, name: str) -> str:
        sounds = [self._listed.get(word, "") for word in name.split()]
        if all(sounds):
            return " ".join(sounds)
        if self._notified.acquire(blocking=False):
            notify(
                "names that the lexicon lacks match nothing, since its phonemes are not the"
                " model's: run `namecli train pronunciation` on it, and give the result as --model"
            )
        return ""


def _first_pronunciations(listed: Model, level: str) -> dict[str, str]:
    with listed.checking():
        words = shapes.texts(listed.data["words"])
        phonemes = shapes.texts(listed.data["phonemes"], len(words)).tolist()
        require(all(phonemes), "a word has no phonemes")
    with listed.using():
        normalized = normalize_all(words, level).tolist()
    return dict(zip(normalized[::-1], phonemes[::-1], strict=True))


@lru_cache(maxsize=4)
def speaker_for(models: tuple[Model, ...], level: str) -> Speaker:
    return Speaker(find_model(models, lexicon.TYPE), pronouncer_for(models), level)
