"""Builds and reads the table of closed word classes. `word_classes.hpp` reads it for scoring."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from enum import IntFlag, auto
from typing import Any

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.numbering import positions_in
from namecli.name_model.model import NameModel


class WordClass(IntFlag):
    """Models store these values."""

    MALE = auto()
    """A given name that only men have."""
    FEMALE = auto()
    FILIAL = auto()
    """A particle before the father's name, such as `bin`."""
    ORDINARY = auto()
    """A word of the English dictionary."""
    BOILERPLATE = auto()
    """A word of the text that payments and forms put around a name."""
    STREET_BEFORE = auto()
    """A word that makes a street of the name after it, such as `rue`."""
    STREET_AFTER = auto()
    SHIP = auto()
    """A word that says that a name is a vessel's, or the code of such a prefix."""
    LEGAL_SPELLING = auto()
    """A legal form, written without spaces."""
    MASCULINE_ENDING = auto()
    """This and the next two are endings in Latin letters, and not whole words."""
    FEMININE_ENDING = auto()
    INFLECTION = auto()


def table(
    members: Mapping[WordClass, Iterable[str]],
    contrasts: Sequence[Sequence[str]],
    alphabet: core.Alphabet,
) -> dict[str, Any]:
    """`contrasts` has at most 255 groups of words. A word in several stays in the first."""
    classes = defaultdict[str, int](int)
    for word_class, words in members.items():
        for word in words:
            classes[word] |= word_class
    groups = {word: n for n, words in reversed([*enumerate(contrasts, 1)]) for word in words}
    words = sorted({*classes, *groups})
    hashes, rows = np.unique(alphabet.table_hashes(Strings(words)), return_inverse=True)
    stored: dict[str, Any] = {
        "classes": np.zeros(len(hashes), np.uint16),
        "contrasts": np.zeros(len(hashes), np.uint8),
    }
    np.bitwise_or.at(stored["classes"], rows, np.array([classes[w] for w in words], np.uint16))
    np.maximum.at(stored["contrasts"], rows, np.array([groups.get(w, 0) for w in words], np.uint8))
    return {"hashes": hashes, **stored}


class WordClasses:
    """A model's table, for arrays of words. A model without the revised rules has none."""

    def __init__(self, model: NameModel) -> None:
        stored = model.data["rules"].get("revised", {}).get("word_classes", {})
        self._alphabet = core.Alphabet(model.data["alphabet"])
        self._hashes = np.asarray(stored.get("hashes", []), np.uint32)
        self._classes = np.append(stored.get("classes", []), 0).astype(np.uint16)

    def of(self, words: Strings) -> NDArray[np.uint16]:
        """The classes of each normalised word, as bits."""
        return self._classes[
            positions_in(self._hashes, np.asarray(self._alphabet.table_hashes(words)))
        ]
