"""An index notices a library that behaves otherwise than it did, whatever its version."""

from string import ascii_uppercase

import pytest
from helpers import match, reference_of, through_index

from namecli.runtime.fingerprints import fingerprint_words
from namecli.runtime.settings import Settings

# As jellyfish 1.1.0 differs from later versions: in one run of letters, which no short word holds.
OTHER_KEY = """
import {module} as library
library.{function} = lambda word, old=library.{function}: old(word.replace("AJS", "L"))
"""
OTHER_LETTER = """
import anyascii
anyascii.anyascii = lambda text, old=anyascii.anyascii: old(text.replace("щ", "x"))
"""
NO_REPAIR = "import ftfy; ftfy.fix_encoding = str"


@pytest.mark.parametrize(
    ("library", "options"),
    [
        *(
            (OTHER_KEY.format(module="jellyfish", function=key), f"--scorer none --filter {key}")
            for key in ("metaphone", "soundex", "nysiis")
        ),
        (OTHER_KEY.format(module="cologne_phonetics", function="encode"), "-k0 --filter cologne"),
        (OTHER_KEY.format(module="jellyfish", function="soundex"), "--scorer fusion --min-score 1"),
        (OTHER_LETTER, "-k0 --filter soundex"),
        (OTHER_LETTER, "--scorer mra --normalize fold --min-score 1"),
        (OTHER_LETTER, "--scorer pronunciation --normalize fold -k0"),
        (OTHER_LETTER, "-k0 --normalize latin"),
        (NO_REPAIR, "--min-score 0.9"),
    ],
)
def test_an_index_gives_the_results_of_its_list(library, options, namecli, write, tmp_path):
    write("list", "Raj Singh\nЩукин\nJÃ¼rgen MÃ¼ller\n")
    (tmp_path / "other").mkdir()
    write("other/sitecustomize.py", library)
    other = {"PYTHONPATH": str(tmp_path / "other")}
    namecli("index", "list", *options.split(), "-o", "old.idx", env=other)
    expected = namecli("match", "list", "list", *options.split())
    assert {("1", "1"), ("2", "2"), ("3", "3")} <= {*expected.columns("query_id", "match_id")}

    result = namecli("match", "old.idx", "list")
    assert (result.out, "libraries that gave other results" in result.err) == (expected.out, True)
    namecli("index", "old.idx", "-o", "new.idx")
    assert namecli("match", "new.idx", "list") == expected


@pytest.mark.parametrize("is_sound", [True, False])
def test_an_index_without_a_fingerprint_is_checked_in_full(is_sound, notices, monkeypatch):
    settings = Settings(scorer="none", filters=("metaphone",))
    with monkeypatch.context() as patch:
        if not is_sound:
            patch.setattr("namecli.phonetics.keys.metaphone.metaphone", str.lower)
        index = through_index(reference_of(["Raj Singh"]), settings)
    del index.content()["levels"]["latin"]["structures"]["key metaphone"]["behaviour"]
    assert [found[:2] for found in match(index, ["Raj Singh"], settings)] == [(0, 0)]
    assert len(notices) == (not is_sound)


def test_the_fingerprint_words_hold_every_run_of_three_letters():
    runs = {word[i : i + 3] for word in fingerprint_words() for i in range(len(word) - 2)}
    assert len(runs) == len(ascii_uppercase) ** 3
