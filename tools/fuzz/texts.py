"""Malformed tables and documents, and names that are valid but unusual."""

import bz2
import gzip
import json
import lzma
from random import Random

from tools.fuzz.corpus import NAMES, TABLE

_SPLINTERS = [
    *(text.encode() for text in ['"', '""', ",", ";", "\t", "|", "\n", "\r", "\r\n", " ", "\0"]),
    *(text.encode() for text in ["\ufeff", "sep=;\n", "'=", "\u0301", "\u2028", "ﷺ", "name"]),
    *(b"\xff\xfe", b"\xfe\xff", b"\x80", b"\xc3", b"\xed\xa0\x80", b"\xf4\x90\x80\x80", b"\x81"),
    *(b"{", b"}", b"[", b":", b"\\", b"\\ud800", b"null", b"1e999", b"\x1f\x8b", b"PK\3\4"),
]
_ALPHABETS = [
    *("ab", "aeiou", "bcdfghw", "abcdefghijklmnopqrstuvwxyz", "0123456789", "a1-.'’,^$", "\t\x7f"),
    *(
        "ßİıǅﬃŉ",
        "e\u0301\u0308\u200d",
        "жщъё",
        "عبدﷺ",
        "李龙",
        "\u1100\u1161\u11a8",
        "कि्",
        "😀𝔄\U0010ffff",
    ),
]
_WORDS = ["de", "al", "van", "Jr", "III", "Dr", "J", "JR", "Ivanovich", "Bill", "William", "-"]
_LONGEST_NAME = 1000


def _table(rng: Random) -> str:
    rows = [json.dumps({"id": i, "name": name, "zip": None}) for i, name in enumerate(NAMES)]
    delimited = TABLE.replace(",", rng.choice([";", "\t", "|", ", "]))
    return rng.choice([TABLE, TABLE, delimited, "\n".join(NAMES), "\n".join(rows)])


def _splintered(data: bytes, rng: Random) -> bytes:
    for _ in range(rng.choice([1, 1, 1, 1, 2, 2, 4, 12])):
        at = rng.choice([0, len(data), *rng.choices(range(len(data) + 1), k=6)])
        splinter = rng.choice([*_SPLINTERS, b"", rng.randbytes(3), data[at : at + 20]])
        times = rng.choice([1] * 12 + [2, 70, 1100, 20_000])
        removed = rng.choice([0, 0, 0, 0, 1, 1, 10, len(data)])
        data = data[:at] + splinter * times + data[at + removed :]
    return data


def damaged(text: str, rng: Random) -> bytes:
    """In some encoding and line ending, perhaps compressed, and damaged before or after that."""
    text = text.replace("\n", rng.choice(["\n", "\n", "\r\n", "\r"]))
    encoding = rng.choice(["utf-8"] * 14 + ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
    data = text.encode(encoding, "replace")
    if rng.random() < 0.85:
        return _splintered(data, rng)
    compress = rng.choice([lambda plain: gzip.compress(plain, mtime=0), bz2.compress, _xz])
    return (
        compress(_splintered(data, rng)) if rng.random() < 0.3 else _splintered(compress(data), rng)
    )


def _xz(data: bytes) -> bytes:
    return lzma.compress(data, preset=0)


def damaged_table(rng: Random) -> bytes:
    return damaged(_table(rng), rng)


def odd_frequencies(rng: Random) -> bytes:
    numbers = ["", "0", "-1", "0,5", "1e308", "5e-324", "nan", "inf", "²", "9" * 400]
    cells = ["1", "20", *rng.sample(numbers, rng.choice([1, 2]))]
    rows = (f'"{name}","{rng.choice(cells)}"\n' for name in NAMES)
    return "".join(["name,frequency\n", *rows]).encode()


def _odd_name(rng: Random) -> str:
    """A name whose lengths are near the limits of the compiled code's arrays and machine words."""
    alphabet = rng.choice(_ALPHABETS) + rng.choice(["", "", *_ALPHABETS])
    sizes = rng.choice([[1, 2], [3, 5, 8], [13, 14, 15, 16, 17], [26, 27, 28, 32, 33, 64, 65, 300]])
    words = [
        rng.choice(_WORDS) if rng.random() < 0.2 else "".join(rng.choices(alphabet, k=size))
        for size in rng.choices(sizes, k=rng.choice([0, 1, 1, 1, 2, 2, 3, 5, 16, 17, 40]))
    ]
    return " ".join(words)[:_LONGEST_NAME]


def odd_names(rng: Random) -> bytes:
    """A table of a few names, and of near copies that get them past the filters."""
    names = []
    for name in [_odd_name(rng) for _ in range(3)]:
        at = rng.randint(0, len(name))
        names += [name, name[:at] + name[at + 1 :], name.replace(" ", "", 1)]
        names.append(" ".join(reversed(name.split(" "))))
    return "".join(f'{i},"{name}"\n' for i, name in [("id", "name"), *enumerate(names)]).encode()
