"""A list's distinct normalised names, and the search structures built over them."""

from bisect import bisect_right
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from namecli._native import core
from namecli._native.core import Strings
from namecli.runtime.fingerprints import digest
from namecli.store import shapes
from namecli.store.container import require
from namecli.tables.records import MAX_NAME_LENGTH
from namecli.text.normalize import Form, replacements

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Structure: TypeAlias = dict[str, Any]
"""Plain data that an index can store."""

Checking: TypeAlias = Callable[[], AbstractContextManager[None]]
"""Blames the file, if there is one, for what goes wrong in opening stored data."""

T = TypeVar("T")

_BEHAVIOUR = "behaviour"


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
        self.is_outdated = False
        """Whether something stored came from a library that now behaves otherwise."""
        self._in_use: set[str] = set()

    @classmethod
    def of(cls, raw: Strings, form: Form | str, jobs: int = 1) -> "Names":
        form = Form.of(form)
        texts, labels = core.distinct(form.apply(raw), by_last_row=True)
        row_starts, rows = core.invert(labels, len(texts))
        points = core.alphabet(raw)
        stored: Structure = {
            "level": form.level,
            "rules": {"points": points, "replacements": form.replacements(points)},
            "texts": texts,
            "row_count": len(raw),
            "row_starts": row_starts,
            "rows": rows,
            "structures": {},
        }
        if points and (probes := form.probes(raw)):
            stored["probes"] = {"raw": probes, "texts": form.apply(probes)}
        names = cls(stored, form, jobs)
        names.built = True
        return names

    def __len__(self) -> int:
        return len(self.texts)

    def is_current(self) -> bool:
        """Whether today's libraries and Unicode tables would give these very names."""
        with self._checking():
            rules = self.stored["rules"]
            today = self.form.replacements(rules["points"])
            if today.data != shapes.texts(rules["replacements"]).data:
                return False
            if "probes" not in self.stored:
                return True
            raw, texts = (shapes.texts(self.stored["probes"][side]) for side in ("raw", "texts"))
            require(raw.first_longer(MAX_NAME_LENGTH) < 0, "a name is too long")
        return self.form.apply(Strings(raw.tolist())).tolist() == texts.tolist()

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
        behaviour: str | None = None,
    ) -> T:
        """The structure stored under `key` if it `serves` this run, else a new one, unpacked.

        A stored one may come from any file. `unpack` must refuse whatever would fail later in
        Python (see `shapes.py`), and should do no other work, since its errors blame the file.

        A structure that rests on other libraries gives their `behaviour`, a digest of their answers
        to probes. That of the transliteration is added here, so for it alone "" will do.
        """
        if behaviour is not None:
            behaviour += self._transliteration
            self._drop_if_outdated(key, build, behaviour)
        self._in_use.add(key)
        if key in self._structures:
            with self._checking():
                if serves(self._structures[key]):
                    return unpack(self._structures[key])
        self._structures[key] = build() | ({_BEHAVIOUR: behaviour} if behaviour else {})
        self.built = True
        return unpack(self._structures[key])

    @cached_property
    def _transliteration(self) -> str:
        """`is_current` vouches for the names, but a key transliterates them once more."""
        points = core.alphabet(self.texts)
        return digest(replacements(points, "latin")) if points else ""

    def _drop_if_outdated(self, key: str, build: Callable[[], Structure], behaviour: str) -> None:
        if key not in self._structures:
            return
        with self._checking():
            stored = self._structures[key]
            recorded = stored.get(_BEHAVIOUR, "")
        if recorded == behaviour:
            return
        # An index from before there were probes can only be checked by building it again.
        if not recorded and _same_arrays(build(), stored):
            stored[_BEHAVIOUR] = behaviour
            return
        self.is_outdated = True
        for other in self._structures.keys() - self._in_use:  # they may be built on this one
            del self._structures[other]

    def column(
        self, key: str, field: str, build: Callable[[], Strings], behaviour: str = ""
    ) -> Strings:
        """A structure that is only a text for each name."""
        return self.structure(
            key,
            lambda: {field: build()},
            lambda stored: shapes.texts(stored[field], len(self)),
            behaviour=behaviour,
        )


def _same_arrays(built: Structure, stored: Structure) -> bool:
    def content(value: Any) -> object:
        if isinstance(value, Strings):
            return bytes(value.data), bytes(value.offsets)
        return value.tobytes() if hasattr(value, "tobytes") else value

    return all(content(value) == content(stored.get(field)) for field, value in built.items())
