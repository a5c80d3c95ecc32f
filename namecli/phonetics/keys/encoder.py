"""Applies a key to real names, with one rule for accents, punctuation and several words.

A name is transliterated, and all but its letters are dropped: `Łukasz O'Neil` is `LUKASZONEIL`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import ClassVar, cast

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import uint32s
from namecli.phonetics.keys import KEYS
from namecli.runtime.errors import OptionError
from namecli.runtime.fingerprints import digest, fingerprint_words
from namecli.store.models import Model, find_model
from namecli.text.normalize import normalize_all

_SAMPLE_SIZE = 1000
_ASCII = uint32s(range(0x80))
_CAPITALS = Strings(chr(c).upper() if chr(c).isalpha() else "" for c in _ASCII)


class LearnedKey(ABC):
    """A key that needs a `--model` of the type `model_type`."""

    model_type: ClassVar[str]

    @abstractmethod
    def __init__(self, model: Model) -> None: ...

    @abstractmethod
    def encode(self, words: Sequence[str]) -> list[str]:
        """Each word's codes, joined by spaces."""


class NameKey(ABC):
    """A key that takes a whole name in its own script. It gives one code, which may hold spaces."""

    identity: str

    @abstractmethod
    def __init__(self, models: tuple[Model, ...]) -> None: ...

    @abstractmethod
    def encode(self, names: Sequence[str]) -> list[str]:
        """The code of each folded name."""


def letters(names: Strings) -> Strings:
    """Reduces each name to the capitals A to Z. A name without letters gives an empty word."""
    return core.translate(normalize_all(names, "latin"), _ASCII, _CAPITALS, False)


class Encoder:
    def __init__(self, name: str, models: Iterable[Model] = ()) -> None:
        key = KEYS[name]
        self.identity = name
        """Names the key and its model, so that an index can tell whether its stored codes apply."""
        self._reads_names = False
        self._has_model = isinstance(key, type)
        self._encode: Callable[[Sequence[str]], list[str]]
        if isinstance(key, type) and issubclass(key, NameKey):
            whole = key(tuple(models))
            self.identity += f" {whole.identity}"
            self._encode, self._reads_names = whole.encode, True
        elif isinstance(key, type):
            kind = cast(type[LearnedKey], key).model_type
            model = find_model(models, kind)
            if model is None:
                raise OptionError(f"{name} needs --model, made by `namecli train {kind}`")
            self.identity += f" {model.fingerprint}"
            with model.checking():
                self._encode = key(model).encode
        else:
            self._encode = lambda words: list(map(key, words))

    def fingerprint(self, names: Strings) -> str:
        """A fingerprint of the key: a digest of its codes for fixed words and a sample of `names`.

        It changes if an upgraded library encodes differently, and stored codes are then rebuilt. A
        key with a model needs none, since its `identity` determines its codes.
        """
        if self._has_model:
            return ""
        sample = names.take(uint32s(range(0, len(names), 1 + len(names) // _SAMPLE_SIZE)))
        return digest([*self._encode(fingerprint_words()), *self.encode(sample)])

    def encode(self, names: Strings) -> Strings:
        """Each name's codes, joined by spaces."""
        texts = normalize_all(names, "fold") if self._reads_names else letters(names)
        words, labels = core.distinct(texts)
        return Strings(self._encode(words.tolist())).take(labels)

    def codes(self, names: Strings) -> Iterable[list[str]]:
        """Each name's codes, as a list."""
        if self._reads_names:
            return ([code] if code else [] for code in self.encode(names))
        return map(str.split, self.encode(names))
