"""Finds the columns that do not help: those in which evident matches agree no more than strangers.

A column is judged on the pairs that are evident matches without it. That sets aside what belongs
to a row and not to its entity, such as its source or an order number, whatever its header is. The
same pairs show how much older everyone is in a later list.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from namecli.arrays.numbering import random_pairs
from namecli.comparisons.cells import compare_cells
from namecli.comparisons.values import Flags, Level, are_known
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
_STANDARD_ERRORS, _SURE_GAIN = 2, 0.6
"""Among few matches the gain must also be more than luck gives, unless it is this large."""
_COMMON_AGREEMENT, _RANDOM_PAIRS = 0.01, 2000


def without_weak_columns(scorer: PairScorer, pairs: Pairs) -> Pairs:
    """The pairs, with the columns of weak kinds blank, unless there are no others."""
    columns = scorer.schema.columns
    weak = [field.kind in WEAK_KINDS and not field.must_agree for field in scorer.schema.fields]
    if all(field.kind in (*WEAK_KINDS, "sex") for field in columns) or not any(weak):
        return pairs
    return pairs._replace(levels=pairs.levels * ~np.array(weak)[:, None])


def _beats_chance(are_alike: Flags, by_chance: float) -> bool:
    room = 1 - by_chance
    luck = _STANDARD_ERRORS * np.sqrt(by_chance * room / len(are_alike))
    return bool(are_alike.mean() - by_chance > np.clip(luck, _LEAST_GAIN * room, _SURE_GAIN * room))


def _helps(levels: Levels, by_chance: float, of_strangers: Levels, field: Field) -> bool:
    """Whether a field is worth comparing, given its levels among the evident matches.

    Where duplicates are few, those matches may be namesakes. A date of birth or an address is then
    what tells them apart, so such a column stays even if they disagree in it.
    """
    known = levels[are_known(levels)]
    if len(known) < _FEWEST_MATCHES:
        return field.kind in _TELLING_KINDS or len(levels) < _MANY_MATCHES
    if field.kind not in _UNCERTAIN_KINDS or (field.kind == "date" and is_life_event(field.label)):
        return True
    if field.kind == "date":
        return bool(np.mean(known >= Level.CLOSE) >= _LEAST_LIFT * by_chance)
    # Any two of `Type A` and `Type B` are close, so there only full agreement can show a gain.
    for least in (Level.CLOSE, Level.AGREES):
        measured = np.count_nonzero(of_strangers >= least) / max(1, len(of_strangers))
        if _beats_chance(known >= least, max(by_chance, measured)):
            return True
    return False


def _stranger_levels(scorer: PairScorer, field: int, queries: Records, listed: Records) -> Levels:
    """The known levels of some random pairs in a column of few values, and none for other columns.

    The term frequencies understate how often strangers are alike in such a column. In a short list
    they are smoothed towards rare values, and they leave out near agreement.
    """
    ours, theirs = queries.cells[field], listed.cells[field]
    is_judged = scorer.schema.fields[field].kind in _UNCERTAIN_KINDS
    is_stated = ours.sizes.any() and theirs.sizes.any()
    if not (is_judged and is_stated and scorer.counts.mean(field) >= _COMMON_AGREEMENT):
        return np.zeros(0, np.uint8)
    left, right = np.flatnonzero(ours.sizes), np.flatnonzero(theirs.sizes)
    drawn = random_pairs(_RANDOM_PAIRS, len(left), len(right))
    left, right = left[drawn[0]], right[drawn[1]]
    levels = compare_cells(scorer.kinds[field].compare, ours, left, theirs, right)
    return np.asarray(levels[are_known(levels) & ((left != right) | (queries is not listed))])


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


def unhelpful_columns(
    scorer: PairScorer, pairs: Pairs, queries: Records, frequencies: RowFrequencies, listed: Records
) -> Iterator[int]:
    """The positions, among the schema's further columns, of those that do not help.

    `scorer` has the prior weights.
    """
    fields, first = scorer.schema.fields, len(scorer.schema.name_fields)
    optional = [i for i, field in enumerate(fields) if not field.is_required]
    for field, matches in _evident_matches(scorer, pairs, frequencies, optional):
        of_strangers = _stranger_levels(scorer, field, queries, listed)
        if not _helps(
            matches.levels[field], scorer.counts.mean(field), of_strangers, fields[field]
        ):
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
