"""Finds the columns that do not help: those in which evident matches agree no more than strangers.

A column is judged on the pairs that are evident matches without it. That sets aside what belongs
to a row and not to its entity, such as its source or an order number, whatever its header is.
"""

from collections.abc import Iterator

import numpy as np

from namecli.comparisons.values import Level
from namecli.linkage.comparing import Pairs
from namecli.linkage.frequencies import RowFrequencies
from namecli.linkage.model import PairScorer
from namecli.linkage.records import Levels

WEAK_KINDS = ("text", "set")
"""Nothing is known of what such a column means until the matches show it."""

_TELLING_KINDS = ("date", "address", "phone", "email", "identifier")
_SAMPLE_PAIRS = 15_000
_EVIDENT_LOG_ODDS = 2.0
_FEWEST_MATCHES, _MANY_MATCHES = 15, 300
_LEAST_GAIN = 0.2
"""Of the matches that would not agree by chance, this share has to agree."""


def without_weak_columns(scorer: PairScorer, pairs: Pairs) -> Pairs:
    """The pairs, with the columns of weak kinds blank, unless there are no others."""
    columns = scorer.schema.columns
    weak = [field.kind in WEAK_KINDS and not field.must_agree for field in scorer.schema.fields]
    if all(field.kind in (*WEAK_KINDS, "sex") for field in columns) or not any(weak):
        return pairs
    return pairs._replace(levels=pairs.levels * ~np.array(weak)[:, None])


def _helps(levels: Levels, by_chance: float, kind: str) -> bool:
    known = levels[(levels != Level.BLANK) & (levels != Level.UNREADABLE)]
    if len(known) < _FEWEST_MATCHES:
        return kind in _TELLING_KINDS or len(levels) < _MANY_MATCHES
    alike = np.mean(known >= (Level.FAINT if kind == "number" else Level.CLOSE))
    # Most people may have moved between two lists, and still an address that agrees is telling.
    least = _LEAST_GAIN if kind in (*WEAK_KINDS, "date", "identifier") else _LEAST_GAIN / 4
    return bool(alike - by_chance >= least * (1 - by_chance))


def unhelpful_columns(scorer: PairScorer, pairs: Pairs, queries: RowFrequencies) -> Iterator[int]:
    """Their positions among the schema's further columns. `scorer` has the prior weights."""
    pairs = pairs.take(slice(None, None, 1 + len(pairs.left) // _SAMPLE_PAIRS))
    judged, first = without_weak_columns(scorer, pairs), len(scorer.schema.name_fields)
    with_all = scorer.log_odds(judged, queries)
    for position, field in enumerate(scorer.schema.columns):
        if field.is_required:
            continue
        log_odds, levels = with_all, judged.levels.copy()
        if levels[first + position].any():
            levels[first + position] = Level.BLANK
            log_odds = scorer.log_odds(judged._replace(levels=levels), queries)
        by_chance = scorer.counts.mean(first + position)
        found = pairs.levels[first + position, log_odds >= _EVIDENT_LOG_ODDS]
        if not _helps(found, by_chance, field.kind):
            yield position
