"""The English dictionary by which `extract --scorer name` tells ordinary words from names.

It is SCOWL's small size, from Debian's `scowl`.
"""

import bz2
import re
import sys
from collections.abc import Iterable
from pathlib import Path

from rapidfuzz.distance import Prefix

from namecli.extraction.mentions.tokens import dictionary

SCOWL = Path("/usr/share/dict/scowl")
_SPELLINGS = ("english", "american", "british")
_SIZES = (10, 20, 35)


def packed(words: Iterable[str]) -> bytes:
    """As `dictionary.unpacked` reads them."""
    steps, last = [], ""
    for word in sorted(words):
        shared = Prefix.similarity(last, word)
        steps.append(f"{len(last) - shared}{word[shared:]}")
        last = word
    return bz2.compress("".join(steps).encode())


def build(_data: Path | None) -> None:
    if not SCOWL.is_dir():
        sys.exit(f"words: {SCOWL} is missing; install Debian's scowl")
    lists = (SCOWL / f"{spelling}-words.{size}" for spelling in _SPELLINGS for size in _SIZES)
    words = {word for path in lists for word in path.read_text("latin-1").split()}
    dictionary.ENGLISH.write_bytes(
        packed(word for word in words if re.fullmatch("[a-z]{2,}", word))
    )
