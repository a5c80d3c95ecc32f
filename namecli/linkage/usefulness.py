"""Finds the columns that do not help: those in which evident matches agree no more than strangers.

A column is judged on the pairs that are evident matches without it. That sets aside what belongs
to a row and not to its entity, such as its source or an order number, whatever its header is. The
same pairs show how much older everyone is in a later list.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from namecli.comparisons.values import Level, are_known
from namecli.linkage.columns.candidates import is_life_event
from namecli.linkage.comparing import Pairs
from namecli.linkage.frequencies import RowFrequencies
from namecli.linkage.model import PairScorer
from namecli.linkage.records import Levels, Records
from namecli.linkage.schema import Field

WEAK_KINDS = ("text", "set")
"""Nothing is known of what such a column means until the matches show it."""

_TELLING_KINDS = ("date", "address", "phone", "email", "identifier")
_UNCERTAIN_KINDS = (*WEAK_KINDS, "date", "identifier", "country", "organisation", "given", "family")
_LEAST_LIFT = 100
_SAMPLE_PAIRS = 8000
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


def _helps(levels: Levels, by_chance: float, field: Field) -> bool:
    """Whether a field is worth comparing, given its levels among the evident matches.

    Where duplicates are few, those matches may be namesakes. A date of birth or an address is then
    what tells them apart, so such a column stays even if they disagree in it.
    """
    known = levels[are_known(levels)]
    if len(known) < _FEWEST_MATCHES:
        return field.kind in _TELLING_KINDS or len(levels) < _MANY_MATCHES
    if field.kind not in _UNCERTAIN_KINDS or (field.kind == "date" and is_life_event(field.label)):
        return True
    alike = np.mean(known >= Level.CLOSE)
    if field.kind == "date":
        return bool(alike >= _LEAST_LIFT * by_chance)
    return bool(alike - by_chance >= _LEAST_GAIN * (1 - by_chance))


def _evident_matches(
    scorer: PairScorer, pairs: Pairs, queries: RowFrequencies, fields: Iterable[int]
) -> Iterator[tuple[int, Pairs]]:
    """For each of these fields, a sample of the pairs that are matches by the other fields."""
    step = 1 + len(pairs.left) // _SAMPLE_PAIRS
    pairs = pairs.take(pairs.left % step == 0)
    judged = without_weak_columns(scorer, pairs)
    for field in fields:
        levels = judged.levels.copy()
        levels[field] = Level.BLANK
        log_odds = scorer.log_odds(judged._replace(levels=levels), queries)
        yield field, pairs.take(log_odds >= _EVIDENT_LOG_ODDS)


def unhelpful_columns(scorer: PairScorer, pairs: Pairs, queries: RowFrequencies) -> Iterator[int]:
    """The positions, among the schema's further columns, of those that do not help.

    `scorer` has the prior weights.
    """
    fields, first = scorer.schema.fields, len(scorer.schema.name_fields)
    optional = [i for i, field in enumerate(fields) if not field.is_required]
    for field, matches in _evident_matches(scorer, pairs, queries, optional):
        if not _helps(matches.levels[field], scorer.counts.mean(field), fields[field]):
            yield field - first


def shifted_columns(
    scorer: PairScorer, pairs: Pairs, queries: Records, frequencies: RowFrequencies, listed: Records
) -> dict[int, int]:
    """For each further column of numbers in which matches differ by about the same amount, as ages
    do between two censuses, that amount."""
    fields, first, shifts = scorer.schema.fields, len(scorer.schema.name_fields), {}
    numbers = [
        i for i, field in enumerate(fields) if field.kind == "number" and not field.must_agree
    ]
    for field, matches in _evident_matches(scorer, pairs, frequencies, numbers):
        matches = matches.take(are_known(matches.levels[field]))
        ours, theirs = queries.cells[field], listed.cells[field]
        gaps = (
            ours.values.lows[ours.starts[matches.left]]
            - theirs.values.lows[theirs.starts[matches.right]]
        )
        if len(gaps) >= _FEWEST_MATCHES:
            shift = int(np.sort(gaps)[len(gaps) // 2])
            if shift and np.mean(np.abs(gaps - shift) <= 2) > 1 / 3:
                shifts[field - first] = shift
    return shifts
