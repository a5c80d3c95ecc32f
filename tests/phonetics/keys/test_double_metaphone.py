"""Double Metaphone against the codes of the DoubleMetaphone package 1.2."""

import csv
from pathlib import Path

from namecli.phonetics.keys.double_metaphone import double_metaphone


def test_words_chosen_to_meet_the_rules():
    with Path(__file__).with_name("double_metaphone.csv").open(newline="") as file:
        expected = {row["word"]: row["codes"] for row in csv.DictReader(file)}
    assert {word: double_metaphone(word) for word in expected} == expected
