import random
import unicodedata

import pytest

from namecli._native.core import Strings
from namecli.text import LEVELS
from namecli.text.normalize import normalize, normalize_all


@pytest.mark.parametrize(
    ("level", "text", "expected"),
    [
        ("none", " Müller ", " Müller "),
        ("case", " MÜLLER-Straße ", " müller-strasse "),
        ("fold", "  Søren   Łukasz\tWeiß ", "soren lukasz weiss"),
        ("fold", "O’Brien, D'Arcy-Ann (Jr.)", "obrien darcy ann jr"),
        ("fold", "İSMAİL Işık Đặng Þór Æbbe", "ismail isik dang thor aebbe"),
        ("fold", "ＡＮＮ ﬁnn\u00a0Le\u00ade\u200d", "ann finn lee"),
        ("fold", "Пётр Андрей ΟΔΥΣΣΈΑΣ", "петр андрей οδυσσεασ"),
        ("fold", "مُحَمَّـد", "محمد"),
        ("fold", "김민준 张伟 がく प्रिया", "김민준 张伟 がく प्रिया"),
        ("fold", "---", ""),
        ("latin", "Иван Щербаков", "ivan shcherbakov"),
        ("latin", "张伟 Müller ☺", "zhang wei muller"),
        ("latin", "Игорь Məmmədov", "igor mammadov"),
    ],
)
def test_levels(level, text, expected):
    assert normalize(text, level) == expected
    assert normalize_all(Strings([text]), level).tolist() == [expected]


@pytest.mark.parametrize("level", LEVELS[1:])
def test_composed_and_decomposed_text_are_equal(level):
    text = "René Андрей 김민준 がく Đặng"
    assert normalize(unicodedata.normalize("NFD", text), level) == normalize(text, level)


@pytest.mark.parametrize("level", LEVELS)
def test_the_compiled_loop_equals_the_plain_one(level):
    rng = random.Random(1)
    points = [*range(0xD800), *range(0xF900, 0x11000), *range(0x1D400, 0x1FA00)]
    rng.shuffle(points)
    texts = [
        "".join(
            chr(point) + rng.choice(["", "", " ", "'", "A", "\u0301"])
            for point in points[i : i + 5]
        )
        for i in range(0, len(points), 5)
    ]
    normalized = normalize_all(Strings(texts), level).tolist()
    assert normalized == [normalize(text, level) for text in texts]
    assert level != "latin" or all(map(str.isascii, normalized))


@pytest.mark.parametrize("level", ["case", "fold"])
def test_every_letter_equals_its_capital(level):
    letters = [c for c in map(chr, range(0x20000)) if c.upper() != c and c != "ı"]  # I is i's
    letters.remove("\u0345")  # a mark by itself, whose capital is a letter
    assert "ΐ" in letters
    small, capital = (normalize_all(Strings(s), level) for s in (letters, map(str.upper, letters)))
    assert [c for c, a, b in zip(letters, small, capital, strict=True) if a != b] == []
