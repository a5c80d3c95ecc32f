"""Stage 4 as Python sees it: the word alignments behind some scores.

Scoring does not keep its alignments. `--explain`, training and the text search get them here, by
running the same compiled code again. `alignment.hpp` describes the algorithm.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import Array
from namecli.name_model import features
from namecli.name_model.model import NameModel
from namecli.name_model.parsing import tokenize_all


class Reason(IntEnum):
    """Why two words were aligned. docs/reference/matching.md has an example of each."""

    SAME = 0
    SPELLING = 1
    TYPO = 2
    DAMAGED = 3
    SYLLABLES = 4
    ALIAS = 5
    """A nickname or an abbreviation from the key table, and not an alias of a reference row."""
    INITIAL = 6
    SHORTENED = 7
    CONTRACTED = 8
    ACRONYM = 9
    INFLECTED = 10


class AlignedPair(NamedTuple):
    """Two words that are aligned with each other. In a join, one side has several words."""

    left: range
    """The positions among the words of the parse."""
    right: range
    reason: Reason
    log_odds: float


class Alignments:
    """For each pair of cells, the alignment of their best pair of parses.

    `grammar` is PERSON or ORGANISATION. If it is 0, each pair is aligned as the kind that weighs
    most in its score, and `features` is empty.
    """

    def __init__(
        self,
        model: NameModel,
        cells: tuple[core.Cells, core.Cells],
        rows: tuple[Array, Array],
        grammar: int = 0,
        right_kinds: "Array | bytes" = b"",
    ) -> None:
        choices, measured, self._starts, pairs, self._log_odds = model.classifier.inspect(
            *cells, *rows, grammar, right_kinds
        )
        table = np.asarray(choices).reshape(-1, 7)
        self.grammars: NDArray[np.uint32] = table[:, 0]
        """PERSON or ORGANISATION, or 0 where no grammar parses both cells."""
        self.parses: NDArray[np.uint32] = table[:, 1:3]
        """Which parse of each cell was aligned."""
        self.are_classified: NDArray[np.bool_] = table[:, 3] == 1
        """Whether a network decides. It does not for identical names, nor for two single words."""
        self._windows = table[:, 4:]
        width = len(features.BY_GRAMMAR[grammar].available) if grammar else 1
        self.features = np.asarray(measured).reshape(-1, width)
        """A row for each pair of cells, with all the features that the C++ measures."""
        self._pairs = np.asarray(pairs).reshape(-1, 5)

    @classmethod
    def of(
        cls,
        model: NameModel,
        left: Strings,
        right: Strings,
        kind: str,
        grammar: int = 0,
        right_kinds: bytes = b"",
    ) -> "Alignments":
        """Aligns row `i` of `left` with row `i` of `right`. The texts are raw cells.

        `right_kinds` has the listed kind of each row of `right`, as in `Names.kinds`, or is empty.
        """
        texts = tokenize_all(Strings.concatenate([left, right]), kind)
        cells = model.cells(model.encode_cells(texts, kind))
        rows = np.arange(len(texts), dtype=np.uint32)
        kinds = right_kinds and bytes(len(left)) + right_kinds
        return cls(model, (cells, cells), (rows[: len(left)], rows[len(left) :]), grammar, kinds)

    def pair_table(self) -> tuple[NDArray[np.intp], NDArray[np.uint32]]:
        """All aligned pairs of words, as two arrays with a row for each.

        The first says which pair of cells it belongs to. The second has five columns: the first
        word and the number of words on the left, the same on the right, and the `Reason`.
        """
        return np.repeat(np.arange(len(self.grammars)), np.diff(self._starts)), self._pairs

    def window(self, row: int, side: int) -> range | None:
        """If that side's cell was searched as text, the words of its parse that were the name."""
        searched, first, stop = self._windows[row].tolist()
        return range(first, stop) if searched == side + 1 else None

    def pairs(self, row: int) -> list[AlignedPair]:
        """The aligned pairs of one row, in the order of the left parse.

        A word that has lost its spaces is in several pairs, one for each of its pieces.
        """
        found = slice(self._starts[row], self._starts[row + 1])
        pairs = (
            AlignedPair(range(a, a + a_count), range(b, b + b_count), Reason(reason), log_odds)
            for (a, a_count, b, b_count, reason), log_odds in zip(
                self._pairs[found].tolist(), self._log_odds[found].tolist(), strict=True
            )
        )
        return sorted(pairs, key=lambda pair: pair.left.start)
