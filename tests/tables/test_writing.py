import csv
import io
import json
import random

import pytest

from namecli._native.core import NONE, Column, Strings
from namecli.arrays.pairs import uint32s
from namecli.tables.writer import Formatter


def formatted(format, columns, **options):
    formatter = Formatter(list(columns), format, **options)
    return (formatter.header() + formatter.rows(list(columns.values()))).decode()


@pytest.mark.parametrize("pieces", ["abc é", 'a,\t"\\\n\r\x01😀'])
def test_standard_readers_get_the_cells_back(pieces):
    rng = random.Random(1)
    texts = ["".join(rng.choices(pieces, k=rng.randrange(50))) for _ in range(100)]
    rows = rng.choices(range(100), k=1000)
    columns = {
        "a": Column.texts(Strings(texts), uint32s(rows)),
        "n": Column.integers(uint32s(rows)),
    }
    for format, delimiter in [("csv", ","), ("tsv", "\t")]:
        reader = csv.reader(
            io.StringIO(formatted(format, columns), newline=""), delimiter=delimiter
        )
        assert list(reader) == [["a", "n"], *([texts[i], str(i)] for i in rows)]
    objects = map(json.loads, formatted("jsonl", columns).split("\n")[:-1])
    assert list(objects) == [{"a": texts[i], "n": i} for i in rows]


def test_scores_and_missing_cells():
    columns = {
        "a": Column.texts(Strings(["01"]), uint32s([0, 0, NONE])),
        "s": Column.scores(uint32s([10_000, 305, NONE])),
    }
    assert formatted("csv", columns) == "a,s\n01,1.0000\n01,0.0305\n,\n"
    assert formatted("jsonl", columns).endswith('{"a":"01","s":0.0305}\n{"a":null,"s":null}\n')


@pytest.mark.parametrize("repeats", [1, 100])
def test_formulas_are_guarded(repeats):
    cells = ["=1", "+a", "-é", "@cmd", "-1.5", "+49 30", "a=b"] * repeats
    columns = {"a": Column.texts(Strings(cells))}
    guarded = ["'=1", "'+a", "'-é", "'@cmd", "-1.5", "+49 30", "a=b"] * repeats
    assert formatted("csv", columns).splitlines()[1:] == guarded
    assert formatted("csv", columns, escape_formulas=False).splitlines()[1:] == cells
    assert formatted("jsonl", columns).startswith('{"a":"=1"}')
