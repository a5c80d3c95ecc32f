"""The meaning of `--column-kind` and `--must-agree`."""

import numpy as np
import pytest

from namecli.comparisons.options import parse_column_kinds, rules_out
from namecli.comparisons.values import LEVEL_NAMES
from namecli.runtime.errors import OptionError


def test_column_kinds():
    assert parse_column_kinds(["born = Date", "a=b=text"]) == {"born": "date", "a=b": "text"}
    assert parse_column_kinds({"born": "date"}) == parse_column_kinds("born=date")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (["born"], "takes COLUMN=KIND"),
        (["born="], "takes COLUMN=KIND"),
        (["date=born"], "no kind is called 'born': try given, middle"),
        (["born=date", "born=text"], "two kinds: date and text"),
    ],
)
def test_bad_column_kinds(values, message):
    with pytest.raises(OptionError, match=message):
        parse_column_kinds(values)


def test_only_a_known_difference_rules_a_pair_out():
    levels = np.arange(len(LEVEL_NAMES), dtype=np.uint8)
    allowed = {LEVEL_NAMES[level] for level in levels[~rules_out(levels)]}
    assert allowed == {"agrees", "part", "blank", "unreadable"}
