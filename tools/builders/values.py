"""The tables by which `--evidence` reads countries and months: CLDR's names, and ISO 3166's."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import pycountry
from anyascii import anyascii
from babel import Locale

from namecli.comparisons.kinds.countries import name_key
from namecli.text.normalize import normalize
from tools.builders import lines_of

SHIPPED = Path(__file__).parents[2] / "namecli" / "data"
LANGUAGES = ["en", "fr", "de", "es", "it", "pt", "nl", "pl", "sv", "tr", "ru"]
"""Countries are also read in the other two languages of the UN."""


def _write(filename: str, names: dict[str, Iterable[str]]) -> None:
    lines = ("\t".join([code, *sorted(set(each) - {code})]) for code, each in sorted(names.items()))
    (SHIPPED / filename).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def countries() -> dict[str, Iterable[str]]:
    """A name that two countries share goes to the one for which it comes first."""
    offered: list[tuple[str, str]] = []
    for line in lines_of(Path(__file__).with_name("country_names.txt")):
        code, others = line.split(" ", 1)
        offered += [(code, name) for name in [code, *others.split("; ")]]
    for country in pycountry.countries:
        fields = ("alpha_2", "alpha_3", "numeric", "name", "official_name", "common_name")
        offered += [(country.alpha_2, getattr(country, f)) for f in fields if hasattr(country, f)]
    codes = sorted({code for code, _ in offered})
    for language in [*LANGUAGES, "ar", "zh"]:
        known = Locale(language).territories
        offered += [(code, known[code]) for code in codes if code in known]

    first: dict[str, tuple[str, str]] = {}
    for code, name in offered:
        first.setdefault(name_key(normalize(name, "latin")), (code, name))
    names = defaultdict(list)
    for code, name in first.values():
        names[code].append(name)
    return dict(names)


def months() -> dict[str, Iterable[str]]:
    """In small Latin letters. A name that two months share is left out."""
    meanings = defaultdict(set, sept={9})
    for language in LANGUAGES:
        for widths in Locale(language).months.values():
            for number, name in (*widths["wide"].items(), *widths["abbreviated"].items()):
                if re.fullmatch("[a-z]{3,}", word := anyascii(name).lower().rstrip(".")):
                    meanings[word].add(number)
    return {f"{n:02}": [word for word in meanings if meanings[word] == {n}] for n in range(1, 13)}


def build(_data: Path | None) -> None:
    _write("countries.tsv", countries())
    _write("months.tsv", months())
