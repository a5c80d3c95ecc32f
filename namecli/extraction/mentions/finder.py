"""Runs the steps of `extract --scorer name` on one batch of passages."""

from collections import Counter
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from namecli.extraction.mentions.cache import BatchCache
from namecli.extraction.mentions.decoding import versions
from namecli.extraction.mentions.decoding.typesetting import SplitWords
from namecli.extraction.mentions.hit_table import HitTable
from namecli.extraction.mentions.hits import SpanSearch
from namecli.extraction.mentions.scoring.candidates import MentionCandidates
from namecli.extraction.mentions.scoring.gazetteer import Gazetteer
from namecli.extraction.mentions.scoring.span_scorer import SpanScorer
from namecli.extraction.mentions.spaced.search import SpacedSearch
from namecli.extraction.mentions.spaced.token_sequence import TokenSequence
from namecli.extraction.mentions.tokens.table import TokenTable
from namecli.extraction.mentions.tokens.tokenizer import tokenize
from namecli.extraction.mentions.unspaced import UnspacedIndex, UnspacedSearch
from namecli.extraction.options import ExtractOptions
from namecli.extraction.passages import Passages
from namecli.extraction.results import BatchMentions
from namecli.matching.plug_ins import uses_format1
from namecli.matching.search import resolved
from namecli.name_model.model import chosen_model
from namecli.runtime.notices import notify
from namecli.runtime.settings import Settings
from namecli.scorers.name import Name
from namecli.text.rewriting import Rewritten

_CACHE_SIZE = 1 << 18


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
        self._token_table = TokenTable(self._gazetteer)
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
        if self._token_table.is_full:
            self._token_table = TokenTable(self._gazetteer)
        text, starts, owned = batch.joined()
        counts: Counter[str] = Counter()
        found = self._search(versions.decoded(text), counts)
        split_words = SplitWords(self._gazetteer.has_word, self._token_table.is_name)
        if repaired := versions.repaired(text, split_words):
            more = self._search(repaired.excerpts, counts)
            found = found.merged(more.take(repaired.touch_a_guess(more.starts, more.ends)))

        counts["characters"] = len(owned) - (len(batch.texts) - 1)
        is_owned = (found.starts >= owned.start) & (found.starts < owned.stop)
        return found.take(is_owned).in_passages(np.array(starts)), counts

    def _search(self, version: Rewritten, counts: Counter[str]) -> HitTable:
        """The hits and the bare surnames of one version of the text, at their original offsets."""
        text, tokenized = version.text, tokenize(version.text)
        commas = self._gazetteer.organisation_commas
        tokens = TokenSequence(text, tokenized, self._token_table, commas)
        searches: list[SpanSearch] = [
            SpacedSearch(tokens, self._gazetteer, self._options.overlaps == "all")
        ]
        if tokenized.is_unspaced.any():
            searches.append(UnspacedSearch(text, tokenized, self._unspaced_index))

        score_spans = partial(
            self._candidate_cache, compute=partial(self._span_scorer.score, counts=counts)
        )
        hits = [each for search in searches for each in search.hits(score_spans)]
        bare = []
        if self._options.short_forms:
            bare = [each for search in searches for each in search.bare_surnames()]
        return HitTable.of(hits, bare, version, self._options.explain or self._options.short_forms)
