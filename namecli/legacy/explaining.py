"""`--explain` for a format 1 model: says which words of two names were aligned, and why."""

from collections.abc import Iterator
from enum import IntEnum
from itertools import pairwise, zip_longest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.legacy.model import PartModel, opened
from namecli.legacy.names import full_names, split
from namecli.legacy.roles import Role
from namecli.legacy.weights import PRIOR
from namecli.store.models import Model
from namecli.store.names import Structure
from namecli.text.normalize import normalize_all


class Reason(IntEnum):
    SAME = 0
    SPELLING = 1
    NICKNAME = 2
    INITIAL = 3
    SHORTENED = 4
    JOINED = 5
    TYPO = 6


class AlignedPair(NamedTuple):
    left: str
    right: str
    reason: Reason
    probability: float

    def __str__(self) -> str:
        if self.left == self.right:
            return f"{self.left} = {self.right}"
        learned = self.reason in (Reason.SPELLING, Reason.JOINED)
        differs = learned and self.left.replace(" ", "") != self.right.replace(" ", "")
        figure = f" {min(self.probability, 0.99):.2f}" if differs else ""
        why = "spelling" if self.reason is Reason.SAME else self.reason.name.lower()
        return f"{self.left} ~ {self.right} ({why}{figure})"


class Alignment(NamedTuple):
    links: list[AlignedPair]
    conflicts: list[tuple[str, str]]
    omitted: list[tuple[str, Role, str]]
    """Each word that only one name has, with its role and the side that has it."""

    def __str__(self) -> str:
        def remark(role: Role, side: str) -> str:
            minor = role in (Role.PARTICLE, Role.TITLE, Role.SUFFIX)
            return f"{role.name.lower()} only in {side}" if minor else f"only in {side}"

        return "; ".join(
            [
                *map(str, self.links),
                *(f"{left} / {right} (conflict)" for left, right in self.conflicts),
                *(f"{word} ({remark(role, side)})" for word, role, side in self.omitted),
            ]
        )


class Alignments:
    """Aligns the words of each name in `left` with those of the same row of `right`.

    Both sides must be normalised already.
    """

    def __init__(self, left: Strings, right: Strings, model: PartModel) -> None:
        self._sides = split(left, model), split(right, model)
        self._names = [full_names(side) for side in self._sides]
        one_each = np.arange(len(left) + 1, dtype=np.uint32)
        features, starts, links = model.comparer.pair_words(
            self._names[0], self._names[1], one_each, one_each[:-1]
        )
        self.features: NDArray[np.float32] = np.asarray(features).reshape(-1, len(PRIOR))
        self._starts, self._links = starts, np.asarray(links).reshape(-1, 6)

    def __iter__(self) -> Iterator[Alignment]:
        for row, (start, end) in enumerate(pairwise(self._starts)):
            unpaired = [
                dict(enumerate(zip(_words(side, row), map(Role, names.roles(row)), strict=False)))
                for side, names in zip(self._sides, self._names, strict=True)
            ]
            links = []
            for *spans, reason, probability in self._links[start:end].tolist():
                left, right = (
                    " ".join(words.pop(int(first) + i)[0] for i in range(int(count)))
                    for words, first, count in zip(unpaired, spans[::2], spans[1::2], strict=True)
                )
                links.append(AlignedPair(left, right, Reason(int(reason)), probability))
            yield _with_unpaired(links, *(list(words.values()) for words in unpaired))


def _words(side: Structure, row: int) -> list[str]:
    numbers = side["words"][side["starts"][row] : side["starts"][row + 1]]
    return [side["vocabulary"][number] for number in numbers]


def _with_unpaired(links: list[AlignedPair], *sides: list[tuple[str, Role]]) -> Alignment:
    """Sorts the unaligned words into conflicts (one on each side) and omissions."""
    alignment = Alignment(links, [], [])
    for roles, can_conflict in [
        ((Role.WORD, Role.NUMBER, Role.INITIAL), True),
        ((Role.SUFFIX,), True),
        ((Role.PARTICLE, Role.TITLE), False),
    ]:
        chosen = ([word for role in roles for word in side if word[1] is role] for side in sides)
        for left, right in zip_longest(*chosen):
            if left and right and can_conflict:
                alignment.conflicts.append((left[0], right[0]))
            else:
                sided = [(left, "query"), (right, "match")]
                alignment.omitted.extend((word[0], word[1], side) for word, side in sided if word)
    return alignment


def explain(model: Model, left: Strings, right: Strings) -> Strings:
    left, right = normalize_all(left, "latin"), normalize_all(right, "latin")
    alignments = Alignments(left, right, opened(model))
    return Strings(
        str(alignment) if a and b else ""
        for a, b, alignment in zip(left, right, alignments, strict=True)
    )
