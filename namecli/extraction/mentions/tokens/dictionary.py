"""What is known of the words of ordinary text: an English dictionary, and the lists in `lists/`."""

import bz2
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from namecli.name_model.parsing.lexicon import lines
from namecli.store.models import SHIPPED

ENGLISH = SHIPPED / "english.bz2"
_LISTS = Path(__file__).with_name("lists")
_STEP = re.compile("([0-9]+)([a-z]+)")


def unpacked(data: bytes) -> Iterator[str]:
    """Each word is the one before it, less so many letters and with some others."""
    word = ""
    for dropped, added in _STEP.findall(bz2.decompress(data).decode()):
        word = word[: len(word) - int(dropped)] + added
        yield word


@cache
def english() -> frozenset[str]:
    """The words that are written in lower case."""
    return frozenset(unpacked(ENGLISH.read_bytes()))


def entries() -> Iterator[tuple[str, str, list[str]]]:
    """The lists have the form of the reader's: see `namecli.name_model.parsing.lexicon`."""
    return lines(_LISTS)


@cache
def sections() -> dict[str, frozenset[str]]:
    found = defaultdict[str, set[str]](set)
    for heading, _, words in entries():
        found[heading].update(words)
    return {heading: frozenset(words) for heading, words in found.items()}
