"""Trains a grapheme-to-phoneme model: a joint-sequence model (Bisani and Ney 2008).

Expectation maximisation splits each word and its pronunciation into graphones, and an n-gram model
is estimated over those. A second n-gram model, over letters, scores spellings.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from namecli._native.core import Aligner, Strings
from namecli.phonetics.pronunciation.model import TYPE, UNKNOWN, characters_for
from namecli.runtime.errors import DataError, at_line
from namecli.runtime.notices import notify
from namecli.store.models import Model
from namecli.tables.reader import Table
from namecli.tables.records import ColumnChoice, Picker
from namecli.text.normalize import normalize_all
from namecli.training.kneser_ney import estimate

Graphone: TypeAlias = tuple[str, str]
"""A unit of alignment: some letters and their phonemes, with one character for each phoneme."""

_ROUNDS = 10
STEPS = _ROUNDS + 3
"""How often training reports progress."""

_ORDER, _SIZE = 7, 690_000
_SPELLING_ORDER, _SPELLING_SIZE = 5, 70_000
_MAX_TOKENS = 0xFFFF
_MAX_PHONEMES_A_LETTER = 8


def train(
    entries: Iterable[tuple[str, str]],
    names: Mapping[str, float] | None = None,
    label: str = "the lexicon",
    advance: Callable[[int], object] = lambda _: None,
) -> Model:
    """Trains on (word, phonemes) entries.

    The spelling model is trained on `names` with their frequencies, or else on the entries' words.
    """
    listed = list(entries)
    if not listed:
        raise DataError(f"{label}: there are no pronunciations in it")
    phonemes = sorted({phoneme for _, sounds in listed for phoneme in sounds.split()})
    characters = characters_for(phonemes)
    words = [word.replace(" ", "") for word in _folded(word for word, _ in listed)]
    sounds = ["".join([characters[p] for p in sounds.split()]) for _, sounds in listed]
    encoded = list(zip(words, sounds, strict=True))
    pairs = sorted(set(encoded))

    letters, said, starts, path = _align(pairs, advance)
    lengths = np.diff(starts)
    if not lengths.any():
        raise DataError(f"{label}: no word could be aligned with its phonemes")
    if left_out := {pairs[i] for i in np.flatnonzero(lengths == 0)}:
        rows = [listed[i][0] for i, pair in enumerate(encoded) if pair in left_out]
        notify(
            f"{label}: left out {len(rows):,} of {len(listed):,} entries, such as {rows[0]!r:.40},"
            " that are too long or have too few letters for their phonemes"
        )

    used, positions = np.unique(path, return_inverse=True)
    found = [(letters[i], said[i]) for i in used.tolist()]
    graphones = [("", ""), *sorted({*found, *_fallbacks(found)})]
    _check_size(len(graphones), label)
    numbers = {graphone: i for i, graphone in enumerate(graphones)}
    tokens = np.array([numbers[graphone] for graphone in found])[positions]
    data: dict[str, Any] = {
        "phonemes": Strings(phonemes),
        "letters": Strings(letters for letters, _ in graphones),
        "sounds": Strings(sounds for _, sounds in graphones),
        "ngrams": estimate(np.unique(starts), tokens, len(graphones), _ORDER, _SIZE),
    }
    advance(1)
    data["spelling"] = _spelling_model(names or dict.fromkeys(words, 1.0))
    advance(1)
    return Model.of(TYPE, data)


def _folded(texts: Iterable[str]) -> list[str]:
    return normalize_all(Strings(texts), "fold").tolist()


def _check_size(tokens: int, label: str) -> None:
    if tokens > _MAX_TOKENS:
        raise DataError(f"{label}: over {_MAX_TOKENS:,} different letters, or letters with sounds")


def _align(
    pairs: list[tuple[str, str]], advance: Callable[[int], object]
) -> tuple[Strings, Strings, memoryview, memoryview]:
    # Two phonemes for each letter are enough for an alphabet, but a syllabary needs more. Allow as
    # many as 99% of the words need.
    needs = sorted(math.ceil(len(sounds) / max(len(word), 1)) for word, sounds in pairs)
    widest = min(max(2, needs[len(needs) * 99 // 100]), _MAX_PHONEMES_A_LETTER)
    aligner = Aligner(Strings(w for w, _ in pairs), Strings(s for _, s in pairs), widest)
    advance(1)
    for _ in range(_ROUNDS):
        aligner.improve()
        advance(1)
    return aligner.best()


def _fallbacks(graphones: list[Graphone]) -> Iterable[Graphone]:
    """Extra graphones for the letters and phonemes that never occur alone, such as q (in qu).

    Without them, the decoder could not handle these in any other context.
    """
    lone_letters, lone_sounds = map(set, zip(*graphones, strict=True))
    for letters, sounds in graphones:
        yield from ((letter, sounds) for letter in letters if letter not in lone_letters)
        yield from ((letters, sound) for sound in sounds if sound not in lone_sounds)


def _spelling_model(names: Mapping[str, float]) -> dict[str, Any]:
    """A character n-gram model of names.

    A word is counted once more for each tenfold increase in frequency, so that Smith does not drown
    the rest.
    """
    frequencies: dict[str, float] = {}
    for name, frequency in zip(_folded(names), names.values(), strict=True):
        for word in name.split():
            frequencies[word] = frequencies.get(word, 0) + frequency
    rarest = min(filter(None, frequencies.values()), default=1)
    words = [
        word
        for word, frequency in frequencies.items()
        for _ in range(1 + int(math.log10(min(max(frequency / rarest, 1), 1e9))))
    ]
    text = "".join(words)
    letters = ["", *sorted({*text, UNKNOWN})]
    _check_size(len(letters), "the names")
    numbers = {letter: i for i, letter in enumerate(letters)}
    starts = np.cumsum([0, *map(len, words)])
    tokens = np.array([numbers[letter] for letter in text])
    ngrams = estimate(starts, tokens, len(letters), _SPELLING_ORDER, _SPELLING_SIZE)
    return {"letters": Strings(letters), "ngrams": ngrams}


def read_names(table: Table, columns: ColumnChoice) -> dict[str, float]:
    """Each name with its `frequency`, or with its number of rows if there is no such column."""
    picker = Picker.resolve(table.header, columns)
    column = table.header.find("frequency")
    names: dict[str, float] = {}
    for rows in table.batches([*picker.names, column or 0], ()):
        cells = [""] * len(rows) if column is None else rows.columns[column].tolist()
        for line, name, cell in zip(rows.lines, picker.names_of(rows), cells, strict=True):
            frequency = 1 if column is None else _frequency(cell, table.label, line)
            names[name] = names.get(name, 0) + frequency
    if not any(_folded(names)):
        raise DataError(f"{table.label}: there are no names in it")
    return names


def _frequency(cell: str, label: str, line: int) -> float:
    try:
        frequency = float(cell.strip() or 0)
    except ValueError:
        frequency = math.nan
    if not 0 <= frequency < 1e100:
        raise at_line(label, line, f"the frequency {cell!r:.40} is not a number of 0 or more")
    return frequency
