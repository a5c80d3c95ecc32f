"""The keys beside jellyfish's and abydos's on census surnames: see docs/reference/phonetics.md."""

import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import jellyfish
from abydos import phonetic

from namecli._native.core import Strings
from namecli.phonetics.keys.encoder import Encoder
from tools.data import surnames
from tools.printing import heading, row

_DAITCH_MOKOTOFF, _DOUBLE_METAPHONE = phonetic.DaitchMokotoff(), phonetic.DoubleMetaphone()

PEERS: dict[tuple[str, str], Callable[[str], str]] = {
    ("soundex", "jellyfish"): jellyfish.soundex,
    ("mra", "jellyfish"): jellyfish.match_rating_codex,
    ("nysiis", "jellyfish"): jellyfish.nysiis,
    ("metaphone", "jellyfish"): jellyfish.metaphone,
    ("soundex", "abydos"): phonetic.Soundex().encode,
    ("fuzzy-soundex", "abydos"): phonetic.FuzzySoundex().encode,
    ("mra", "abydos"): phonetic.MRA().encode,
    ("phonex", "abydos"): phonetic.Phonex().encode,
    ("phonix", "abydos"): phonetic.Phonix().encode,
    ("cologne", "abydos"): phonetic.Koelner().encode,
    ("daitch-mokotoff", "abydos"): lambda word: " ".join(_DAITCH_MOKOTOFF.encode(word)),
    ("nysiis", "abydos"): phonetic.NYSIIS(max_length=-1).encode,
    ("metaphone", "abydos"): phonetic.Metaphone().encode,
    ("double-metaphone", "abydos"): lambda word: " ".join(_DOUBLE_METAPHONE.encode(word)),
}

# The spellings on which the libraries disagree. A name is counted under the first that it holds.
SPELLINGS = {
    "fuzzy-soundex": {"H, W or Y": "[HWY]"},
    "mra": {"equal consonants around a vowel": r"([^AEIOU])[AEIOU]+\1"},
    "phonix": {"initial CZY": "^CZY"},
    "daitch-mokotoff": {
        "J after a vowel or H": "[AEIOUYH]J",
        "a two-digit sound": "X|KS|CHS|CK|R[SZ]|MN|NM|[SZ](C?H|Z)?[DT]",
    },
    "nysiis": {"vowel and W": "[AEIOU]W", "SCH": "SCH", "other H": "H", "EV": "EV"},
    "metaphone": {
        "GH": "GH",
        "SCH": "SCH",
        "CC": "CC",
        "other CH": "CH",
        "TH": "TH",
        "GN": "GN",
        "GG": "GG",
    },
}


def _spelling(key: str, word: str) -> str:
    patterns = SPELLINGS.get(key, {})
    return next((name for name, pattern in patterns.items() if re.search(pattern, word)), "other")


def run(data: Path | None) -> None:
    """The surnames come from the package `names`, so `data` is not read."""
    words = [name.upper() for name in surnames()]
    title = f"Keys on {len(words):,} census surnames"
    heading(title, "Key", "Peer", "Differ", "Spelling", "Example: namecli, peer")
    for (key, library), peer in PEERS.items():
        counts: Counter[str] = Counter()
        examples: dict[str, str] = {}
        for word, ours in zip(words, Encoder(key).encode(Strings(words)), strict=True):
            theirs = sorted(set(peer(word).split()))
            if sorted(ours.split()) != theirs:
                spelling = _spelling(key, word)
                counts[spelling] += 1
                examples.setdefault(spelling, f"{word.title()}: {ours}, {' '.join(theirs)}")
        for spelling, count in counts.most_common() or [("", 0)]:
            row(key, library, f"{count:,}", spelling, examples.get(spelling, ""))
