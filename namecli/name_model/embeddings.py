"""Stage 2, and the close judge: what a model knows of single words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from namecli._native import core
from namecli._native.core import Strings
from namecli.store.names import Structure

if TYPE_CHECKING:  # a search needs no numpy, which takes longer to import than a small one runs
    import numpy as np
    from numpy.typing import NDArray

_RECORD_SIZE, _USAGE_AT = 64, 16


class TermFrequencies(NamedTuple):
    """How a word is used in names. A level runs from 0 for never to 15, doubling at each step."""

    given: int
    family: int
    organisation: int
    eastern: int
    """Out of 15, the chance that this family name is Chinese, Korean or Vietnamese."""
    dispensable: int
    """Out of 15, how often an organisation's alias does without it."""
    western: bool
    """A common Western given name, which is not taken for syllables however it looks."""
    familiarity: int = 0
    """How often names hold this word or one like it."""


def frequency_levels(encoded: Structure) -> NDArray[np.uint8]:
    """Each word's `Usage` as a row, read from its record."""
    import numpy as np

    records = np.asarray(encoded["records"]).view(np.uint8).reshape(-1, _RECORD_SIZE)
    return records[:, _USAGE_AT : _USAGE_AT + len(TermFrequencies._fields)]


def level_of(usages: NDArray[np.uint8], field: str) -> NDArray[np.uint8]:
    """One column of `usage_levels`."""
    return usages[:, TermFrequencies._fields.index(field)]


def word_hashes(encoded: Structure) -> NDArray[np.uint64]:
    import numpy as np

    return np.asarray(encoded["records"]).view(np.uint64)[:: _RECORD_SIZE // 8]


def vocabulary(encoded: Structure) -> core.Vocabulary:
    return core.Vocabulary(*(encoded[key] for key in ("texts", "records", "vectors", "keys")))


class WordModel:
    def __init__(self, data: dict[str, Any]) -> None:
        self.encoder = core.WordEncoder(data)
        self.token_pairs = core.TokenPairClassifier(self.encoder, data["judge"])

    def encode(self, words: Strings, jobs: int = 1) -> Structure:
        """Plain data for `vocabulary`. The words are folded as the reader folds them."""
        records, vectors, keys = self.encoder.encode(words, jobs)
        return {"texts": words, "records": records, "vectors": vectors, "keys": keys}

    def vectors(self, words: Strings) -> NDArray[np.float32]:
        """One row of length 1 for each word."""
        import numpy as np

        signed = np.asarray(self.encode(words)["vectors"]).view(np.int8)
        return signed.reshape(-1, core.VECTOR_SIZE) * np.float32(1 / core.VECTOR_NORM)

    def paired(
        self, left: Sequence[str], right: Sequence[str]
    ) -> tuple[core.Vocabulary, memoryview, memoryview]:
        """The distinct words of some pairs, and each side's numbers among them."""
        words, numbers = core.distinct(Strings([*left, *right]))
        return vocabulary(self.encode(words)), numbers[: len(left)], numbers[len(left) :]

    def log_odds(self, left: Sequence[str], right: Sequence[str]) -> NDArray[np.float32]:
        """For each pair of words, the log-odds that they are spellings of one name."""
        import numpy as np

        return np.asarray(self.token_pairs.log_odds(*self.paired(left, right)))
