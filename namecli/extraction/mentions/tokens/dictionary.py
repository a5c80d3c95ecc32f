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
    """Decodes a front-coded word list.

    Each entry is the number of letters to drop from the end of the previous word, and then the
    letters to append.
    """
    word = ""
    for dropped, added in _STEP.findall(bz2.decompress(data).decode()):
        word = word[: len(word) - int(dropped)] + added
        yield word


@cache
def english() -> frozenset[str]:
    """The English words that are written in lower case, so no proper nouns."""
    return frozenset(unpacked(ENGLISH.read_bytes()))


def entries() -> Iterator[tuple[str, str, list[str]]]:
    """The lines of `lists/`, which have the format of `namecli.name_model.parsing.lexicon`."""
    return lines(_LISTS)


@cache
def sections() -> dict[str, frozenset[str]]:
    """The words under each heading of the lists."""
    found = defaultdict[str, set[str]](set)
    for heading, _, words in entries():
        found[heading].update(words)
    return {heading: frozenset(words) for heading, words in found.items()}
