"""Sorts canonical texts into groups that are sure to have the same plan."""

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.likeness.reading.columns import ragged
from namecli.likeness.reading.columns.ragged import Positions
from namecli.likeness.reading.describing import Description, describe
from namecli.likeness.reading.terms import may_be_grouped, may_group
from namecli.likeness.reading.tokens import key_of


def find_patterns(
    tokens: list[str], labels: Positions, starts: Positions
) -> tuple[Positions, Positions]:
    """The pattern of each cell, and one cell of each pattern. Empty cells share one too.

    `tokens` are distinct, and `labels` lists them cell by cell. A pattern is a sequence of
    descriptions. In a cell that may hold a phrase, the tokens that could be in it stand for
    themselves.
    """
    numbers: dict[Description, int] = {}
    described = [numbers.setdefault(describe(token), len(numbers)) for token in tokens]
    symbols = np.array(described, np.uint32).take(labels)

    keys = [key_of(token) for token in tokens]
    groupable = np.array([may_be_grouped(key) for key in keys], np.bool_).take(labels)
    if len(cells := _cells_with_groups(keys, labels, starts, groupable)):
        _, places = ragged.gather(starts, cells)
        places = places[groupable[places]]
        symbols[places] = len(numbers) + labels[places]

    sequences = Strings(symbols.view(np.uint8), starts * np.uint32(symbols.itemsize))
    found, patterns = ragged.distinct(sequences)
    patterns = np.minimum(patterns, np.uint32(len(found)))
    examples = np.zeros(int(patterns.max()) + 1 if len(patterns) else 0, np.uint32)
    examples[patterns] = np.arange(len(patterns), dtype=np.uint32)
    return patterns, examples


def _cells_with_groups(
    keys: list[str], labels: Positions, starts: Positions, groupable: NDArray[np.bool_]
) -> Positions:
    has_previous = np.ones(len(labels) + 1, np.bool_)
    has_previous[starts] = False
    firsts = np.flatnonzero(groupable[:-1] & groupable[1:] & has_previous[1:-1])
    pairs = labels[firsts].astype(np.int64) * len(keys) + labels[firsts + 1]
    distinct, which = np.unique(pairs, return_inverse=True)
    verdicts = [
        may_group(keys[pair // len(keys)], keys[pair % len(keys)]) for pair in distinct.tolist()
    ]
    cells = np.searchsorted(starts, firsts[np.array(verdicts, np.bool_)[which]], side="right") - 1
    return cells.astype(np.uint32)[np.diff(cells, prepend=-1) > 0]
