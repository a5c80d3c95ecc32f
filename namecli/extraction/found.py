"""Occurrences of names, as columns."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings


@dataclass(frozen=True)
class Found:
    documents: Strings
    texts: Strings
    contexts: Strings
    passages: NDArray[np.uint32]
    """Numbers the documents of a batch. 0 may continue the last one of the batch before."""
    lines: NDArray[np.uint32]
    starts: NDArray[np.uint32]
    ends: NDArray[np.uint32]
    names: NDArray[np.uint32]
    distances: NDArray[np.uint32]
    matched: NDArray[np.int64]
    """The characters that match: the longer length less the distance, and less a possessive s."""

    def __len__(self) -> int:
        return len(self.starts)

    def _columns(self) -> list[Any]:
        return [getattr(self, field.name) for field in fields(self)]

    def take(self, positions: NDArray[Any]) -> "Found":
        positions = positions.astype(np.uint32)
        return Found(*(column.take(positions) for column in self._columns()))

    @staticmethod
    def concatenate(parts: Sequence["Found"]) -> "Found":
        joined: list[Any] = [
            (Strings.concatenate if isinstance(columns[0], Strings) else np.concatenate)(columns)
            for columns in zip(*(part._columns() for part in parts), strict=True)
        ]
        return Found(*joined)
