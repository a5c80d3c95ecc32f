"""Parsed values as arrays, and the levels at which two of them can agree."""

from collections.abc import Iterable, Sequence
from typing import Any, Final, NamedTuple, TypeAlias

import numpy as np
import xxhash
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.numbering import numbered
from namecli.arrays.pairs import FULL_SCORE

Integers: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Hashes: TypeAlias = NDArray[np.uint64]

FAR = 1000
"""The edit distance that stands for any beyond the limit."""


class Level:
    """How well two values agree, from worst to best. Each kind uses a few of these.

    Where cells hold several values, the best level of any two counts. The numbers are not stored:
    a saved model names its levels. They are plain integers, because numpy widens an array of bytes
    to compare it with the member of an enum, which takes eight times as long.
    """

    BLANK: Final = 0
    CONFLICT: Final = 1
    FAINT: Final = 2
    LOOSE: Final = 3
    UNREADABLE: Final = 4
    """One value is not of its column's kind, so nothing is known."""
    CLOSE: Final = 5
    PART: Final = 6
    NEAR: Final = 7
    TYPO: Final = 8
    SWAPPED: Final = 9
    VARIANT: Final = 10
    AGREES: Final = 11


LEVEL_NAMES = tuple(name.lower() for name in vars(Level) if name.isupper())
LEVEL_COUNT = len(LEVEL_NAMES)


def are_known(levels: NDArray[Any]) -> Flags:
    """Whether each level says anything about its pair."""
    return np.asarray((levels != Level.BLANK) & (levels != Level.UNREADABLE))


class Value(NamedTuple):
    key: str
    """The normalised value, which is the same for every spelling."""
    chance: float
    """A guess of the share of strangers who have it, for lists too short to show that."""
    low: int = 0
    high: int = 0
    """Two numbers for the kind's own use."""
    is_read: bool = True
    """If not, this is some text that is not of its column's kind."""
    detail: str = ""
    """A second text for the kind's own use."""


class Values(NamedTuple):
    """The fields of `Value` as columns, and a hash of each key."""

    keys: Strings
    chances: Floats
    lows: Integers
    highs: Integers
    are_read: Flags
    details: Strings
    hashes: Hashes

    @classmethod
    def of(cls, values: Sequence[Value]) -> "Values":
        columns = zip(*values, strict=True) if values else [()] * len(Value._fields)
        keys, chances, lows, highs, are_read, details = columns
        return cls(
            Strings(keys),
            np.array(chances, np.float64),
            np.array(lows, np.int64),
            np.array(highs, np.int64),
            np.array(are_read, np.bool_),
            Strings(details),
            hashes_of(keys),
        )

    @classmethod
    def concatenate(cls, parts: Sequence["Values"]) -> "Values":
        columns: list[Any] = [
            Strings.concatenate(each) if isinstance(each[0], Strings) else np.concatenate(each)
            for each in zip(*parts, strict=True)
        ]
        return cls(*columns)

    def take(self, positions: Integers) -> "Values":
        narrow = positions.astype(np.uint32)
        columns: list[Any] = [
            column.take(narrow if isinstance(column, Strings) else positions) for column in self
        ]
        return Values(*columns)


def hashes_of(texts: Sequence[str] | Strings) -> Hashes:
    return np.fromiter(map(xxhash.xxh3_64_intdigest, map(str.encode, texts)), np.uint64, len(texts))


def small_hash(text: str, bits: int) -> int:
    """A hash for `low` or `high`. Only the empty text gives 0."""
    return xxhash.xxh3_64_intdigest(text.encode()) % ((1 << bits) - 1) + 1 if text else 0


def take(texts: Strings, positions: Integers) -> Strings:
    return texts.take(positions.astype(np.uint32))


def sizes_of(texts: Strings) -> Integers:
    """The length of each text, in bytes."""
    return np.diff(texts.offsets)


def row_numbers(columns: Iterable[Strings], numbers: Integers) -> Integers:
    """A number for each row, which those share that are equal in `numbers` and in all columns."""
    for cells in columns:
        numbers = numbered(numbers << 32 | np.asarray(core.distinct(cells)[1]))[1]
    return numbers


def edit_distances(left: Strings, right: Strings, most_edits: int, share: float) -> Integers:
    """Each pair's edit distance, in which a swap of neighbours is one edit.

    It is `FAR` where it exceeds `most_edits`, or this share of the longer text's characters.
    """
    least_score = int((1 - share) * FULL_SCORE)
    return np.asarray(core.paired_distances(left, right, most_edits, least_score, FAR))


def are_typos(left: Strings, right: Strings, most_edits: int = 1) -> Flags:
    """Whether each pair is within so many edits, and at most one in four characters."""
    return edit_distances(left, right, most_edits, 1 / 4) < FAR
