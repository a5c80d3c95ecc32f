"""Fingerprints of libraries: digests of their output on fixed inputs.

They show whether an index or a Dask worker used a library that gives different results. A version
number would not: most releases change no result, and a patched build keeps its number.
"""

from collections.abc import Callable, Iterable
from functools import cache
from importlib import import_module
from itertools import product
from string import ascii_uppercase

import xxhash

_WORD_LENGTH, _STRIDE = 12, 10
_DAMAGED = [
    "Müller",
    "José Núñez",
    "Łukasz Żółć",
    "Иван Щукин",
    "O’Neil",
    "Nguyễn",
    "李小龙",
    "à É",
]
_CODE_PAGES = ["latin-1", "cp1250", "cp1251", "cp1252", "cp437", "mac-roman"]


@cache
def fingerprint_words() -> list[str]:
    """The fixed inputs: each letter, each pair, and longer words that cover every trigram.

    Stored fingerprints depend on these words, so changing them makes every index look outdated.
    """
    # Lyndon words in order, end to end, are a de Bruijn sequence.
    runs = sorted([*ascii_uppercase, *map("".join, product(ascii_uppercase, repeat=3))])
    lyndon = (run for run in runs if all(run < run[i:] + run[:i] for i in range(1, len(run))))
    sequence = "".join(lyndon) + "AA"
    longer = (sequence[i : i + _WORD_LENGTH] for i in range(0, len(sequence), _STRIDE))
    return [*ascii_uppercase, *map("".join, product(ascii_uppercase, repeat=2)), *longer]


def digest(outputs: Iterable[object]) -> str:
    return xxhash.xxh3_64_hexdigest("\n".join(map(str, outputs)).encode(errors="replace"))


def _outputs(module: str, functions: str, *arguments: Iterable[object]) -> list[object]:
    library = import_module(module)
    return [a for name in functions.split() for a in map(getattr(library, name), *arguments)]


def _characters() -> list[str]:
    return [chr(point) for point in range(0x20000) if not 0xD800 <= point < 0xE000]


def _distances() -> list[object]:
    words = fingerprint_words()
    others = [word[1:2] + word[:1] + word[3:] for word in words]
    return [
        answer
        for metric in ("Levenshtein", "OSA", "DamerauLevenshtein", "JaroWinkler")
        for answer in _outputs(f"rapidfuzz.distance.{metric}", "similarity", words, others)
    ]


def _repairs() -> list[object]:
    texts = [name.encode().decode(page, "replace") for name in _DAMAGED for page in _CODE_PAGES]
    return _outputs("ftfy", "fix_encoding", [*_DAMAGED, *texts])


_OUTPUTS_BY_LIBRARY: dict[str, Callable[[], list[object]]] = {
    "anyascii": lambda: _outputs("anyascii", "anyascii", _characters()),
    "cologne-phonetics": lambda: _outputs("cologne_phonetics", "encode", fingerprint_words()),
    "ftfy": _repairs,
    "jellyfish": lambda: _outputs("jellyfish", "soundex metaphone nysiis", fingerprint_words()),
    "rapidfuzz": _distances,
    "Python's Unicode data": lambda: _outputs(
        "unicodedata", "category decomposition", _characters()
    ),
}


@cache
def library_fingerprints() -> dict[str, str]:
    """A fingerprint for each library on which matches depend."""
    return {library: digest(outputs()) for library, outputs in _OUTPUTS_BY_LIBRARY.items()}
