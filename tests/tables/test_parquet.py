"""Reading Parquet."""

import gzip
import io
import random
from datetime import UTC, date, datetime
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from saving import delimited, parquet, parquet_of

from namecli._native import core
from namecli._native.core import Strings
from namecli.runtime.errors import DataError

# Only a new interpreter loads pyarrow without numpy, as the command does for its users.
pytestmark = pytest.mark.cold_start

PEOPLE = [["id", "name", "city"], *([str(i), f"Ann {i}", f"Town {i}"] for i in range(20))]


TYPES = [
    (["01", None, "é"], pa.string(), ["01", "", "é"]),
    (["01", None], pa.large_string(), ["01", ""]),
    (["a", None, "a"], pa.dictionary(pa.int8(), pa.string()), ["a", "", "a"]),
    (["é".encode(), None], pa.binary(), ["é", ""]),
    ([-(2**63), 2**63 - 1], pa.int64(), ["-9223372036854775808", "9223372036854775807"]),
    ([-7, 1001], pa.int32(), ["-7", "1001"]),
    ([None, 1001], pa.int64(), ["", "1001"]),
    ([2**64 - 1], pa.uint64(), ["18446744073709551615"]),
    ([123456789012.0, float("nan"), 0.85], pa.float64(), ["123456789012", "", "0.85"]),
    ([0.1], pa.float32(), ["0.1"]),
    ([Decimal("1.50")], pa.decimal128(5, 2), ["1.50"]),
    ([True, None], pa.bool_(), ["true", ""]),
    ([date(1962, 11, 23)], pa.date32(), ["1962-11-23"]),
    (
        [datetime(1962, 11, 23), datetime(2026, 3, 1, 8, 5)],
        pa.timestamp("ns"),
        ["1962-11-23", "2026-03-01 08:05:00"],
    ),
    (
        [datetime(2026, 3, 1, 8, 5, tzinfo=UTC)],
        pa.timestamp("us", "UTC"),
        ["2026-03-01 08:05:00+00:00"],
    ),
    ([["Al", "Bo"], None], pa.list_(pa.string()), ['["Al", "Bo"]', ""]),
    ([{"a": 1, "b": "x"}], None, ['{"a": 1, "b": "x"}']),
    ([[("a", 1)]], pa.map_(pa.string(), pa.int8()), ['[["a", 1]]']),
    ([None], pa.null(), [""]),
]


@pytest.mark.parametrize(("values", "kind", "texts"), TYPES)
def test_each_type_as_text(values, kind, texts, table_of):
    table = pa.table({"x": pa.array(values, kind), "name": ["Ann"] * len(values)})
    assert [row[1:] for row in table_of(parquet_of(table))[1:]] == [(t, "Ann") for t in texts]
    assert table_of(parquet_of(table), wanted=[1])[1] == (1, "Ann")


def test_the_command_reads_each_type_and_text_without_numpy(namecli, write):
    columns = {f"c{i}": pa.array(values[:1], kind) for i, (values, kind, _) in enumerate(TYPES)}
    path = write("in", parquet_of(pa.table({"name": ["Ann"], **columns})))
    kept = [f"--keep={header}" for header in columns]
    result = namecli("match", path, path, "-k0", *kept)
    assert result.columns(*columns) == [tuple(texts[0] for *_, texts in TYPES)]
    imports = namecli("match", path, path, "-k0", env={"PYTHONPROFILEIMPORTTIME": "1"}).err
    assert ("pyarrow.lib" in imports, "numpy._core" in imports) == (True, False)


def test_compiled_helpers_equal_plain_python():
    rng = random.Random(1)
    columns = [rng.choices(["", " ", "\u3000\t", "x", " é"], k=200) for _ in range(2)]
    blank = [i for i, row in enumerate(zip(*columns, strict=True)) if not "".join(row).strip()]
    assert core.blank_rows([*map(Strings, columns)]).tolist() == blank != []


def test_columns_go_by_position(table_of):
    table = pa.table([["a"], [{"b": "c"}], ["d"], ["e"]], names=["x", "y", "y.b", "x"])
    assert table_of(parquet_of(table), wanted=[2, 3]) == [("x", "y", "y.b", "x"), (1, "d", "e")]


@pytest.mark.parametrize("wanted", [None, [1]])
def test_only_rows_blank_in_every_column_are_skipped(wanted, table_of):
    rows = [*PEOPLE, ["", "", ""], ["", "", "Rome"], ["", " ", ""], *PEOPLE[1:], ["9", "", ""]]
    as_csv = [(line - 1, *cells) for line, *cells in table_of(delimited(rows), wanted)[1:]]
    assert table_of(parquet(rows), wanted)[1:] == as_csv
    assert len(as_csv) == 42


def spoiled(data, group, column):
    chunk = pq.read_metadata(io.BytesIO(data)).row_group(group).column(column)
    start, size = chunk.dictionary_page_offset, chunk.total_compressed_size
    return data[:start] + b"\xff" * size + data[start + size :]


def test_a_column_that_is_not_needed_is_not_read(namecli, write):
    path = write("in", spoiled(parquet(PEOPLE), 0, 2))
    assert len(namecli("match", path, path, "-k0").rows) == 20
    assert "damaged" in namecli("match", path, path, "-k0", "--keep", "city", code=1).err


def test_row_groups_are_streamed(namecli):
    result = namecli("encode", "-a", "soundex", stdin=spoiled(parquet(PEOPLE), 2, 1), code=1)
    assert (len(result.rows), "the Parquet file is cut short or damaged" in result.err) == (
        14,
        True,
    )


def test_compressed_empty_and_cut_short(table_of):
    assert table_of(gzip.compress(parquet(PEOPLE))) == table_of(parquet(PEOPLE))
    assert table_of(parquet(PEOPLE[:1])) == [("id", "name", "city")]
    assert table_of("PAR1\nAnn\n")[1] == (1, "PAR1")
    with pytest.raises(DataError, match="cut short or damaged"):
        table_of(parquet(PEOPLE)[:-1])


def test_bytes_that_are_no_text_are_refused_by_row(table_of):
    table = pa.table({"name": [b"Ann"] * 30 + [b"Ren\xe9e", b"Bob"]})
    with pytest.raises(DataError, match="in, line 31: the column 'name' cannot be read as text"):
        table_of(parquet_of(table, row_group_size=20))


def test_without_pyarrow_the_message_says_what_to_install(namecli, write, tmp_path):
    write("pyarrow.py", "raise ImportError")
    env = {"PYTHONPATH": str(tmp_path)}
    reading = namecli("encode", "-asoundex", stdin=parquet(PEOPLE), env=env, code=1)
    writing = namecli("encode", "-asoundex", "-o", "out.parquet", env=env, code=2)
    assert all('pip install ".[parquet]"' in each.err for each in (reading, writing))
    assert not (tmp_path / "out.parquet").exists()
