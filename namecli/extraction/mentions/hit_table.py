"""The hits of a batch as columns, with offsets into its original text."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli.arrays.pairs import FULL_SCORE
from namecli.arrays.ragged import owned_ranges
from namecli.extraction.mentions.hits import BareSurname, Hits
from namecli.extraction.options import MAX_SPAN
from namecli.extraction.results import BatchMentions, MentionDetails
from namecli.text.rewriting import Rewritten


class HitTable(NamedTuple):
    starts: NDArray[np.int64]
    ends: NDArray[np.int64]
    names: NDArray[np.int64]
    scores: NDArray[np.int64]
    sizes: NDArray[np.int64]
    details: NDArray[np.object_]

    @classmethod
    def of(
        cls, hits: list[Hits], bare: list[BareSurname], version: Rewritten, wants_details: bool
    ) -> "HitTable":
        """The table of what was found in a version of the text."""
        # A bare surname has no listed name yet, and a placeholder score of 1. `ShortFormResolver`
        # later multiplies its priority by the score of the earlier mention that it refers to.
        rows = [(start, end, end - start, core.NONE, 1) for start, end, _ in bare]
        starts, ends, sizes, names, scores = np.hstack(
            [*(np.stack(each[:5]) for each in hits), np.array(rows, np.int64).reshape(-1, 5).T]
        )
        firsts, stops = version.in_original(starts, ends)
        details = np.empty(len(starts), object)
        if wants_details:
            of_hits = (_details(each, version) for each in hits)
            of_bare = (MentionDetails(surnames=each.surnames) for each in bare)
            details = np.fromiter(chain(*of_hits, of_bare), object)
        return cls(firsts, stops, names, scores, sizes, details).take(stops - firsts <= MAX_SPAN)

    def take(self, which: NDArray[Any]) -> "HitTable":
        return HitTable(*(column[which] for column in self))

    def merged(self, other: "HitTable") -> "HitTable":
        """With the hits of another version of the text.

        Where the two find one name in one place, the lower score comes from the wrong version.
        """
        # A name and a start are packed into one key, so that a binary search finds, for each of the
        # other hits, those of ours that have its name and start near enough to overlap it.
        ours = self.take(np.lexsort([self.starts, self.names]))
        places, their_names = ours.names << 30 | ours.starts, other.names << 30
        firsts = np.searchsorted(places, their_names | np.maximum(other.starts - MAX_SPAN, 0))
        theirs, own = owned_ranges(
            firsts, np.searchsorted(places, their_names | other.ends) - firsts
        )
        lead = (ours.scores[own] - other.scores[theirs]) * (ours.ends[own] > other.starts[theirs])
        losers = np.append(own[lead < 0], theirs[lead > 0] + len(places))
        both = HitTable._make(map(np.concatenate, zip(ours, other, strict=True)))
        return both.take(np.delete(np.arange(len(both.starts)), losers))

    def in_passages(self, offsets: NDArray[np.int64]) -> BatchMentions:
        """The hits in the order of the text, whose passages start at these offsets.

        A span may match one name in several inflections. Only the best score is kept.
        """
        order = np.lexsort([-self.scores, self.names, self.ends, self.starts])
        keys = np.stack([self.starts, self.ends, self.names])[:, order]
        kept = self.take(order[np.diff(keys, prepend=-1).any(axis=0)])
        passages = np.searchsorted(offsets, kept.starts, "right") - 1
        return BatchMentions(
            passages=passages.astype(np.uint32),
            starts=(kept.starts - offsets[passages]).astype(np.uint32),
            ends=(kept.ends - offsets[passages]).astype(np.uint32),
            names=kept.names.astype(np.uint32),
            distances=(FULL_SCORE - kept.scores).astype(np.uint32),
            priorities=kept.sizes * kept.scores,
            details=kept.details,
        )


def _details(hits: Hits, version: Rewritten) -> Iterator[MentionDetails]:
    firsts, stops = version.in_original(hits.starts, hits.ends)
    are_decoded = stops - firsts != hits.ends - hits.starts
    columns = (each.tolist() for each in (hits.starts, hits.ends, are_decoded))
    for start, end, is_decoded, query, candidate, surnames in zip(
        *columns, hits.queries, hits.candidates, hits.surnames, strict=True
    ):
        written = version.text[start:end]
        is_declined = written != query and _letters(written) != _letters(query)
        yield MentionDetails(query, is_decoded, is_declined, candidate.is_two_part, surnames)


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text))
