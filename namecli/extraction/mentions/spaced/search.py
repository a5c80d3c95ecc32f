"""Drives the search of text with spaces: proposes runs, scores them, and applies the rules."""

from collections.abc import Iterable
from functools import partial
from itertools import chain, compress

import numpy as np

from namecli.extraction.mentions.hits import BareSurname, Hits, ScoreSpans
from namecli.extraction.mentions.scoring.gazetteer import Gazetteer
from namecli.extraction.mentions.spaced import runs, surnames
from namecli.extraction.mentions.spaced.acceptance import AcceptanceRules
from namecli.extraction.mentions.spaced.rivals import Rivals
from namecli.extraction.mentions.spaced.runs import Runs
from namecli.extraction.mentions.spaced.spans import spans_of
from namecli.extraction.mentions.spaced.token_sequence import TokenSequence


class SpacedSearch:
    def __init__(self, tokens: TokenSequence, gazetteer: Gazetteer, wants_overlaps: bool) -> None:
        self._tokens = tokens
        self._rules = AcceptanceRules(tokens, gazetteer)
        self._wants_overlaps = wants_overlaps

    def hits(self, score_spans: ScoreSpans) -> list[Hits]:
        """The maximal runs are scored first, and then the other runs that could beat their hits."""
        tokens = self._tokens
        maximal = runs.maximal(tokens)
        hits, (firsts, lasts, _) = self._accepted(maximal, score_spans)
        rivals = Rivals(tokens)
        if not self._wants_overlaps:
            rivals.add(hits, firsts, lasts, self._rules.strict_threshold)
        return [hits, self._accepted(runs.remaining(tokens, maximal, rivals), score_spans)[0]]

    def _accepted(self, some: Runs, score_spans: ScoreSpans) -> tuple[Hits, Runs]:
        """The hits among these runs, and the run of each hit."""
        tokens, rules = self._tokens, self._rules
        spans = spans_of(tokens, some)
        results = score_spans(spans.queries)
        rules.record(spans, results)

        # From here on, a span is repeated for each of its candidates.
        candidates = [*chain.from_iterable(results)]
        spans = spans.take(np.repeat(np.arange(len(results)), [*map(len, results)]))
        is_hit = np.fromiter(map(rules.accepts_at_once, spans.runs[2].tolist(), candidates), bool)
        others = np.flatnonzero(~is_hit)
        is_hit[others] = [
            *map(rules.accepts, spans.take(others).each(), compress(candidates, (~is_hit).tolist()))
        ]

        spans = spans.take(np.flatnonzero(is_hit))
        candidates = [*compress(candidates, is_hit.tolist())]
        firsts, lasts, _ = spans.runs
        introduced = map(
            partial(surnames.introduced, tokens), firsts.tolist(), lasts.tolist(), candidates
        )
        places = np.vstack([spans.table[:2], tokens.letters(firsts, lasts)])
        return Hits.of(places, spans.queries, candidates, introduced), spans.runs

    def bare_surnames(self) -> Iterable[BareSurname]:
        return surnames.bare(self._tokens)
