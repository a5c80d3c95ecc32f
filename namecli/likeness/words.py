"""Stage 2, and the close judge: what a model knows of single words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from namecli._native import core
from namecli._native.core import Strings
from namecli.store.names import Structure

if TYPE_CHECKING:  # a search needs no numpy, which takes longer to import than a small one runs
    import numpy as np
    from numpy.typing import NDArray


def vocabulary(described: Structure) -> core.Vocabulary:
    return core.Vocabulary(*(described[key] for key in ("texts", "records", "vectors", "keys")))


class WordModel:
    def __init__(self, data: dict[str, Any]) -> None:
        self.describer = core.Describer(data)
        self.judge = core.Judge(self.describer, data["judge"])

    def describe(self, words: Strings, jobs: int = 1) -> Structure:
        """Plain data for `vocabulary`. The words are folded as the reader folds them."""
        records, vectors, keys = self.describer.describe(words, jobs)
        return {"texts": words, "records": records, "vectors": vectors, "keys": keys}

    def vectors(self, words: Strings) -> NDArray[np.float32]:
        """One row of length 1 for each word."""
        import numpy as np

        signed = np.asarray(self.describe(words)["vectors"]).view(np.int8)
        return signed.reshape(-1, core.VECTOR_SIZE) * np.float32(1 / core.VECTOR_NORM)

    def paired(
        self, left: Sequence[str], right: Sequence[str]
    ) -> tuple[core.Vocabulary, memoryview, memoryview]:
        """The distinct words of some pairs, and each side's numbers among them."""
        words, numbers = core.distinct(Strings([*left, *right]))
        return vocabulary(self.describe(words)), numbers[: len(left)], numbers[len(left) :]

    def odds(self, left: Sequence[str], right: Sequence[str]) -> NDArray[np.float32]:
        """For each pair of words, the log-odds that they are spellings of one name."""
        import numpy as np

        return np.asarray(self.judge.odds(*self.paired(left, right)))
