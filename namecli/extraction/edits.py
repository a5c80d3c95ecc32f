"""The default finder: the spans of a batch that are within an edit distance of a listed name."""

from collections import Counter

import numpy as np

from namecli._native import core
from namecli.extraction.options import MAX_SPAN, ExtractOptions
from namecli.extraction.passages import Passages
from namecli.extraction.results import BatchMentions
from namecli.extraction.spotters import SPOTTERS
from namecli.store.names import Names
from namecli.text.tracing import CAN_START, POSSESSIVE, trace


class EditFinder:
    def __init__(self, names: Names, options: ExtractOptions) -> None:
        self._options = options
        self._spotter = SPOTTERS[options.filter](names, options)

    def locate(self, batch: Passages) -> tuple[BatchMentions, Counter[str]]:
        """Normalises the text, searches it, and maps the spans back to the original offsets."""
        text = trace(batch.texts, self._options.normalize, self._options.boundaries == "word")
        own_end = core.NONE if batch.own_end is None else batch.own_end
        # A span that starts in a window's margin belongs to the neighbouring window.
        is_outside = (text.starts < batch.own_start) | (text.starts >= own_end)
        text = text._replace(marks=text.marks & ~(is_outside * np.uint8(CAN_START)))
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
        spots.counts["characters"] = len(is_outside) - int(is_outside.sum())
        mentions = BatchMentions(
            passages=(np.searchsorted(text.bounds, firsts, "right") - 1).astype(np.uint32),
            starts=text.starts[firsts],
            ends=text.ends[lasts],
            names=names,
            distances=distances,
            priorities=longer - distances - (text.marks[lasts] & POSSESSIVE != 0),
            details=np.empty(len(firsts), object),
        )
        return mentions, spots.counts
