"""The learned parameters of the hybrid method, and their layout in `variants.model`.

The file stores the fields of each tuple by position, so their order must not change.
"""

import lzma
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.name_variants.hybrid.ranker import Ranker
from namecli.name_variants.hybrid.rewrites import Rules
from namecli.store.models import Model, shipped_model

MODEL_TYPE = "variants"

TOP_LEVEL = 15


class Attested(NamedTuple):
    """The vocabulary of words seen in the training data, with one byte a word in each array."""

    words: Strings
    level: NDArray[np.uint8]
    """Its frequency on a log scale, up to `TOP_LEVEL`. 0 if it occurs only in labelled pairs."""
    as_given: NDArray[np.uint8]
    """How many given names it is a labelled variant of. This and the next two counts are capped."""
    as_surname: NDArray[np.uint8]
    """How many surnames it is a labelled variant of."""
    rejected: NDArray[np.uint8]
    """How many names it is labelled as not being a variant of."""
    varied: NDArray[np.uint8]
    """1 if it has labelled variants of its own."""


class Links(NamedTuple):
    """For each attested word, the others that Wikidata gives as spellings of the same name."""

    counts: NDArray[np.uint8]
    """How many links each word has."""
    offsets: NDArray[np.int32]
    """For each link, the position of the other word minus the position of this one."""


class EditWeights(NamedTuple):
    """Two linear models over the hashed features of `_native/name_variants/edit_features.cpp`.

    The sum of the weights of a candidate's features is its edit score.
    """

    among_all: NDArray[np.int8]
    """Trained to separate a name's variants from other candidates, most of them invented."""
    among_names: NDArray[np.int8]
    """Trained to separate a name's variants from other attested words that are similar to it."""


@dataclass(frozen=True)
class HybridModel:
    misspellings: Rules
    """Rewrite rules learned from the labelled pairs."""
    transliterations: Rules
    """Rewrite rules learned from Wikidata's different Latin spellings of one name."""
    edit_weights: EditWeights
    attested: Attested
    links: Links
    romanized: dict[str, str]
    """The Latin spelling of names in scripts that leave their vowels unwritten."""
    ranker: Ranker

    def stored(self) -> Model:
        parts = {
            "misspellings": self.misspellings,
            "transliterations": self.transliterations,
            # "habits" is the stored name of the edit weights.
            "habits": self.edit_weights,
            "attested": self.attested,
            "links": self.links,
            "romanized": [Strings(self.romanized), Strings(self.romanized.values())],
            "ranker": self.ranker,
        }
        return Model.of(MODEL_TYPE, {name: _packed(part) for name, part in parts.items()})

    @classmethod
    def of(cls, stored: Model) -> "HybridModel":
        with stored.checking():
            parts = {name: [*map(_unpacked, part)] for name, part in stored.data.items()}
            return cls(
                Rules(*parts["misspellings"]),
                Rules(*parts["transliterations"]),
                EditWeights(*parts["habits"]),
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
def shipped_hybrid_model() -> HybridModel:
    return HybridModel.of(shipped_model(MODEL_TYPE))
