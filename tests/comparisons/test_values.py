"""How cells are read, and what two of them are found to be."""

import numpy as np
import pytest

from namecli._native.core import Strings
from namecli.comparisons.detection import kind_of
from namecli.comparisons.kinds.date_spellings import readings, without_unusual
from namecli.comparisons.values import LEVEL_NAMES, Level
from namecli.matching.evidence.column import EvidenceColumn
from namecli.matching.evidence.log_odds import LOWEST_CEILING
from namecli.matching.evidence.parsed_column import ParsedColumn
from namecli.runtime.errors import DataError


def weigh(listed, query, parties=None, preview=()):
    """The level and the weight of one cell against the first listed one."""
    parties = np.arange(len(listed)) if parties is None else np.array(parties)
    column = EvidenceColumn(ParsedColumn("c", Strings(listed), Strings(preview)), parties, False)
    first = np.zeros(1, np.int64)
    levels, weights = column.compare(column.parse(Strings([query])), first, first)
    return int(levels[0]), weights[0]


def spans(text):
    return {(each.first, each.last) for each in without_unusual(readings(text))}


@pytest.mark.parametrize(
    "text",
    [
        *("1962-11-23", "19621123", "23111962", "11231962", "1962/11/23", "1962.11.23"),
        *("23/11/1962", "11/23/1962", "23.11.1962", "23-11-62", "62-11-23", "23 Nov 1962"),
        *("23-NOV-62", "23NOV1962", "Nov 23, 1962", "November 23rd, 1962", "1962-Nov-23"),
        *("Friday, 23 November 1962", "the 23rd of November 1962", "23. November 1962"),
        *("23 de noviembre de 1962", "23 ноября 1962 г.", "1962年11月23日", "٢٣/١١/١٩٦٢"),
        *("1962-11-23T00:00:00Z", "1962-11-23 00:00:00.000+01:00", "11/23/1962 12:00:00 AM"),
        *("1962-11-23 00:00:00+00", "1962-11-23 00:00:00-08", "1962-11-23 00:00:00 +0530"),
        *("1962-11-23 00:00:00 UTC", "1962-11-23 00:00 EST", "1962-11-23+01:00", "1962-11-23Z"),
        *("1962-11-23-05:00", "1962-11-23T00:00+01:00[Europe/Paris]", "23NOV1962:00:00:00"),
        *("Fri Nov 23 00:00:00 CET 1962", "1962-11-23 00:00:00 America/New_York", "62-Nov-23"),
        *("Fri Nov 23 1962 00:00:00 GMT+0100 (Central European Standard Time)", "(1) 23/11/1962"),
        *("23-NOV-62 12.00.00.000000 AM", "1962-11-23-00.00.00.000000", "19621123000000"),
        *("196211230815", "19621123T081500Z", "19621123081500+0100", "23.XI.1962", "23 xi 62"),
        *("1962. XI. 23.", "23/11/2505", "2505-11-23", "23 Nov 2505 BE", "昭和37年11月23日"),
        *("S37.11.23", "民國51年11月23日"),
    ],
)
def test_spellings_of_one_day(text):
    assert spans(text) == {(19621123, 19621123)}


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["1962", "00/00/1962", "1962-00-00", "1962-XX-XX", "dd/mm/1962"], [(19620101, 19621231)]),
        (["Nov 1962", "1962-11", "11/1962", "00/11/1962"], [(19621101, 19621131)]),
        (["circa 1962", "c. 1962", "ca 1962", "~1962", "1962?"], [(19590101, 19651231)]),
        (
            ["1960-1962", "1960 – 62", "1960 to 1962", "between 1960 and 1962", "1960/1962"],
            [(19600101, 19621231)],
        ),
        (["01 Jan 1960 to 05 Feb 1962", "1960-01-01/1962-02-05"], [(19600101, 19620205)]),
        (["23.X.1962", "1962-X-23"], [(19621023, 19621023)]),
        (["1745-03-21", "21 March 1745", "17450321"], [(17450321, 17450321)]),
        (["(1) 1960 (2) 1962", "a) 1960 b) 1962"], [(19600101, 19601231), (19620101, 19621231)]),
        (["1960s"], [(19600101, 19691231)]),
        (["1960 or 1962", "1960, 1962"], [(19600101, 19601231), (19620101, 19621231)]),
        (["03/04/1970"], [(19700304, 19700304), (19700403, 19700403)]),
        (["5 May 05"], [(19050505, 19050505), (20050505, 20050505)]),
        (["soon", "4223", "02134", "31/31/1970", "1962 to 1960", "May"], []),
    ],
)
def test_partial_and_ambiguous_dates(texts, expected):
    assert [spans(text) for text in texts] == [set(expected)] * len(texts)


@pytest.mark.parametrize(
    ("texts", "noun"),
    [
        (["1962", "23 Nov 1962", "see file"], "date"),
        (["4223", "2010", "3355"], "text"),
        (["US", "Russian Federation", "DEU"], "country"),
        (["CA", "TX", "NY", "GA", "FL"], "place"),
        (["840", "276"], "text"),
        (["ann@example.org"], "e-mail address"),
        (["+44 20 7946 0958", "(212) 555-0100"], "phone number"),
        (["02134-1234", "60614-0001"], "postcode"),
        ([], "text"),
    ],
)
def test_the_cells_tell_the_kind(texts, noun):
    assert kind_of(texts).noun == noun


@pytest.mark.parametrize(
    ("listed", "query", "level"),
    [
        ("1962-11-23", "23 Nov 1962", "AGREES"),
        ("1962", "23 Nov 1962", "AGREES"),
        ("circa 1960", "1962-11-23", "AGREES"),
        ("1950; 1962-11-23", "1971; 19621123", "AGREES"),
        ("1970-03-04", "1970-04-03", "SWAPPED"),
        ("1962-11-23", "1962-11-28", "TYPO"),
        ("1962-11-23", "1926-11-23", "TYPO"),
        ("1962-11-23", "19621193", "TYPO"),
        ("1962-01-01", "1962-11-23", "CLOSE"),
        ("1961", "1962-11-23", "CLOSE"),
        ("1960", "1962-11-23", "CONFLICT"),
        ("1962-11-23", "1971-05-02", "CONFLICT"),
        ("1962-11-23", "1341-09-02", "UNREADABLE"),
        ("1962-11-23", "1971; see file", "UNREADABLE"),
        ("1962-11-23", "1900-01-01", "BLANK"),
        ("1962-11-23", " ; unknown", "BLANK"),
        ("Korea, North", "KP", "AGREES"),
        ("Iran (Islamic Republic of)", "irn", "AGREES"),
        ("Côte d'Ivoire", "Ivory Coast", "AGREES"),
        ("U.K.", "Deutschland / British", "AGREES"),
        ("Namibia", "NA", "AGREES"),
        ("Namibia", "n/a", "BLANK"),
        ("Niger", "Nigeria", "CONFLICT"),
        ("Congo, Democratic Republic of the", "Republic of the Congo", "CONFLICT"),
        ("RU", "USSR", "UNREADABLE"),
        ("Ann.Lee@gmail.com", "Ann Lee <annlee+shop@GMAIL.com>", "AGREES"),
        ("ann.lee@example.org", "ann.lee@exmaple.org", "TYPO"),
        ("ann.lee@example.org", "bob@example.org", "CONFLICT"),
        ("+44 (0)20 7946 0958", "020 7946 0958 ext. 12", "AGREES"),
        ("+1 212 555 0100", "2125550100.0", "AGREES"),
        ("+1 212 555 0100", "212-555-0101", "TYPO"),
        ("+1 212 555 0100", "646-555-0100", "CONFLICT"),
        ("SW1A 1AA", "sw1a1aa", "AGREES"),
        ("01427", "1427", "AGREES"),
        ("Zürich", "ZURICH", "AGREES"),
        ("60614", "60641", "TYPO"),
        ("60614", "60614-0001", "PART"),
        ("Female", "F", "AGREES"),
        ("21", "2", "CONFLICT"),
        ("M", "F", "CONFLICT"),
    ],
)
def test_levels_and_weights(listed, query, level):
    found, weight = weigh([listed], query)
    sign = {"CONFLICT": -1, "BLANK": 0, "UNREADABLE": 0}.get(level, 1)
    assert (LEVEL_NAMES[found].upper(), np.sign(weight)) == (level, sign)
    assert weight > -LOWEST_CEILING


def test_a_column_settles_the_order_of_day_and_month():
    assert weigh(["03/04/1970"], "1970-03-04")[0] == Level.AGREES
    assert weigh(["03/04/1970"], "1970-04-03")[0] == Level.AGREES
    assert weigh(["03/04/1970", "23/11/1962"], "1970-03-04")[0] == Level.SWAPPED
    assert weigh(["03/04/1970", "23/11/1962", "11/23/1962"], "1970-03-04")[0] == Level.AGREES
    assert weigh(["1970-04-03"], "03/04/1970", preview=["11/23/1962"])[0] == Level.SWAPPED
    assert weigh(["1962-11-23"], "23/11/1962", preview=["11/23/1962"])[0] == Level.AGREES


def test_rare_values_weigh_more():
    towns = ["Oban"] + ["Leeds"] * 30 + ["London"] * 300
    rare, usual, common = (weigh([town, *towns], town)[1] for town in ("Wick", "Leeds", "London"))
    assert rare > usual + 2 > common + 4 > 4
    cells = "1962-11-23", "1962-11-23; 1950-01-02", "Nov 1962", "1962", "circa 1962"
    weights = [weigh([cell], "1962-11-23")[1] for cell in cells]
    assert weights == sorted(set(weights), reverse=True)
    assert weights[0] > weigh(["1962-11-28"], "1962-11-23")[1] > weigh(["1961"], "1962-11-23")[1]


def test_a_placeholder_is_common_and_spoils_no_other_value():
    cells = ["none@example.org"] * 200 + [f"user{i}@example.org" for i in range(800)]
    assert weigh(cells, cells[0])[1] < 2
    assert weigh(cells[::-1], cells[-1])[1] > 15


def test_the_aliases_of_one_party_do_not_make_its_value_common():
    cells = ["Wick"] * 20 + ["Oban", "Leeds"]
    assert weigh(cells, "Wick", [0] * 20 + [1, 2]) == weigh(cells[19:], "Wick")


def test_a_cell_of_too_many_values_is_refused():
    with pytest.raises(DataError, match="over 1,000 values"):
        weigh([";".join(map(str, range(10_000, 11_001))), "1", "2", "3"], "1")
