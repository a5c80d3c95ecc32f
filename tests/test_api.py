"""The public Python API gives what the commands give."""

import csv
from itertools import count, islice

import pytest
from helpers import EXAMPLES

import namecli as api


def pairs(name):
    with (EXAMPLES / name).open(encoding="utf-8") as file:
        return [tuple(row[:2]) for row in csv.reader(file)][1:]


LISTED, CUSTOMERS = pairs("watchlist.csv"), pairs("customers.csv")


def test_match_and_evaluate(namecli):
    found = list(api.match(dict(LISTED), iter(CUSTOMERS)))
    printed = namecli("match", EXAMPLES / "watchlist.csv", EXAMPLES / "customers.csv").rows
    assert found == [(*list(row.values())[:4], float(row["score"]), None) for row in printed]
    gold = [pair for pair in pairs("gold.csv") if pair[1]]
    assert api.evaluate(gold, found[1:], ["precision", "recall"]) == {
        "precision": 1,
        "recall": (len(gold) - 1) / len(gold),
    }


def test_an_index_goes_between_python_and_the_command(namecli, tmp_path):
    api.index(["Ann Lee", "Bob Kim"], max_distance=1).save(tmp_path / "a.idx")
    assert namecli("match", "a.idx", stdin="Anne Lee").columns("match_id") == ["1"]
    loaded = api.Index.load(tmp_path / "a.idx")
    assert len(loaded) == 2
    assert list(api.match(loaded, ["Rob Kim"])) == [("1", "Rob Kim", "2", "Bob Kim", 0.8571, 1)]


def test_queries_are_streamed():
    endless = (f"Ann Lee{'e' * (i % 2)}" for i in count())
    assert [m.distance for m in islice(api.match(["Ann Lee"], endless, max_distance=1), 3)] == [
        0,
        1,
        0,
    ]


def test_within_one_list_and_one_to_one():
    names = ["Ann", "Bob", "Anne"]
    assert [(m.query, m.match) for m in api.match(names, max_distance=1)] == [("Ann", "Anne")]
    linked = api.match(names, ["Ann", "Anna"], max_distance=1, one_to_one=True)
    assert [m.match for m in linked] == ["Ann", "Anne"]
    assert list(api.match([], names)) == list(api.match(names, [])) == []


def test_extract_encode_and_variants(namecli):
    assert list(api.extract(["Ann Lee"], {"d": "Hi\nAnne Lee"})) == [
        api.Mention("d", 2, 3, 11, "Anne Lee", "1", "Ann Lee", 1)
    ]
    assert list(api.encode(["Ashcroft", ""], "soundex")) == ["A261", ""]
    printed = namecli("variants", "--top", "5", stdin="Catherine").columns("variant")
    assert [found.variant for found in api.variants(["Catherine"], top=5)] == printed


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: api.match(["Ann"], "Ann"), TypeError, "put a single text in a list"),
        (lambda: api.match(["Ann", None], []), TypeError, "item 2"),
        (lambda: api.index(["x" * 1001]), api.DataError, "over 1,000"),
        (lambda: api.match(["Ann"], [], scorer="soundx"), api.OptionError, "no scorer"),
        (lambda: api.evaluate([("a", "b")], [("c", "d", 1)]), api.DataError, "share no query id"),
    ],
)
def test_errors_come_at_the_call(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_no_submodule_hides_a_public_name():
    import pkgutil

    assert {module.name for module in pkgutil.iter_modules(api.__path__)}.isdisjoint(api.__all__)


def test_an_index_shows_its_size():
    assert repr(api.index(["Ann Lee", "Bo Dunn"])) == "<Index of 2 rows>"
