"""What the hybrid method has learned, and how a model file holds it."""

import lzma
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.name_variants.ranker import Ranker
from namecli.name_variants.rewrites import Rules
from namecli.store.models import Model, shipped_model

MODEL_TYPE = "variants"

TOP_LEVEL = 15


class Attested(NamedTuple):
    """Words that are known to be in use, and a byte of each kind for each of them."""

    words: Strings
    level: NDArray[np.uint8]
    """How common it is, up to `TOP_LEVEL`. 0 if it occurs only in judged pairs."""
    as_given: NDArray[np.uint8]
    """Of how many given names it was judged a variant, up to a few."""
    as_surname: NDArray[np.uint8]
    refused: NDArray[np.uint8]
    """Of how many names it was judged no variant."""
    varied: NDArray[np.uint8]
    """1 if its own variants were judged."""


class Links(NamedTuple):
    """For each attested word, the others that Wikidata gives as spellings of the same name."""

    counts: NDArray[np.uint8]
    offsets: NDArray[np.int32]
    """From the word's position to the other's."""


class Habits(NamedTuple):
    """Two tables of weights for the features in `_native/spellings/edit_features.cpp`."""

    among_all: NDArray[np.int8]
    """Tells a name's variants from whatever else the rewrites can make of it."""
    among_names: NDArray[np.int8]
    """Tells them from the other attested words near it."""


@dataclass(frozen=True)
class Knowledge:
    misspellings: Rules
    """Learned from judged pairs."""
    transliterations: Rules
    """Learned from the Latin spellings of one name."""
    habits: Habits
    attested: Attested
    links: Links
    romanized: dict[str, str]
    """The Latin spelling of names in scripts that leave their vowels unwritten."""
    ranker: Ranker

    def model(self) -> Model:
        parts = {
            "misspellings": self.misspellings,
            "transliterations": self.transliterations,
            "habits": self.habits,
            "attested": self.attested,
            "links": self.links,
            "romanized": [Strings(self.romanized), Strings(self.romanized.values())],
            "ranker": self.ranker,
        }
        return Model.of(MODEL_TYPE, {name: _packed(part) for name, part in parts.items()})

    @classmethod
    def of(cls, model: Model) -> "Knowledge":
        with model.checking():
            parts = {name: [*map(_unpacked, part)] for name, part in model.data.items()}
            return cls(
                Rules(*parts["misspellings"]),
                Rules(*parts["transliterations"]),
                Habits(*parts["habits"]),
                Attested(*parts["attested"]),
                Links(*parts["links"]),
                dict(zip(*(texts.tolist() for texts in parts["romanized"]), strict=True)),
                Ranker(*parts["ranker"]),
            )


def _packed(columns: Iterable[Strings | NDArray[Any]]) -> list[dict[str, Any]]:
    return [
        {"bytes": memoryview(lzma.compress("\n".join(column).encode()))}
        if isinstance(column, Strings)
        else {
            "bytes": memoryview(lzma.compress(column.tobytes())),
            "type": column.dtype.str,
            "shape": column.shape,
        }
        for column in columns
    ]


def _unpacked(column: dict[str, Any]) -> Any:
    content = lzma.decompress(column["bytes"])
    if "type" in column:
        return np.frombuffer(content, column["type"]).reshape(column["shape"])
    return Strings(content.decode().splitlines())


@cache
def shipped_knowledge() -> Knowledge:
    return Knowledge.of(shipped_model(MODEL_TYPE))
