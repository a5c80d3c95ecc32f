"""What some cells of a column show: whether they are words, and which part of a name they are.

The shape of the cells is cheap to see. Which part they are is asked of the name model's term
frequencies, and only when the headers and the shapes leave a doubt, since it takes opening the
model. None of it needs numpy.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from itertools import islice
from typing import TYPE_CHECKING, TypeAlias

from namecli._native.core import Strings
from namecli.tables.names.labels import ENDS, FAMILY, FULL, GIVEN, OTHER, UNKNOWN, folded_words
from namecli.tables.names.nested import unpacked_name

if TYPE_CHECKING:
    from namecli.name_model.embeddings import WordModel

Sampler: TypeAlias = Callable[[int], Sequence[str]]
"""Gives some cells of the column at a position, from the same rows for every column."""

SAMPLE_SIZE = 200
_PLACEHOLDERS = frozenset(["", "-", "n/a", "na", "nan", "null", "none", "unknown"])
_BETWEEN_WORDS = re.compile(r"[\s,;/<|_+.]+|(?<=[a-z]{3})(?=[A-Z])")
_NOT_IN_A_NAME = re.compile(r"[\d@:=]")
_FLAGS = frozenset(["true", "false", "yes", "no"])
_SHORTEST_UNSPACED_NAME = 3
_LAST_KANA = "\u30ff"
_MOST_WORDS = 6
_ROWS_COMPARED = 30
_ENOUGH_CELLS, _FEWEST_VALUES = 20, 5
_SHORTEST_MAJOR_WORD = 4
_PLACE_MARGIN = 3
"""`London` is a family name too, but not many more levels frequent there than in organisations."""


def spread(count: int) -> range:
    """The rows of a sample, evenly spaced among so many."""
    return range(0, count, max(1, -(-count // SAMPLE_SIZE)))


def spread_cells(column: Sequence[str] | Strings) -> list[str]:
    return [column[row] for row in spread(len(column))]


def no_cells(position: int) -> Sequence[str]:
    return ()


def _words_of(cell: str) -> list[str]:
    return [*filter(None, _BETWEEN_WORDS.split(cell))]


def _is_unspaced(cell: str) -> bool:
    """Whether it is all Chinese characters, kana or Hangul."""
    return cell.isalpha() and all("\u3040" <= each <= "\ud7a3" for each in cell)


def _is_flag(cell: str) -> bool:
    return cell.lower() in _FLAGS or (len(cell) == 1 and not _is_unspaced(cell))


def _is_single(cell: str) -> bool:
    """A full name in Chinese, Japanese or Korean has no space, and mostly three or four signs."""
    if not cell.isascii() and _is_unspaced(cell) and max(cell) > _LAST_KANA:
        return len(cell) < _SHORTEST_UNSPACED_NAME
    return len(_words_of(cell)) < 2


@cache
def _word_model() -> "WordModel":
    from namecli.name_model.embeddings import WordModel
    from namecli.store.models import shipped_model

    return WordModel(shipped_model("scorer").data)


def _usual_roles(words: Iterable[str]) -> dict[str, str]:
    """Whether each word is mostly a given name, a family name or an ordinary word.

    The model knows few words of other scripts, so those are also looked up in Latin letters.
    """
    from namecli.text.normalize import normalize

    roles = dict.fromkeys(words, UNKNOWN)
    for level in ("fold", "latin"):
        asked = [
            w for w, role in roles.items() if not role and (level == "fold" or not w.isascii())
        ]
        forms = Strings(normalize(word, level).partition(" ")[0] for word in asked)
        for word, levels in zip(asked, _word_model().term_frequencies(forms), strict=True):
            as_name = max(levels.given, levels.family)
            if levels.organisation and as_name <= levels.organisation + _PLACE_MARGIN:
                roles[word] = OTHER
            elif levels.given or levels.family:
                roles[word] = GIVEN if levels.given > levels.family else FAMILY
    return roles


def _role_of_cell(cell: str, usual: dict[str, str]) -> str:
    words = _words_of(cell)
    if len(words) == 1 and not _is_single(cell):
        return FULL
    # Initials, and particles such as `de` and `van`, belong to whichever part they stand in.
    major = [w for w in words if len(w) >= _SHORTEST_MAJOR_WORD or (w.istitle() and len(w) > 1)]
    roles = {usual[word] for word in major or words}
    if len(roles) == 1:
        return roles.pop()
    return FULL if {GIVEN, FAMILY} <= roles else OTHER if OTHER in roles else UNKNOWN


class Sample:
    def __init__(self, cells: Iterable[str]) -> None:
        self._rows = [unpacked_name(cell.strip()).text for cell in cells]
        self.cells = [cell for cell in self._rows if cell.lower() not in _PLACEHOLDERS]
        """Those that are not blank."""

    def __len__(self) -> int:
        return len(self.cells)

    def _mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(map(bool, map(test, self.cells))) > len(self.cells)

    @cached_property
    def single_share(self) -> float:
        """The share of the cells that are one word."""
        return sum(map(_is_single, self.cells)) / max(1, len(self.cells))

    @property
    def are_single(self) -> bool:
        return self.single_share > 0.5

    @property
    def are_several_words(self) -> bool:
        return bool(self.cells) and self.single_share < 0.5

    @property
    def are_unspaced(self) -> bool:
        return self._mostly(_is_unspaced)

    @cached_property
    def are_words(self) -> bool:
        """False for numbers, dates, codes with digits and e-mail addresses."""
        return self._mostly(lambda c: not _NOT_IN_A_NAME.search(c) and any(map(str.isalpha, c)))

    @cached_property
    def may_be_names(self) -> bool:
        """Whether they are a few words each, and are not flags, letter codes or categories."""
        if not self.are_words or self._mostly(lambda cell: cell.count(" ") >= _MOST_WORDS):
            return False
        if self._mostly(_is_flag):
            return False
        text, lengths = "".join(self.cells), {*map(len, self.cells)}
        if text.isascii() and text.isupper() and lengths in ({1}, {2}, {3}):
            return False
        return len(self.cells) < _ENOUGH_CELLS or len({*self.cells}) >= _FEWEST_VALUES

    @property
    def holds_names(self) -> bool:
        return self.role in (GIVEN, FAMILY, FULL)

    @property
    def are_parts(self) -> bool:
        """Whether the model takes them for given names, or for family names."""
        return self.may_be_names and self.role in ENDS

    @property
    def may_be_parts(self) -> bool:
        """Whether they are single words, and not ordinary ones."""
        return self.are_single and self.role != OTHER

    def repeats(self, other: "Sample") -> bool:
        """Whether they are the other column's cells again, or some of their words."""
        same = [a == b for a, b in zip(self._rows, other._rows, strict=False) if a and b]
        return 2 * sum(same) > len(same) or self.stand_in(other)

    def stand_in(self, whole: "Sample") -> bool:
        """Whether the words of these cells mostly stand in the other column's cells too."""

        def is_within(part: str, name: str) -> bool:
            if _is_unspaced(part):
                return part in name and part != name
            return {*folded_words(part)} < {*folded_words(name)}

        pairs = zip(self._rows, whole._rows, strict=False)
        found = [*islice((is_within(*pair) for pair in pairs if all(pair)), _ROWS_COMPARED)]
        return 2 * sum(found) > len(found)

    @cached_property
    def role(self) -> str:
        """What the name model takes most cells for: `GIVEN`, `FAMILY` or `FULL` names.

        It is `OTHER` for ordinary words, and `UNKNOWN` if the model knows too few of the words.
        """
        usual = _usual_roles(word for cell in self.cells for word in _words_of(cell))
        counts = Counter(_role_of_cell(cell, usual) for cell in self.cells)
        parts = counts[GIVEN] + counts[FAMILY]
        if 2 * (parts + counts[FULL]) < len(self.cells) or not self.cells:
            return OTHER if counts[OTHER] > counts[UNKNOWN] else UNKNOWN
        if counts[FULL] >= parts:
            return FULL
        return GIVEN if counts[GIVEN] > counts[FAMILY] else FAMILY
