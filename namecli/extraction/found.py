"""Occurrences of names, as columns."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.extraction.passages import Passages


class Note(NamedTuple):
    """What the name scorer adds to an occurrence."""

    query: str = ""
    """The span as it was scored."""
    is_customary: bool = False
    surnames: tuple[str, ...] = ()
    """Folded, for `--short-forms`."""
    short_for: tuple[str, int] | None = None
    """The text and the line of the mention that a short form goes back to."""


@dataclass(frozen=True)
class Located:
    passages: NDArray[np.uint32]
    """Numbers the documents of a batch. 0 may continue the last one of the batch before."""
    starts: NDArray[np.uint32]
    ends: NDArray[np.uint32]
    names: NDArray[np.uint32]
    distances: NDArray[np.uint32]
    """The edits, or what the score falls short of the full one."""
    matched: NDArray[np.int64]
    """The characters that match: the longer length less the distance, and less a possessive s. With
    the name scorer, the letters times the score."""
    notes: NDArray[np.object_]

    def __len__(self) -> int:
        return len(self.starts)

    def _columns(self) -> list[Any]:
        return [getattr(self, field.name) for field in fields(self)]

    def take(self, positions: NDArray[Any]) -> Self:
        positions = positions.astype(np.uint32)
        return type(self)(*(column.take(positions) for column in self._columns()))


@dataclass(frozen=True)
class Found(Located):
    """Located in whole documents, and with their texts."""

    documents: Strings
    texts: Strings
    contexts: Strings
    lines: NDArray[np.uint32]

    @classmethod
    def of(cls, batch: Passages, located: Located, context: int | None) -> "Found":
        which, offset = located.passages, np.uint32(batch.offset)
        places = batch.texts, which, located.starts, located.ends
        texts, breaks = core.excerpts(*places, 0)
        moved = replace(located, starts=located.starts + offset, ends=located.ends + offset)
        return cls(
            **vars(moved),
            documents=batch.documents.take(which),
            texts=texts,
            contexts=core.excerpts(*places, context)[0] if context else texts,
            lines=np.asarray(batch.lines, np.uint32)[which] + np.asarray(breaks),
        )

    @staticmethod
    def concatenate(parts: Sequence["Found"]) -> "Found":
        joined: list[Any] = [
            (Strings.concatenate if isinstance(columns[0], Strings) else np.concatenate)(columns)
            for columns in zip(*(part._columns() for part in parts), strict=True)
        ]
        return Found(*joined)
