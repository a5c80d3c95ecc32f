"""The reader's canonical texts, as the form in which a search holds its names."""

from collections.abc import Iterable

from namecli._native.core import Strings
from namecli.likeness.reading import identity, read_all
from namecli.likeness.reading.lexing.letters import classes_of, fold
from namecli.text.normalize import Form


class ReadForm(Form):
    def __init__(self) -> None:
        super().__init__(f"read {identity()}")

    def apply(self, texts: Strings) -> Strings:
        return read_all(texts)

    def replacements(self, points: Iterable[int]) -> Strings:
        return Strings(classes_of(letter) + fold(letter) for letter in map(chr, points))
