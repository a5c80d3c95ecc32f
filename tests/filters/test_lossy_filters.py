"""Keys, n-grams and unions propose exactly the names that share a feature."""

import pytest
from helpers import match, reference_of, through_index

from namecli.phonetics.keys import KEYS
from namecli.runtime.settings import Settings

NAMES = ["Schmidt", "Smith", "Smyth", "Kristen", "Christen", "Meyer", "Maier", "Li", "42", "Smith"]
QUERIES = ["smithe", "Cristin", "Mayer", "Li", "42", "Zzyzx"]
PLAIN_KEYS = [name for name in KEYS.names if not isinstance(KEYS[name], type)]


def sharing(features):
    return {
        (query, row)
        for query, text in enumerate(QUERIES)
        for row, name in enumerate(NAMES)
        if features(text) & features(name)
    }


# The names that share a code, by the published rules. They come from no code of namecli's.
SMITHS, CHRISTENS, MEYERS = (
    "Schmidt Smith Smyth smithe",
    "Kristen Christen Cristin",
    "Meyer Maier Mayer",
)
ALIKE = {
    "soundex": [SMITHS, "Christen Cristin", MEYERS],
    "celko": ["Schmidt Smith smithe", "Christen Cristin", "Meyer Mayer"],
    "mra": ["Smith smithe", "Meyer Mayer"],
    "phonex": ["Smith Smyth smithe", CHRISTENS, MEYERS],
    "nysiis": ["Smith smithe", CHRISTENS, "Meyer Mayer"],
    "metaphone": ["Smith Smyth smithe", "Kristen Cristin", "Meyer Mayer"],  # CH is X
    **{
        key: [SMITHS, CHRISTENS, MEYERS]
        for key in [
            "fuzzy-soundex",
            "fusion",
            "phonix",
            "cologne",
            "daitch-mokotoff",
            "double-metaphone",
        ]
    },
}


def codes(key):
    """Li has a code to itself, and 42 has none."""
    return lambda name: {group for group in [*ALIKE[key], "Li"] if name in group.split()}


def grams(size):
    return lambda name: {f" {name.lower()} "[i : i + size] for i in range(len(name) + 3 - size)}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        *(({"filters": (key,)}, sharing(codes(key))) for key in PLAIN_KEYS),
        ({"filters": ("ngram",)}, sharing(grams(4))),
        ({"filters": ("ngram",), "ngram_size": 2}, sharing(grams(2))),
        ({"filters": ("ngram", "soundex")}, sharing(grams(4)) | sharing(codes("soundex"))),
    ],
)
def test_candidates(options, expected, notices):
    settings = Settings(scorer="none", **options)
    for reference in (NAMES, through_index(reference_of(NAMES), settings)):
        assert [found[:2] for found in match(reference, QUERIES, settings)] == sorted(expected)
    assert expected
    assert not notices
