"""`--short-forms`: a bare surname stands for the last person whom the document named in full.

Batches are searched apart from each other, so each reports all its bare surnames, and they are
resolved here, in the order of the text.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from namecli._native import core
from namecli.arrays.pairs import FULL_SCORE
from namecli.extraction.found import Found, Note

_MOST_SURNAMES = 1 << 17


class _Named(NamedTuple):
    """A mention in full."""

    start: int
    end: int
    matched: int
    note: Note
    distances: dict[int, int]
    """Of the names that tie on it."""


class ShortForms:
    """Takes the batches in order."""

    def __init__(self) -> None:
        self._named: dict[str, _Named] = {}

    def resolve(self, found: Found, continues: bool) -> Found:
        """Gives each bare surname its names, or drops it. The last document may continue."""
        rows: list[tuple[int, int, int]] = []
        notes: list[Note] = []
        passage = 0
        columns = (
            found.passages,
            found.starts,
            found.ends,
            found.matched,
            found.names,
            found.distances,
        )
        for position, (own_passage, start, end, matched, name, distance, note) in enumerate(
            zip(*(column.tolist() for column in columns), found.notes, strict=True)
        ):
            if own_passage != passage:
                passage, self._named = own_passage, {}
            if name != core.NONE:
                meant = {name: distance}
                later = Note(short_for=(found.texts[position], int(found.lines[position])))
                self._remember(note.surnames, _Named(start, end, matched, later, meant))
            elif named := self._latest(note.surnames, start):
                meant, note = named.distances, named.note
            else:
                continue
            rows += [(position, *each) for each in meant.items()]
            notes += [note] * len(meant)
        if not continues:
            self._named = {}
        positions, names, distances = np.array(rows, np.uint32).reshape(-1, 3).T
        kept = found.take(positions)
        inherited = kept.matched * (FULL_SCORE - distances)
        return replace(
            kept,
            matched=np.where(kept.names == core.NONE, inherited, kept.matched),
            names=names,
            distances=distances,
            notes=np.fromiter(notes, object, len(notes)),
        )

    def _remember(self, surnames: tuple[str, ...], named: _Named) -> None:
        """Of mentions that overlap, the best counts."""
        if len(self._named) > _MOST_SURNAMES:
            self._named = dict(list(self._named.items())[_MOST_SURNAMES // 2 :])
        for surname in surnames:
            earlier = self._named.pop(surname, named)
            if earlier[:3] == named[:3]:
                self._named[surname] = named._replace(distances=earlier.distances | named.distances)
            elif earlier.end > named.start and earlier.matched > named.matched:
                self._named[surname] = earlier
            else:
                self._named[surname] = named

    def _latest(self, surnames: tuple[str, ...], start: int) -> _Named | None:
        known = (self._named[surname] for surname in surnames if surname in self._named)
        earlier = (named for named in known if named.end <= start)
        return max(earlier, key=lambda named: named.end, default=None)
