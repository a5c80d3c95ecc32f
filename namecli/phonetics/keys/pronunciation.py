"""A name's phonemes, from the lexicon if there is one, and otherwise from the model."""

from collections.abc import Sequence

from namecli.phonetics.keys.encoder import NameKey
from namecli.phonetics.pronunciation.speaker import speaker_for
from namecli.store.models import Model


class PronunciationKey(NameKey):
    def __init__(self, models: tuple[Model, ...]) -> None:
        self._speaker = speaker_for(models, "fold")
        self.identity = self._speaker.identity

    def encode(self, names: Sequence[str]) -> list[str]:
        return self._speaker.pronounce(names)
