"""`--short-forms`: links a bare surname to the last person whom the document named in full.

This is a simple form of coreference resolution. Batches are searched independently, so each reports
all of its bare surnames. They are resolved here, in the order of the text.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from namecli._native import core
from namecli.arrays.pairs import FULL_SCORE
from namecli.extraction.results import MentionDetails, Mentions

_MOST_SURNAMES = 1 << 17


class _Antecedent(NamedTuple):
    """A full mention, to which later short forms may refer."""

    start: int
    end: int
    priority: int
    detail: MentionDetails
    distances: dict[int, int]
    """The distance of each listed name that ties for this mention."""


class ShortFormResolver:
    """Takes the batches in order."""

    def __init__(self) -> None:
        self._antecedents: dict[str, _Antecedent] = {}

    def resolve(self, mentions: Mentions, continues: bool) -> Mentions:
        """Gives each bare surname the names and scores of its antecedent, or drops it.

        `continues` says that the batch's last document goes on in the next batch.
        """
        rows: list[tuple[int, int, int]] = []
        details: list[MentionDetails] = []
        passage = 0
        columns = (
            mentions.passages,
            mentions.starts,
            mentions.ends,
            mentions.priorities,
            mentions.names,
            mentions.distances,
        )
        for position, (own_passage, start, end, priority, name, distance, detail) in enumerate(
            zip(*(column.tolist() for column in columns), mentions.details, strict=True)
        ):
            if own_passage != passage:
                passage, self._antecedents = own_passage, {}
            if name != core.NONE:
                referents = {name: distance}
                later = MentionDetails(
                    short_for=(mentions.texts[position], int(mentions.lines[position]))
                )
                self._remember(detail.surnames, _Antecedent(start, end, priority, later, referents))
            elif antecedent := self._latest(detail.surnames, start):
                referents, detail = antecedent.distances, antecedent.detail
            else:
                continue
            rows += [(position, *each) for each in referents.items()]
            details += [detail] * len(referents)
        if not continues:
            self._antecedents = {}
        positions, names, distances = np.array(rows, np.uint32).reshape(-1, 3).T
        kept = mentions.take(positions)
        inherited = kept.priorities * (FULL_SCORE - distances)
        return replace(
            kept,
            priorities=np.where(kept.names == core.NONE, inherited, kept.priorities),
            names=names,
            distances=distances,
            details=np.fromiter(details, object, len(details)),
        )

    def _remember(self, surnames: tuple[str, ...], antecedent: _Antecedent) -> None:
        """Records a full mention. Of two that overlap, the one with the higher priority stays."""
        if len(self._antecedents) > _MOST_SURNAMES:
            self._antecedents = dict(list(self._antecedents.items())[_MOST_SURNAMES // 2 :])
        for surname in surnames:
            earlier = self._antecedents.pop(surname, antecedent)
            if earlier[:3] == antecedent[:3]:
                self._antecedents[surname] = antecedent._replace(
                    distances=earlier.distances | antecedent.distances
                )
            elif earlier.end > antecedent.start and earlier.priority > antecedent.priority:
                self._antecedents[surname] = earlier
            else:
                self._antecedents[surname] = antecedent

    def _latest(self, surnames: tuple[str, ...], start: int) -> _Antecedent | None:
        known = (self._antecedents[surname] for surname in surnames if surname in self._antecedents)
        earlier = (antecedent for antecedent in known if antecedent.end <= start)
        return max(earlier, key=lambda antecedent: antecedent.end, default=None)
