"""Pronounces normalised names."""

from collections.abc import Sequence
from functools import lru_cache

from namecli.errors import OptionError
from namecli.pronunciation import lexicon
from namecli.store.models import Model, find_model
from namecli.text.normalize import normalize_all


class Speaker:
    def __init__(self, listed: Model, level: str) -> None:
        self.identity = listed.fingerprint
        with listed.checking():
            words = normalize_all(listed.data["words"], level).tolist()
            phonemes = listed.data["phonemes"].tolist()
            # Reversed, so that a word's first pronunciation is the one that stays.
            self._known: dict[str, str] = dict(zip(words[::-1], phonemes[::-1], strict=True))
        self.phonemes = sorted({p for sounds in self._known.values() for p in sounds.split()})

    def pronounce(self, names: Sequence[str]) -> list[str]:
        """Each name's phonemes, joined by spaces: as a whole, else word by word, else none."""
        return [self._known.get(name) or self._by_word(name) for name in names]

    def _by_word(self, name: str) -> str:
        sounds = [self._known.get(word, "") for word in name.split()]
        return " ".join(sounds) if all(sounds) else ""


@lru_cache(maxsize=4)
def speaker_for(models: tuple[Model, ...], level: str) -> Speaker:
    listed = find_model(models, lexicon.TYPE)
    if listed is None:
        raise OptionError("--scorer pronunciation needs --lexicon")
    return Speaker(listed, level)
