"""The Unicode Han Database, as Debian's unicode-data installs it."""

import bz2
from collections import defaultdict
from functools import cache
from pathlib import Path

FOLDER = Path("/usr/share/unicode")


def character(code: str) -> str:
    """The character of `U+5F35`, or of `U+5F35<kMatthews`, which names its source."""
    return chr(int(code.removeprefix("U+").partition("<")[0], 16))


@cache
def _fields(part: str) -> dict[str, dict[str, list[str]]]:
    path = FOLDER / f"Unihan_{part}.txt.bz2"
    if not path.exists():
        raise SystemExit(f"{path} is missing. Install it with: apt-get install unicode-data")
    fields: dict[str, dict[str, list[str]]] = defaultdict(dict)
    with bz2.open(path, "rt", encoding="utf-8") as file:
        for line in file:
            if line.startswith("U+"):
                code, name, values = line.split("\t")
                fields[name][character(code)] = values.split()
    return dict(fields)


def readings(field: str) -> dict[str, list[str]]:
    return _fields("Readings")[field]


def variants(field: str) -> dict[str, list[str]]:
    return {
        written: [character(code) for code in codes]
        for written, codes in _fields("Variants")[field].items()
    }


def listed(field: str) -> dict[str, list[str]]:
    """The characters of a national standard, with their places in it."""
    return _fields("OtherMappings")[field]
