"""Damage behind a valid checksum, of the kinds that `make fuzz` has found or aims at."""

import numpy as np
import pytest
from helpers import ROOT, reference_of, stored

from namecli._native.core import Strings
from namecli.arrays.pairs import uint32s
from namecli.matching.search import build_index
from namecli.runtime.settings import Settings
from namecli.store import container
from namecli.store.models import Model, shipped_model

NAMES = ["John Smith", "Jon Smyth", "Anna Lee", "Ana Lee", "Otto", "Hannah Leigh"]
EDITS = Settings(max_distance=2)
FORMAT1 = Model.load(ROOT / "tests" / "format1" / "scorer.model")
_PART_SIZE, _COMMONNESS_AT = 104, 43


def structure(content, start):
    [level] = content["levels"].values()
    return next(value for key, value in level["structures"].items() if key.startswith(start))


def no_name_column(content):
    content["name_columns"] = []


def rows_of_floats(content):
    level = content["levels"]["fold"]
    level["rows"] = np.asarray(level["rows"]).astype(np.float32)


def scorer_is_a_list(content):
    content["settings"]["scorer"] = ["osa"]


def words_too_common(content):
    words = structure(content, "words")
    words["parts"] = np.array(words["parts"])
    words["parts"][_COMMONNESS_AT::_PART_SIZE] = 255


def words_out_of_range(content):
    words = structure(content, "cells")["vocabulary"]
    words["records"] = np.full(len(words["records"]), 255, np.uint8)


def repeated_features(content):
    """Each name then shares more features with a query than the query has."""
    sets = structure(content, "features")
    sets["features"] = uint32s([0] * len(sets["features"]))


def shared_children(content):
    starts = structure(content, "bktree")["child_starts"].tolist()
    structure(content, "bktree")["child_starts"] = uint32s([*starts[:-1], 0])


def rows_beyond_the_list(content):
    content["levels"]["fold"]["rows"] = uint32s([99] * len(NAMES))


def names_beyond_their_rows(content):
    content["levels"]["fold"]["row_starts"] = uint32s(range(99, 100 + len(NAMES)))


def members_beyond_the_names(content):
    structure(content, "bktree")["members"] = uint32s([99] * len(NAMES))


def codexes_are_numbers(content):
    structure(content, "mra")["codexes"] = uint32s(range(len(NAMES)))


def surrogates_for_names(content):
    offsets = uint32s(range(0, 3 * len(NAMES) + 1, 3))
    content["columns"] = [Strings(b"\xed\xa0\x80" * len(NAMES), offsets)]


@pytest.mark.parametrize(
    ("damage", "settings", "command"),
    [
        (no_name_column, EDITS, "match x.idx --self --clusters"),
        (rows_of_floats, EDITS, "extract x.idx names.txt"),
        (scorer_is_a_list, EDITS, "match x.idx names.txt"),
        (words_too_common, Settings(models=(FORMAT1,)), "match x.idx names.txt"),
        (words_out_of_range, Settings(), "match x.idx names.txt"),
        (repeated_features, Settings(scorer="digram"), "match x.idx names.txt"),
        (shared_children, Settings(max_distance=1, filters=("bktree",)), "match x.idx names.txt"),
        (rows_beyond_the_list, EDITS, "extract x.idx names.txt"),
        (rows_beyond_the_list, EDITS, "match x.idx --self --clusters"),
        (names_beyond_their_rows, EDITS, "match x.idx --self"),
        (
            members_beyond_the_names,
            Settings(max_distance=1, filters=("bktree",)),
            "index x.idx -o y",
        ),
        (codexes_are_numbers, Settings(scorer="mra"), "match x.idx names.txt"),
        (surrogates_for_names, EDITS, "match x.idx --self"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_damaged_index_is_named(damage, settings, command, namecli, write):
    reference = reference_of(NAMES)
    build_index(reference, settings, jobs=1)
    content = container.loads(memoryview(stored("index", reference.content())), "x", "index")
    damage(content)
    write("x.idx", stored("index", content))
    write("names.txt", "\n".join(NAMES))
    assert "x.idx: the index is damaged" in namecli(*command.split(), code=1).err


@pytest.mark.parametrize(
    ("type", "key", "change", "scorer"),
    [
        ("scorer", "people", lambda net: net | {"caps": np.asarray(net["caps"]) * np.nan}, "name"),
        ("scorer", "usage", lambda t: t | {"levels": np.full_like(t["levels"], 255)}, "name"),
        ("format1", "traits", lambda traits: np.full(len(traits), np.nan, np.float32), "name"),
        ("format1", "commonness", lambda _: uint32s(), "name"),
        ("pronunciation", "phonemes", lambda all: Strings(f"{p} x" for p in all), "pronunciation"),
    ],
    ids=[
        "caps that are no numbers",
        "levels too high",
        "weights that are no numbers",
        "no known words",
        "phonemes with spaces",
    ],
)
def test_a_damaged_model_is_named(type, key, change, scorer, namecli, write):
    model = FORMAT1 if type == "format1" else shipped_model(type)
    changed = Model.of(model.type, {**model.data, key: change(model.data[key])})
    write("x.model", stored("model", changed.content()))
    arguments = "score", "--scorer", scorer, "--model", "x.model"
    result = namecli(*arguments, stdin="left,right\nJon,John\n", code=1)
    assert "x.model: the model is damaged" in result.err


def test_a_lexicon_entry_without_phonemes_is_damage(namecli, write):
    data = {"words": Strings(["jon", "john"]), "phonemes": Strings(["", "JH AA N"])}
    write("x.model", stored("model", Model.of("lexicon", data).content()))
    arguments = "score", "--scorer", "pronunciation", "--model", "x.model"
    result = namecli(*arguments, stdin="left,right\nJon,John\n", code=1)
    assert "x.model: the model is damaged" in result.err
