"""Runs the steps of `extract --scorer name` on one batch of passages."""

from collections import Counter
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli.arrays.pairs import FULL_SCORE
from namecli.arrays.ragged import starts_of
from namecli.extraction.mentions.cache import BatchCache
from namecli.extraction.mentions.hits import BareSurname, Hit, SpanSearch
from namecli.extraction.mentions.scoring.candidates import MentionCandidates
from namecli.extraction.mentions.scoring.gazetteer import Gazetteer
from namecli.extraction.mentions.scoring.span_scorer import SpanScorer
from namecli.extraction.mentions.spaced.search import SpacedSearch
from namecli.extraction.mentions.spaced.token_sequence import TokenSequence
from namecli.extraction.mentions.tokens.analysis import TokenAnalyzer
from namecli.extraction.mentions.tokens.markup import without_markup
from namecli.extraction.mentions.tokens.tokenizer import tokenize
from namecli.extraction.mentions.unspaced import UnspacedIndex, UnspacedSearch
from namecli.extraction.options import ExtractOptions
from namecli.extraction.passages import Passages
from namecli.extraction.results import BatchMentions, MentionDetails
from namecli.matching.plug_ins import uses_format1
from namecli.matching.search import resolved
from namecli.name_model.model import chosen_model
from namecli.runtime.notices import notify
from namecli.runtime.settings import Settings
from namecli.scorers.name import Name

_BETWEEN_PASSAGES = "\f"
"""A batch is searched as one text. A form feed ends a paragraph, so no span crosses it."""
_CACHE_SIZE = 1 << 17


def settings_for(options: ExtractOptions, stored: Settings) -> Settings:
    """The name scorer's settings: the options given, with those stored in an index as defaults."""
    given = Settings(
        scorer="name", min_score=options.min_score, kind=options.kind, models=options.models
    )
    settings = resolved(given, stored)
    # `extract` always needs --scorer name. Unlike in `match`, giving it does not discard the
    # index's threshold and kind.
    if stored.scorer_name == "name":
        min_score = stored.min_score if given.min_score is None else given.min_score
        settings = replace(settings, min_score=min_score, kind=given.kind or stored.kind)
    if not uses_format1(settings):
        return settings
    label = chosen_model(settings.models).label
    notify(f"{label}: a model of format 1 cannot search text, so the shipped one is used")
    return replace(settings, models=())


class MentionFinder:
    """Several threads may call it at once. One at a time runs the Python parts; see `Turns`."""

    def __init__(self, scorer: Name, options: ExtractOptions) -> None:
        self._gazetteer = Gazetteer(scorer)
        self._analyzer = TokenAnalyzer(self._gazetteer)
        self._span_scorer = SpanScorer(self._gazetteer, options)
        self._candidate_cache = BatchCache[MentionCandidates](_CACHE_SIZE)
        self._options = options

    @cached_property
    def _unspaced_index(self) -> UnspacedIndex:
        return UnspacedIndex(self._gazetteer)

    def locate(self, batch: Passages) -> tuple[BatchMentions, Counter[str]]:
        with self._gazetteer.turns.taken():
            return self._locate(batch)

    def _locate(self, batch: Passages) -> tuple[BatchMentions, Counter[str]]:
        passages = batch.texts.tolist()
        text = _BETWEEN_PASSAGES.join(map(without_markup, passages))
        tokenized = tokenize(text)
        tokens = TokenSequence(text, tokenized, self._analyzer, self._gazetteer.organisation_commas)
        searches: list[SpanSearch] = [
            SpacedSearch(tokens, self._gazetteer, self._options.overlaps == "all")
        ]
        if tokenized.is_unspaced.any():
            searches.append(UnspacedSearch(text, tokenized, self._unspaced_index))

        counts: Counter[str] = Counter()
        score_spans = partial(
            self._candidate_cache, compute=partial(self._span_scorer.score, counts=counts)
        )
        hits = [hit for search in searches for hit in search.hits(score_spans)]
        bare = []
        if self._options.short_forms:
            bare = [each for search in searches for each in search.bare_surnames()]

        owned = range(batch.own_start, len(text) if batch.own_end is None else batch.own_end)
        counts["characters"] = len(owned) - (len(passages) - 1)
        offsets = starts_of([len(each) + len(_BETWEEN_PASSAGES) for each in passages])
        return _as_columns(hits, bare, offsets, owned, self._options), counts


def _as_columns(
    hits: list[Hit],
    bare: list[BareSurname],
    offsets: NDArray[np.uint32],
    owned: range,
    options: ExtractOptions,
) -> BatchMentions:
    """The hits and bare surnames that start in the `owned` range, in the order of the text.

    A span may match one name in several inflections. Only the best score is kept.
    """
    rows = [
        (start, end, candidate.name, candidate.score, size)
        for start, end, size, _, candidate, _ in hits
    ]
    # A bare surname has no listed name yet, and a placeholder score of 1. `ShortFormResolver` later
    # multiplies its priority by the score of the earlier mention that it refers to.
    rows += [(start, end, core.NONE, 1, end - start) for start, end, _ in bare]
    table = np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, 5)
    order = np.lexsort([-table[:, 3], table[:, 2], table[:, 1], table[:, 0]])
    is_new = np.diff(table[order, :3], axis=0, prepend=-1).any(axis=1)
    order = order[is_new & (table[order, 0] >= owned.start) & (table[order, 0] < owned.stop)]
    starts, ends, names, scores, sizes = table[order].T

    details = np.empty(len(rows), object)
    if options.explain or options.short_forms:
        of_hits = (
            MentionDetails(hit.query, hit.candidate.is_two_part, hit.surnames) for hit in hits
        )
        details = np.fromiter(
            chain(of_hits, (MentionDetails(surnames=each.surnames) for each in bare)), object
        )
    passages = np.searchsorted(offsets, starts, "right") - 1
    return BatchMentions(
        passages=passages.astype(np.uint32),
        starts=(starts - offsets[passages]).astype(np.uint32),
        ends=(ends - offsets[passages]).astype(np.uint32),
        names=names.astype(np.uint32),
        distances=(FULL_SCORE - scores).astype(np.uint32),
        priorities=sizes * scores,
        details=details[order],
    )
