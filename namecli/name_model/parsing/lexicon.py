"""Loads the word lists in `lists/`: titles, particles, legal forms and so on.

A list is made of sections. A heading in upper case, such as `[TITLE]`, names the token flags that
the entries below it get. A heading in lower case names a plain set of words. A line that starts
with `code: ` gives its entries that code as their text in a parse, so that `limited` and `ltd`
compare as equal. A line that starts with `#` is a comment.

Entries are separated by a comma and a space. They must be written in normalised form, as
`tokenizer.characters.fold` gives each word, because loading does not normalise them. A word of a
phrase may have alternatives: `anonim sirketi|sirket` is two entries.
"""

import zlib
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from namecli.name_model.parsing.token_flags import Is

VERSION = 5
"""Raise this with any change to the code that alters a cell's canonical text or its parses."""

LISTS = Path(__file__).with_name("lists")


class Lexicon(NamedTuple):
    flags: dict[str, int]
    """The token flags of each listed word and phrase."""
    legal_codes: dict[str, str]
    """The code of each legal form, by its spelling without spaces. The next two work alike."""
    suffixes: dict[str, str]
    numerals: dict[str, str]
    sets: dict[str, frozenset[str]]
    """The entries under each lower-case heading."""
    phrase_starts: dict[tuple[str, str], int]
    """Maps the first two words of a phrase to the length of the longest phrase that starts so."""
    phrase_words: frozenset[str]
    """Every word that is part of a listed phrase."""


def lines(folder: Path | None = None) -> Iterator[tuple[str, str, list[str]]]:
    """The heading, the code and the entries of each line of the lists in a folder, or `LISTS`."""
    for path in sorted((folder or LISTS).glob("*.txt")):
        heading = ""
        for line in path.read_text(encoding="utf-8").splitlines():
            if line.startswith("["):
                heading = line.strip("[]")
            elif line and not line.startswith("#"):
                code, _, entries = line.rpartition(": ")
                found = entries.split(", ")
                yield heading, code, _spelled_out(found) if "|" in entries else found


def _spelled_out(entries: list[str]) -> list[str]:
    choices = ([word.split("|") for word in entry.split()] for entry in entries)
    return [" ".join(words) for each in choices for words in product(*each)]


@cache
def _flags_named(heading: str) -> int:
    return sum(getattr(Is, name) for name in heading.split())


@cache
def lexicon() -> Lexicon:
    flags: dict[str, int] = {}
    legal_codes: dict[str, str] = {}
    suffixes: dict[str, str] = {}
    numerals: dict[str, str] = {}
    sets: dict[str, frozenset[str]] = defaultdict(frozenset)
    for heading, code, entries in lines():
        if heading.islower():
            sets[heading] |= frozenset(entries)
            continue
        named = _flags_named(heading)
        for entry in entries:
            flags[entry] = flags.get(entry, 0) | named
        if code:
            codes = legal_codes if named & Is.LEGAL else numerals if code.isdigit() else suffixes
            codes.update((entry.replace(" ", "").replace("/", ""), code) for entry in entries)

    phrases = sorted((entry.split() for entry in flags if " " in entry), key=len)
    phrase_starts = {(words[0], words[1]): len(words) for words in phrases}
    phrase_words = frozenset(word for words in phrases for word in words)
    return Lexicon(flags, legal_codes, suffixes, numerals, dict(sets), phrase_starts, phrase_words)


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
    return f"{VERSION}-{zlib.crc32(text.encode()):08x}"
