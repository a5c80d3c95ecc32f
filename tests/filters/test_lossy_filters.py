"""Keys, n-grams and unions propose exactly the names that share a feature."""

import pytest
from helpers import match, reference_of, through_index

from namecli._native.core import Strings
from namecli.keys import KEYS
from namecli.keys.encoder import Encoder
from namecli.settings import Settings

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


def codes(key):
    return lambda name: set(Encoder(key).encode(Strings([name]))[0].split())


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
