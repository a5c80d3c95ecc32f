"""Files written in each format, which every later version must open whole.

Never rebuild or edit tests/format1 or tests/format2. A new format gets a folder of its own.
"""

from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "format1"
NAMES, QUERIES = FOLDER / "names.csv", FOLDER / "queries.csv"
FORMAT2 = FOLDER.with_name("format2")

# The options that each index was built with.
INDEXES = {
    "segments": ["-k", "2"],
    "name": [],
    "spelling-filters": [
        "-k",
        "1",
        "--filter",
        "partition",
        "--filter",
        "bktree",
        "--filter",
        "ngram",
    ],
    "keys": [
        "--scorer",
        "mra",
        "--filter",
        "soundex",
        "--filter",
        "etk",
        "--model",
        FOLDER / "etk.model",
    ],
    "fusion": ["--scorer", "fusion", "--min-score", "0.4"],
    "pronunciation": [
        *("--scorer", "pronunciation", "-k", "1", "--lexicon", FOLDER / "lexicon.txt"),
        *("--model", FOLDER / "pronunciation.model"),
    ],
}


@pytest.mark.parametrize("name", INDEXES)
def test_an_index_gives_the_results_of_its_list(name, namecli):
    kept = "--keep-reference", "zip"
    result = namecli("match", FOLDER / f"{name}.idx", QUERIES, *kept)
    assert result.out == namecli("match", NAMES, QUERIES, *INDEXES[name], *kept).out
    assert ("q1", "n1", "01427") in result.columns("query_id", "match_id", "zip")


def test_models_give_what_they_gave(namecli):
    models = [
        each for kind in ("etk", "pronunciation") for each in ("--model", FOLDER / f"{kind}.model")
    ]
    encoded = namecli("encode", "-a", "etk", "-a", "pronunciation", *models, stdin="Meier\nTanna\n")
    assert encoded.columns("etk", "pronunciation") == [
        ("MEIER", "m ai r"),
        ("TANNA TEA", "t a n a"),
    ]
    pairs = "left,right\nMeyer,Maier\nAnna B Meyer,Hanna Maier\nOtto,Meyer\n"
    scored = namecli("score", "--model", FOLDER / "scorer.model", stdin=pairs)
    assert scored.columns("score") == ["0.9151", "0.4876", "0.0044"]


def test_an_index_of_format_2_gives_the_results_of_its_list(namecli):
    """It holds its model, which is `tools.small_scorer`'s."""
    rest = FORMAT2 / "queries.csv", "--keep-reference", "zip", "--explain"
    result = namecli("match", FORMAT2 / "name.idx", *rest)
    listed = namecli("match", FORMAT2 / "names.csv", *rest, "--model", FORMAT2 / "scorer.model")
    assert result.out == listed.out
    assert {("q1", "n1", "01427"), ("q2", "n2", "91427"), ("q4", "n6", "60311")} <= set(
        result.columns("query_id", "match_id", "zip")
    )


def test_a_scorer_of_format_2_gives_what_it_gave(namecli):
    scores = {
        "Bill Smith,William Smith": "0.9731",
        "Anna B Meyer,Hanna Maier": "0.0015",
        "Ivan Petrov,Иван Петров": "0.0128",
        "Xiao-Long Li,Li Xiaolong": "0.9777",
        "Norvex Trading,Norvex Trading Ltd": "0.9966",
        "Norvex Trading Ltd,Norvex Shipping Ltd": "0.9377",
    }
    pairs = "\n".join(["left,right", *scores])
    scored = namecli("score", "--model", FORMAT2 / "scorer.model", stdin=pairs)
    assert scored.columns("score") == [*scores.values()]
