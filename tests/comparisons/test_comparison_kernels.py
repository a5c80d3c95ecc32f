"""The compiled loops of the comparisons, against plain Python."""

import random
from itertools import product

import numpy as np
import pytest
from rapidfuzz.distance import OSA

from namecli._native.core import NONE, Strings
from namecli.comparisons import cells
from namecli.comparisons.kinds.text import Text
from namecli.comparisons.values import FAR, edit_distances


@pytest.mark.parametrize("letters", ["ab", "abcdefgh!a1", "aéжb"])
@pytest.mark.parametrize("most_edits", [1, 3])
def test_edit_distances(letters, most_edits):
    draw = random.Random(1)
    left, right = (
        ["".join(draw.choices(letters, k=draw.randrange(7))) for _ in range(2000)] for _ in "lr"
    )

    def expected(ours, theirs):
        limit = min(most_edits, max(len(ours), len(theirs)) // 2)
        distance = OSA.distance(ours, theirs)
        return distance if ours and theirs and distance <= limit else FAR

    found = edit_distances(Strings(left), Strings(right), most_edits, 1 / 2)
    assert found.tolist() == [*map(expected, left, right)]
    assert {1, FAR} <= {*found.tolist()}


@pytest.mark.parametrize("lot_size", [1, 7, 10_000])
def test_each_value_of_a_cell_meets_each_of_the_other(lot_size, monkeypatch):
    monkeypatch.setattr(cells, "_VALUE_PAIRS_AT_ONCE", lot_size)
    draw = random.Random(2)
    rows = [draw.sample("abcdefg", draw.randrange(4)) for _ in range(40)]
    column = cells.Cells.read(Strings(map(";".join, rows)), Text(), "tags")
    left, right = (np.array(draw.choices(range(40), k=200)) for _ in "lr")

    keys, found = list(column.values.keys), []
    for lot in cells.value_pairs(column, left, column, right):
        for pair, key in zip(lot.positions.repeat(lot.sizes), lot.keys.tolist(), strict=True):
            found.append((pair, keys[key >> 32], keys[key & NONE]))
    assert found == [
        (i, *both) for i in range(200) for both in product(rows[left[i]], rows[right[i]])
    ]
