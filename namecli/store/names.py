"""A list's distinct normalised names, and the search structures built over them."""

from bisect import bisect_right
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from namecli._native import core
from namecli._native.core import Strings
from namecli.store import shapes
from namecli.store.container import require
from namecli.text.normalize import Form

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Structure: TypeAlias = dict[str, Any]
"""Plain data that an index can store."""

Checking: TypeAlias = Callable[[], AbstractContextManager[None]]
"""Blames the file, if there is one, for what goes wrong in opening stored data."""

T = TypeVar("T")


class Names:
    """Each distinct name once, so that it is indexed and scored once however often it is listed.

    Names are numbered in the order of their last rows. The names that a self-join still needs
    after some row are then simply those from some number on.
    """

    def __init__(
        self, stored: Structure, form: Form, jobs: int = 1, checking: Checking = nullcontext
    ) -> None:
        self.form = form
        self.stored = stored
        self.jobs = jobs
        self._checking = checking
        with checking():
            self.level: str = stored["level"]
            self.texts = shapes.texts(stored["texts"])
            self.row_count: int = stored["row_count"]
            self.row_starts = shapes.numbers(stored["row_starts"], len(self.texts) + 1)
            self.rows = shapes.numbers(stored["rows"])
            self._structures: dict[str, Structure] = stored["structures"]
            require(isinstance(self.row_count, int), "its count of rows is no number")
            require(isinstance(self._structures, dict), "its structures have no keys")
        self.built = False
        """Whether something was asked for that was not at hand."""

    @classmethod
    def of(cls, raw: Strings, form: Form | str, jobs: int = 1) -> "Names":
        form = Form.of(form)
        texts, labels = core.distinct(form.apply(raw), by_last_row=True)
        row_starts, rows = core.invert(labels, len(texts))
        points = core.alphabet(raw)
        stored = {
            "level": form.level,
            "rules": {"points": points, "replacements": form.replacements(points)},
            "texts": texts,
            "row_count": len(raw),
            "row_starts": row_starts,
            "rows": rows,
            "structures": {},
        }
        names = cls(stored, form, jobs)
        names.built = True
        return names

    def __len__(self) -> int:
        return len(self.texts)

    def is_current(self) -> bool:
        """Whether today's Unicode and transliteration tables would give these very names."""
        with self._checking():
            rules = self.stored["rules"]
            today = self.form.replacements(rules["points"])
            return today.data == shapes.texts(rules["replacements"]).data

    def row_lists(self) -> "tuple[NDArray[np.uint32], NDArray[np.uint32]]":
        """`row_starts` and `rows` for Python to index with, so checked in full."""
        import numpy as np

        with self._checking():
            starts = shapes.starts(self.row_starts, len(self), len(self.rows))
            require(starts[0] == 0, "its names and rows differ in number")
            return np.asarray(starts), np.asarray(shapes.numbers(self.rows, below=self.row_count))

    def of_row(self) -> "NDArray[np.uint32]":
        """Each row's name, or `NONE` if it is empty."""
        import numpy as np

        starts, rows = self.row_lists()
        labels = np.full(self.row_count, core.NONE, np.uint32)
        labels[rows] = np.repeat(np.arange(len(self)), np.diff(starts))
        return labels

    def first_after(self, row: int) -> int:
        """The first name that has a row after this one."""
        return bisect_right(range(len(self)), row, key=self._last_row)

    def _last_row(self, name: int) -> int:
        end = self.row_starts[name + 1]
        require(0 < end <= len(self.rows), "a name has no rows")
        return self.rows[end - 1]

    def structure(
        self,
        key: str,
        build: Callable[[], Structure],
        unpack: Callable[[Structure], T],
        serves: Callable[[Structure], bool] = lambda _: True,
    ) -> T:
        """The structure stored under `key` if it `serves` this run, else a new one, unpacked.

        A stored one may come from any file. `unpack` must refuse whatever would fail later in
        Python (see `shapes.py`), and should do no other work, since its errors blame the file.
        """
        if key in self._structures:
            with self._checking():
                if serves(self._structures[key]):
                    return unpack(self._structures[key])
        self._structures[key] = build()
        self.built = True
        return unpack(self._structures[key])

    def column(self, key: str, field: str, build: Callable[[], Strings]) -> Strings:
        """A structure that is only a text for each name."""
        return self.structure(
            key, lambda: {field: build()}, lambda stored: shapes.texts(stored[field], len(self))
        )
