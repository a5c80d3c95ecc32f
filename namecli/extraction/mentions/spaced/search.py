"""The search of text that has spaces between its words."""

from collections.abc import Iterable

from namecli.extraction.mentions.hits import Bare, Fitting, Hit
from namecli.extraction.mentions.scoring.listing import Listing
from namecli.extraction.mentions.spaced import runs, surnames
from namecli.extraction.mentions.spaced.judging import Judge
from namecli.extraction.mentions.spaced.prose import Prose
from namecli.extraction.mentions.spaced.runs import Run
from namecli.extraction.mentions.spaced.spans import spans_of


class Spaced:
    def __init__(self, prose: Prose, listing: Listing, wants_overlaps: bool) -> None:
        self._prose = prose
        self._judge = Judge(prose, listing)
        self._wants_overlaps = wants_overlaps

    def hits(self, fitting: Fitting) -> list[Hit]:
        """Whole clusters go first: where one has a sure hit, its parts need no scoring."""
        wholes = runs.wholes(self._prose)
        hits, settled = self._judged(wholes, fitting)
        others = runs.others(self._prose, wholes, [] if self._wants_overlaps else settled)
        return hits + self._judged(others, fitting)[0]

    def _judged(self, some: list[Run], fitting: Fitting) -> tuple[list[Hit], list[tuple[int, int]]]:
        """The hits, and the first and last word of each sure one."""
        prose, judge, hits, settled = self._prose, self._judge, [], []
        spans = list(spans_of(prose, some))
        answers = fitting([span.query for span in spans])
        fitted = [(span, fits) for span, fits in zip(spans, answers, strict=True) if fits]
        for span, fits in fitted:
            judge.note(span, fits)
        for span, fits in fitted:
            query, start, end, first, last, _ = span
            size = prose.letters_before[last + 1] - prose.letters_before[first]
            for fit in fits:
                if not judge.admits(span, fit):
                    continue
                introduced = surnames.introduced(prose, span, fit) if fit.listed_surnames else ()
                hits.append(Hit(start, end, size, query, fit, introduced))
                if fit.score >= judge.sure:
                    settled.append((first, last))
        return hits, settled

    def bare_surnames(self) -> Iterable[Bare]:
        return surnames.bare(self._prose)
