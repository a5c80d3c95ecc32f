"""The word lists in `lists/`.

A list is made of sections. A heading in upper case, such as `[TITLE]`, names the traits that the
entries below it have; one in lower case names a plain set. Entries are separated by commas, and are
written as the lexer would give them, so that loading need not normalise them. A line that starts
with `code:` gives its entries that code as their text.
"""

import zlib
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from namecli.name_model.parsing.token_flags import Is

VERSION = 2
"""Raise it with any change to the code that alters a canonical text or its readings."""

LISTS = Path(__file__).with_name("lists")

_RELEASED_CHECKSUMS = {"f2c4fdb1": "fd861804"}
"""An earlier release took its checksum over the raw text of the lists, comments included. This maps
the checksum of that release's entries to the one that its indexes hold, so that they stay valid."""


class Lexicon(NamedTuple):
    traits: dict[str, int]
    """Of each listed word and phrase."""
    legal_codes: dict[str, str]
    suffixes: dict[str, str]
    numerals: dict[str, str]
    sets: dict[str, frozenset[str]]
    openings: dict[tuple[str, str], int]
    """For the first two words of a phrase, the most words that such a phrase has."""
    phrase_words: frozenset[str]


def lines(folder: Path | None = None) -> Iterator[tuple[str, str, list[str]]]:
    """The heading, the code and the entries of each line of the lists in a folder, or `LISTS`."""
    for path in sorted((folder or LISTS).glob("*.txt")):
        heading = ""
        for line in path.read_text(encoding="utf-8").splitlines():
            if line.startswith("["):
                heading = line.strip("[]")
            elif line and not line.startswith("#"):
                code, _, entries = line.rpartition(": ")
                yield heading, code, entries.split(", ")


@cache
def _traits_named(heading: str) -> int:
    return sum(getattr(Is, name) for name in heading.split())


@cache
def lexicon() -> Lexicon:
    traits: dict[str, int] = {}
    legal_codes: dict[str, str] = {}
    suffixes: dict[str, str] = {}
    numerals: dict[str, str] = {}
    sets: dict[str, frozenset[str]] = defaultdict(frozenset)
    for heading, code, entries in lines():
        if heading.islower():
            sets[heading] |= frozenset(entries)
            continue
        named = _traits_named(heading)
        for entry in entries:
            traits[entry] = traits.get(entry, 0) | named
        if code:
            codes = legal_codes if named & Is.LEGAL else numerals if code.isdigit() else suffixes
            codes.update((entry.replace(" ", "").replace("/", ""), code) for entry in entries)

    phrases = sorted((entry.split() for entry in traits if " " in entry), key=len)
    openings = {(words[0], words[1]): len(words) for words in phrases}
    phrase_words = frozenset(word for words in phrases for word in words)
    return Lexicon(traits, legal_codes, suffixes, numerals, dict(sets), openings, phrase_words)


@cache
def identity() -> str:
    """The version of the parser and its lists. An index stores its parsed names under this string.

    If an index holds another identity, its names are parsed again in memory, with a notice. Only
    the entries count, each with its heading and code. Comments, order and line breaks do not.
    """
    sections = defaultdict[str, set[str]](set)
    for heading, code, entries in lines():
        sections[f"[{heading}] {code}"].update(entries)
    text = "\n".join(f"{key}: {', '.join(sorted(sections[key]))}" for key in sorted(sections))
    checksum = f"{zlib.crc32(text.encode()):08x}"
    return f"{VERSION}-{_RELEASED_CHECKSUMS.get(checksum, checksum)}"
