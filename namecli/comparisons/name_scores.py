"""Asks the name model about single names, and about given pairs of names."""

import numpy as np

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.arrays.numbering import pair_keys
from namecli.arrays.pairs import FULL_SCORE
from namecli.comparisons.values import Floats, Integers
from namecli.name_model.embeddings import frequency_levels, level_of
from namecli.name_model.model import NameModel, chosen_model, opened
from namecli.name_model.parsing import tokenize_all
from namecli.store.names import Structure

_SHARE_AT_LEVEL_0 = 5e-7
"""The name model stores a word's frequency as a level, and each level doubles the share."""


def built_in_model() -> NameModel:
    return opened(chosen_model(()))


def encoded(model: NameModel, names: Strings, kind: str) -> Structure:
    """The names' parses, with the embeddings of their words."""
    return model.encode_cells(tokenize_all(names, kind), kind)


def distinct_names(left: Strings, right: Strings) -> tuple[Strings, Integers, Integers]:
    """The distinct texts of both sides, and each side's positions among them."""
    names, labels = core.distinct(Strings.concatenate([left, right]))
    numbers = np.where(np.asarray(labels) == NONE, len(names), labels)
    with_blank = Strings.concatenate([names, Strings([""])])
    return with_blank, numbers[: len(left)], numbers[len(left) :]


def scores_of(model: NameModel, names: Structure, left: Integers, right: Integers) -> Floats:
    """The name model's score for each pair of positions among the encoded names."""
    cells, count = model.cells(names), len(names["cell_starts"]) - 1
    pairs, labels = np.unique(pair_keys(left, right), return_inverse=True)
    starts = np.searchsorted(pairs >> 32, np.arange(count + 1)).astype(np.uint32)
    found_starts, found, found_scores, _ = model.classifier.score(
        cells, cells, starts, pairs.astype(np.uint32), 0
    )
    scored = np.repeat(np.arange(count), np.diff(found_starts)) << 32 | np.asarray(found)
    scores = np.zeros(len(pairs))
    scores[np.searchsorted(pairs, scored)] = np.asarray(found_scores) / FULL_SCORE
    return np.asarray(scores[labels])


def usual_shares(model: NameModel, words: Strings, role: str) -> Floats:
    """The share of people who have each word as their `given` or `family` name, or 0."""
    levels = level_of(frequency_levels(model.encode(words)), role)
    return np.asarray(np.where(levels > 0, _SHARE_AT_LEVEL_0 * 2.0**levels, 0.0))


def organisation_log_odds(model: NameModel, names: Strings) -> Floats:
    """For each name, the log-odds that it is an organisation's and not a person's."""
    cells = model.cells(encoded(model, names, "auto"))
    return np.asarray(cells.organisation_log_odds(), np.float64)
