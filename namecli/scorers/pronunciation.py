"""Edit distance over phonemes. Each is written as one character, so the edit filters all apply."""

from namecli._native.core import Strings
from namecli.phonetics.pronunciation.model import characters_for
from namecli.phonetics.pronunciation.speaker import speaker_for
from namecli.runtime.settings import Settings
from namecli.scorers.edit import Levenshtein
from namecli.store.names import Names


class Pronunciation(Levenshtein):
    def __init__(self, names: Names, settings: Settings) -> None:
        super().__init__(names, settings)
        self._speaker = speaker_for(settings.models, names.level)
        self._characters = characters_for(self._speaker.phonemes)
        self.form = f"phonemes {self._speaker.identity}"
        self._texts = names.column(self.form, "texts", lambda: self.transcribe(names.texts))

    @property
    def texts(self) -> Strings:
        return self._texts

    def transcribe(self, queries: Strings) -> Strings:
        return Strings(
            "".join([self._characters[phoneme] for phoneme in phonemes.split()])
            for phonemes in self._speaker.pronounce(queries.tolist())
        )
