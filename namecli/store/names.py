"""A list's distinct normalised names, and the search structures built over them."""

from bisect import bisect_right
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

from namecli._native import core
from namecli._native.core import Strings
from namecli.text.normalize import normalize_all, replacements

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Structure: TypeAlias = dict[str, Any]
"""Plain data that an index can store."""


class Names:
    """Each distinct name once, so that it is indexed and scored once however often it is listed.

    Names are numbered in the order of their last rows. The names that a self-join still needs
    after some row are then simply those from some number on.
    """

    def __init__(self, stored: Structure, jobs: int = 1) -> None:
        self.stored = stored
        self.jobs = jobs
        self.level: str = stored["level"]
        self.texts: Strings = stored["texts"]
        self.row_count: int = stored["row_count"]
        self.row_starts: memoryview = stored["row_starts"]
        self.rows: memoryview = stored["rows"]
        self.built = False
        """Whether something was asked for that was not at hand."""

    @classmethod
    def of(cls, raw: Strings, level: str, jobs: int = 1) -> "Names":
        texts, labels = core.distinct(normalize_all(raw, level), by_last_row=True)
        row_starts, rows = core.invert(labels, len(texts))
        points = core.alphabet(raw)
        stored = {
            "level": level,
            "rules": {"points": points, "replacements": replacements(points, level)},
            "texts": texts,
            "row_count": len(raw),
            "row_starts": row_starts,
            "rows": rows,
            "structures": {},
        }
        names = cls(stored, jobs)
        names.built = True
        return names

    def __len__(self) -> int:
        return len(self.texts)

    def fits(self, level: str, row_count: int) -> bool:
        """Whether what was stored has the shape of a list's names. Positions are checked in use."""
        return (
            isinstance(self.texts, Strings)
            and isinstance(self.row_count, int)
            and (self.level, self.row_count) == (level, row_count)
            and self.row_starts.format == self.rows.format == "I"
            and len(self.row_starts) == len(self) + 1
        )

    def is_current(self) -> bool:
        """Whether today's Unicode and transliteration tables would give these very names."""
        rules = self.stored["rules"]
        return bool(replacements(rules["points"], self.level).data == rules["replacements"].data)

    def of_row(self) -> "NDArray[np.uint32]":
        """Each row's name, or `NONE` if it is empty."""
        import numpy as np

        sizes = np.diff(self.row_starts)
        if sizes.sum() != len(self.rows):
            raise ValueError("its names and rows differ in number")
        labels = np.full(self.row_count, core.NONE, np.uint32)
        labels[np.asarray(self.rows)] = np.repeat(np.arange(len(self)), sizes)
        return labels

    def first_after(self, row: int) -> int:
        """The first name that has a row after this one."""
        return bisect_right(
            range(len(self)), row, key=lambda i: self.rows[self.row_starts[i + 1] - 1]
        )

    def structure(
        self,
        key: str,
        build: Callable[[], Structure],
        serves: Callable[[Structure], bool] = lambda _: True,
    ) -> Structure:
        """The structure stored under `key` if it `serves` this run, else a new one."""
        structures: dict[str, Structure] = self.stored["structures"]
        if key not in structures or not serves(structures[key]):
            structures[key] = build()
            self.built = True
        return structures[key]
