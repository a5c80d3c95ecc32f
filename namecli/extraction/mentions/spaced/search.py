"""Drives the search of text with spaces: proposes runs, scores them, and applies the rules."""

from collections.abc import Iterable

from namecli.extraction.mentions.hits import BareSurname, Hit, ScoreSpans
from namecli.extraction.mentions.scoring.gazetteer import Gazetteer
from namecli.extraction.mentions.spaced import runs, surnames
from namecli.extraction.mentions.spaced.acceptance import AcceptanceRules
from namecli.extraction.mentions.spaced.runs import Run
from namecli.extraction.mentions.spaced.spans import spans_of
from namecli.extraction.mentions.spaced.token_sequence import TokenSequence


class SpacedSearch:
    def __init__(self, tokens: TokenSequence, gazetteer: Gazetteer, wants_overlaps: bool) -> None:
        self._tokens = tokens
        self._rules = AcceptanceRules(tokens, gazetteer)
        self._wants_overlaps = wants_overlaps

    def hits(self, score_spans: ScoreSpans) -> list[Hit]:
        """Maximal runs are scored first. If one has a confident hit, its parts are not scored."""
        maximal = runs.maximal(self._tokens)
        hits, confident_runs = self._accepted(maximal, score_spans)
        skipped = [] if self._wants_overlaps else confident_runs
        remaining = runs.remaining(self._tokens, maximal, skipped)
        return hits + self._accepted(remaining, score_spans)[0]

    def _accepted(
        self, some: list[Run], score_spans: ScoreSpans
    ) -> tuple[list[Hit], list[tuple[int, int]]]:
        """The hits among these runs, and the first and last token of each confident hit."""
        tokens, rules, hits, confident_runs = self._tokens, self._rules, [], []
        spans = list(spans_of(tokens, some))
        results = score_spans([span.query for span in spans])
        scored = [
            (span, candidates)
            for span, candidates in zip(spans, results, strict=True)
            if candidates
        ]
        for span, candidates in scored:
            rules.record(span, candidates)
        for span, candidates in scored:
            query, start, end, first, last, _ = span
            size = tokens.letters_before[last + 1] - tokens.letters_before[first]
            for candidate in candidates:
                if not rules.accepts(span, candidate):
                    continue
                introduced = (
                    surnames.introduced(tokens, span, candidate)
                    if candidate.listed_surnames
                    else ()
                )
                hits.append(Hit(start, end, size, query, candidate, introduced))
                if candidate.score >= rules.strict_threshold:
                    confident_runs.append((first, last))
        return hits, confident_runs

    def bare_surnames(self) -> Iterable[BareSurname]:
        return surnames.bare(self._tokens)
