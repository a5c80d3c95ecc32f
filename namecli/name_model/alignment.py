"""The pairings behind some scores, as `--explain` and training need them."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import Array
from namecli.name_model import features
from namecli.name_model.model import NameModel
from namecli.name_model.parsing import ORGANISATION, PERSON, tokenize_all

FEATURES = {PERSON: features.PERSON, ORGANISATION: features.ORGANISATION}
MODEL_KEYS = {PERSON: "people", ORGANISATION: "organisations"}
"""Each grammar's key in a model."""


class Reason(IntEnum):
    SAME = 0
    SPELLING = 1
    TYPO = 2
    DAMAGED = 3
    SYLLABLES = 4
    ALIAS = 5
    INITIAL = 6
    SHORTENED = 7
    CONTRACTED = 8
    ACRONYM = 9


class Link(NamedTuple):
    left: range
    """Places among the words of the reading."""
    right: range
    reason: Reason
    log_odds: float


class Alignments:
    """For each pair of cells, the best pair of their readings.

    Without a `grammar`, each pair has the one that weighs most in its score, and no traits.
    """

    def __init__(
        self,
        model: NameModel,
        cells: tuple[core.Cells, core.Cells],
        rows: tuple[Array, Array],
        grammar: int = 0,
    ) -> None:
        choices, measured, self._starts, links, self._odds = model.classifier.inspect(
            *cells, *rows, grammar
        )
        table = np.asarray(choices).reshape(-1, 4)
        self.grammars: NDArray[np.uint32] = table[:, 0]
        """0 where the cells have no readings by one grammar."""
        self.parses: NDArray[np.uint32] = table[:, 1:3]
        self.are_classified: NDArray[np.bool_] = table[:, 3] == 1
        """Whether a network decides. It does not for identical names, nor for two single words."""
        self.features = np.asarray(measured).reshape(-1, len(FEATURES.get(grammar, "-")))
        self._links = np.asarray(links).reshape(-1, 5)

    @classmethod
    def of(
        cls, model: NameModel, left: Strings, right: Strings, kind: str, grammar: int = 0
    ) -> "Alignments":
        """Of row `i` of `left` with row `i` of `right`, as they were written."""
        texts = tokenize_all(Strings.concatenate([left, right]), kind)
        cells = model.cells(model.encode_cells(texts, kind))
        rows = np.arange(len(texts), dtype=np.uint32)
        return cls(model, (cells, cells), (rows[: len(left)], rows[len(left) :]), grammar)

    def pair_table(self) -> tuple[NDArray[np.intp], NDArray[np.uint32]]:
        """Each link's pair; and its first word and count on each side, and then its reason."""
        return np.repeat(np.arange(len(self.grammars)), np.diff(self._starts)), self._links

    def links(self, pair: int) -> list[Link]:
        """In the order of the left reading."""
        found = slice(self._starts[pair], self._starts[pair + 1])
        links = (
            Link(range(a, a + a_count), range(b, b + b_count), Reason(reason), log_odds)
            for (a, a_count, b, b_count, reason), log_odds in zip(
                self._links[found].tolist(), self._odds[found].tolist(), strict=True
            )
        )
        return sorted(links, key=lambda link: link.left.start)
