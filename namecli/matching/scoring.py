"""Scores given pairs of names."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.errors import OptionError
from namecli.pairs import Candidates
from namecli.scorers import SCORERS
from namecli.settings import Settings
from namecli.store.names import Names
from namecli.text.normalize import normalize_all


def score_pairs(left: Strings, right: Strings, settings: Settings) -> NDArray[np.uint32]:
    """The score that `match` would give each pair, and 0 where a name is empty."""
    kind = SCORERS[settings.scorer_name]
    names = Names.of(right, settings.normalize or kind.default_level)
    scorer = kind(names, replace(settings, min_score=0, max_distance=None))
    queries = normalize_all(left, names.level)

    labels = names.of_row()
    rows = np.flatnonzero((labels != core.NONE) & (np.diff(queries.offsets) > 0)).astype(np.uint32)
    one_each = Candidates(np.arange(len(rows) + 1, dtype=np.uint32), labels[rows])
    hits = scorer.verify(queries.take(rows), one_each)

    scores = np.zeros(len(left), np.uint32)
    scores[rows[np.diff(hits.starts) > 0]] = hits.scores
    return scores


def explain_pairs(left: Strings, right: Strings, settings: Settings) -> Strings:
    """For each pair, which words the name scorer paired and why. Nothing where a name is empty."""
    from namecli.parts.explaining import Pairings
    from namecli.parts.model import part_model_for

    if settings.scorer_name != "name":
        raise OptionError("--explain describes the pairing of words, so it needs --scorer name")
    left, right = normalize_all(left, "latin"), normalize_all(right, "latin")
    pairings = Pairings(left, right, part_model_for(settings.models))
    return Strings(
        str(pairing) if a and b else "" for a, b, pairing in zip(left, right, pairings, strict=True)
    )
