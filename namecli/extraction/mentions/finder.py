"""Finds the mentions in one batch of passages."""

from collections import Counter
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli.arrays.pairs import FULL_SCORE
from namecli.extraction.found import Located, Note
from namecli.extraction.mentions.hits import Bare, Hit, Search
from namecli.extraction.mentions.memo import Memo
from namecli.extraction.mentions.scoring.fits import Fits
from namecli.extraction.mentions.scoring.fitting import Fitter
from namecli.extraction.mentions.scoring.listing import Listing
from namecli.extraction.mentions.spaced.prose import Prose
from namecli.extraction.mentions.spaced.search import Spaced
from namecli.extraction.mentions.tokens.cutting import cut
from namecli.extraction.mentions.tokens.describing import Describer
from namecli.extraction.mentions.tokens.markup import without_markup
from namecli.extraction.mentions.unspaced import Stock, Unspaced
from namecli.extraction.passages import Passages
from namecli.extraction.rules import Rules
from namecli.matching.plug_ins import uses_format1
from namecli.matching.search import resolved
from namecli.name_model.model import chosen_model
from namecli.runtime.notices import notify
from namecli.runtime.settings import Settings
from namecli.scorers.name import Name

_BETWEEN_PASSAGES = "\f"
_REMEMBERED = 1 << 17


def settings_for(rules: Rules, stored: Settings) -> Settings:
    given = Settings(scorer="name", min_score=rules.min_score, kind=rules.kind, models=rules.models)
    settings = resolved(given, stored)
    if stored.scorer_name == "name":  # the scorer must be named here, so that overrules nothing
        min_score = stored.min_score if given.min_score is None else given.min_score
        settings = replace(settings, min_score=min_score, kind=given.kind or stored.kind)
    if not uses_format1(settings):
        return settings
    label = chosen_model(settings.models).label
    notify(f"{label}: a model of format 1 cannot search text, so the shipped one is used")
    return replace(settings, models=())


class MentionFinder:
    """Several threads may call it at once."""

    def __init__(self, scorer: Name, rules: Rules) -> None:
        self._listing = Listing(scorer)
        self._describer = Describer(self._listing)
        self._fitter = Fitter(self._listing, rules)
        self._fits = Memo[Fits](_REMEMBERED)
        self._rules = rules

    @cached_property
    def _stock(self) -> Stock:
        return Stock(self._listing)

    def locate(self, batch: Passages) -> tuple[Located, Counter[str]]:
        with self._listing.turns.taken():
            return self._locate(batch)

    def _locate(self, batch: Passages) -> tuple[Located, Counter[str]]:
        passages = batch.texts.tolist()
        text = _BETWEEN_PASSAGES.join(map(without_markup, passages))
        words = cut(text)
        prose = Prose(text, words, self._describer, self._listing.commas)
        searches: list[Search] = [Spaced(prose, self._listing, self._rules.overlaps == "all")]
        if words.is_unspaced.any():
            searches.append(Unspaced(text, words, self._stock))

        counts: Counter[str] = Counter()
        fitting = partial(self._fits, work=partial(self._fitter.fit, counts=counts))
        hits = [hit for search in searches for hit in search.hits(fitting)]
        bare = []
        if self._rules.short_forms:
            bare = [each for search in searches for each in search.bare_surnames()]

        owned = range(batch.own_start, len(text) if batch.own_end is None else batch.own_end)
        counts["characters"] = len(owned) - (len(passages) - 1)
        offsets = np.cumsum([0, *(len(each) + len(_BETWEEN_PASSAGES) for each in passages)])
        return _located(hits, bare, offsets, owned, self._rules), counts


def _located(
    hits: list[Hit], bare: list[Bare], offsets: NDArray[np.int64], owned: range, rules: Rules
) -> Located:
    """In order. Of the forms in which a span fits one name, only the best stays."""
    rows = [(start, end, fit.name, fit.score, size) for start, end, size, _, fit, _ in hits]
    rows += [(start, end, core.NONE, 1, end - start) for start, end, _ in bare]
    table = np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, 5)
    order = np.lexsort([-table[:, 3], table[:, 2], table[:, 1], table[:, 0]])
    is_new = np.diff(table[order, :3], axis=0, prepend=-1).any(axis=1)
    order = order[is_new & (table[order, 0] >= owned.start) & (table[order, 0] < owned.stop)]
    starts, ends, names, scores, sizes = table[order].T

    notes = np.empty(len(rows), object)
    if rules.explain or rules.short_forms:
        of_hits = (Note(hit.query, hit.fit.is_customary, hit.surnames) for hit in hits)
        notes = np.fromiter(chain(of_hits, (Note(surnames=each.surnames) for each in bare)), object)
    passages = np.searchsorted(offsets, starts, "right") - 1
    return Located(
        passages=passages.astype(np.uint32),
        starts=(starts - offsets[passages]).astype(np.uint32),
        ends=(ends - offsets[passages]).astype(np.uint32),
        names=names.astype(np.uint32),
        distances=(FULL_SCORE - scores).astype(np.uint32),
        matched=sizes * scores,
        notes=notes[order],
    )
