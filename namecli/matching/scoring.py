"""Scores and explains given pairs of names, without a search: the job behind `score`."""

from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates
from namecli.matching.plug_ins import scorer_for, uses_format1
from namecli.runtime.accounting import in_weak_scripts, without_name
from namecli.runtime.errors import OptionError
from namecli.runtime.settings import Settings
from namecli.store.names import Names


def score_pairs(
    left: Strings, right: Strings, settings: Settings, right_kinds: bytes = b""
) -> NDArray[np.uint32]:
    """The score that `match` would give each pair, and 0 where a name is empty.

    If `right` comes from a reference, `right_kinds` is that of `Matcher.listed_kinds`.
    """
    return scores_and_counts(left, right, settings, right_kinds=right_kinds)[0]


def scores_and_counts(
    left: Strings, right: Strings, settings: Settings, first: int = 0, right_kinds: bytes = b""
) -> tuple[NDArray[np.uint32], Counter[str]]:
    """The scores of `score_pairs`, and the counts for an `Account`. The rows start at `first`."""
    scorer_type = scorer_for(settings)
    names = Names.of(right, scorer_type.form_for(settings))
    if right_kinds:  # The rows of one name have the same kinds, so its first row gives them.
        starts, rows = names.row_lists()
        names.kinds = np.frombuffer(right_kinds, np.uint8)[rows[starts[:-1]]].data
    scorer = scorer_type(names, replace(settings, min_score=0, max_distance=None))
    queries = names.form.apply(left)

    labels = names.of_row()
    rows = np.flatnonzero((labels != core.NONE) & (np.diff(queries.offsets) > 0)).astype(np.uint32)
    one_each = Candidates(np.arange(len(rows) + 1, dtype=np.uint32), labels[rows])
    hits = scorer.verify(queries.take(rows), one_each)

    scores = np.zeros(len(left), np.uint32)
    scores[rows[np.diff(hits.starts) > 0]] = hits.scores
    counts = without_name(core.absent(rows, len(left)), None, first)
    for texts in (queries, names.texts.take(labels)):
        counts.update(in_weak_scripts(scorer.weak_scripts(texts)))
    return scores, counts


def explain_pairs(
    left: Strings, right: Strings, settings: Settings, right_kinds: bytes = b""
) -> Strings:
    """For each pair, how the name scorer aligned its words. Empty where a name is empty."""
    from namecli.name_model.explanation import explanations
    from namecli.name_model.model import chosen_model, opened

    if settings.scorer_name != "name":
        raise OptionError("--explain describes the pairing of words, so it needs --scorer name")
    model = chosen_model(settings.models)
    with model.using():
        if uses_format1(settings):
            from namecli.legacy.explaining import explain

            return explain(model, left, right)
        return Strings(explanations(opened(model), left, right, settings.kind_name, right_kinds))
