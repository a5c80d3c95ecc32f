"""Finds the spans of a batch that are within some edits of a name."""

from collections import Counter

import numpy as np

from namecli._native import core
from namecli.extraction.found import Located
from namecli.extraction.passages import Passages
from namecli.extraction.rules import MAX_SPAN, Rules
from namecli.extraction.spotters import SPOTTERS
from namecli.store.names import Names
from namecli.text.tracing import CAN_START, POSSESSIVE, trace


class EditFinder:
    def __init__(self, names: Names, rules: Rules) -> None:
        self._rules = rules
        self._spotter = SPOTTERS[rules.filter](names, rules)

    def locate(self, batch: Passages) -> tuple[Located, Counter[str]]:
        text = trace(batch.texts, self._rules.normalize, self._rules.boundaries == "word")
        own_end = core.NONE if batch.own_end is None else batch.own_end
        foreign = (text.starts < batch.own_start) | (text.starts >= own_end)
        text = text._replace(marks=text.marks & ~(foreign * np.uint8(CAN_START)))
        spots = self._spotter.spot(text)

        firsts, lasts = np.asarray(spots.starts), np.asarray(spots.ends) - np.uint32(1)
        order = np.argsort(firsts, kind="stable")
        order = order[(text.ends[lasts] - text.starts[firsts])[order] <= MAX_SPAN]
        firsts, lasts = firsts[order], lasts[order]
        names, distances, name_lengths = (
            np.asarray(column)[order]
            for column in (spots.names, spots.distances, spots.name_lengths)
        )
        longer = np.maximum(name_lengths, lasts - firsts + 1).astype(np.int64)
        spots.counts["characters"] = len(foreign) - int(foreign.sum())
        located = Located(
            passages=(np.searchsorted(text.bounds, firsts, "right") - 1).astype(np.uint32),
            starts=text.starts[firsts],
            ends=text.ends[lasts],
            names=names,
            distances=distances,
            matched=longer - distances - (text.marks[lasts] & POSSESSIVE != 0),
            notes=np.empty(len(firsts), object),
        )
        return located, spots.counts
