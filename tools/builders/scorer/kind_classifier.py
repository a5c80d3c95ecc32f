"""Fits the kind classifier: a logistic regression that tells organisations from people."""

from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_array, hstack

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_model.embeddings import WordModel, frequency_levels
from namecli.name_model.parsing import ROLE_MASK, Role, parse_all, tokenize_all
from namecli.training.pair_classifier import logistic
from tools.data import AliasSet, in_natural_order, surnames

_LEVELS, _ROLES = 16, 128
_MOST_NAMES, _SINGLE_NAMES = 8000, 1500
_PENALTY = 3.0


def _one_hot(columns: np.ndarray, width: int) -> csr_array:
    rows = np.arange(len(columns))
    return csr_array((np.ones(len(rows)), (rows, columns)), shape=(len(rows), width))


def _shared_terms() -> np.ndarray:
    """Ties the weights of the table by term frequency, which has too many cells to fit one by one.

    A cell's weight is the sum of terms for its row, its column and the coarse block that it lies
    in.
    """
    row, column = np.divmod(np.arange(_LEVELS**2), _LEVELS)
    steps = np.arange(1, _LEVELS)
    blocks = (row + 2) // 3 * _LEVELS + (column + 2) // 3
    return np.c_[
        row[:, None] >= steps, column[:, None] >= steps, blocks[:, None] == np.unique(blocks)
    ]


def _names(data: Path, sources: Sequence[str]) -> tuple[list[str], list[str]]:
    """People and organisations, with no source far outweighing the others."""
    rng = Random(0)

    def some(source: str, most: int) -> list[str]:
        entities = AliasSet.read(data / source).part(fitted=True).entities()
        names = [name for entity in entities for name in entity]
        return rng.sample(names, min(most, len(names)))

    listed = some("ofac", _MOST_NAMES)
    people = [*some("dblp", 2 * _MOST_NAMES), *listed, *map(in_natural_order, listed)]
    people += [*some("scripts", _MOST_NAMES), *rng.sample(list(surnames()), _SINGLE_NAMES)]
    return people, [name for source in sources for name in some(source, _MOST_NAMES)]


def fit(model: WordModel, data: Path, sources: Sequence[str]) -> dict[str, Any]:
    """`sources` names the data sets of organisations."""
    people, organisations = _names(data, sources)
    parses = parse_all(tokenize_all(Strings([*people, *organisations]), "auto"), "auto")
    labels = np.arange(len(people) + len(organisations)) >= len(people)
    counts = np.diff(parses.cell_starts)
    cell_of = np.repeat(np.repeat(np.arange(len(counts)), counts), np.diff(parses.reading_starts))
    by_cell = csr_array(_one_hot(cell_of, len(counts)).T * (1 / counts[cell_of]))
    words, roles = np.asarray(parses.words), np.asarray(parses.roles)
    is_word = roles & ROLE_MASK == Role.WORD
    holds = by_cell @ csr_array(_one_hot(words, len(parses.vocabulary)) * is_word[:, None])
    given, family, organisation, *_ = frequency_levels(model.encode(parses.vocabulary)).T.astype(
        int
    )
    frequencies = _one_hot(organisation * _LEVELS + np.maximum(given, family), _LEVELS**2)
    terms, vectors = _shared_terms(), model.vectors(parses.vocabulary)
    parts = [
        csr_array(holds @ frequencies) @ csr_array(terms.astype(float)),
        by_cell @ _one_hot(roles, _ROLES),
        csr_array(holds @ vectors),
        csr_array(np.ones((len(counts), 1))),
    ]
    table = csr_array(hstack(parts))
    importance = np.where(labels, len(people) / len(organisations), 1)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        log_odds = table @ weights
        misfit = importance @ (np.logaddexp(0, log_odds) - labels * log_odds)
        slope = table.T @ (importance * (logistic(log_odds) - labels))
        return misfit + _PENALTY * weights @ weights / 2, slope + _PENALTY * weights

    best = minimize(loss, np.zeros(table.shape[1]), jac=True, method="L-BFGS-B", tol=1e-7).x
    ends = np.cumsum([part.shape[1] for part in parts])[:-1]
    by_terms, by_role, direction, [bias] = np.split(best, ends)
    unit = np.abs(direction).max() / 127
    return {
        "by_usage": (terms @ by_terms).astype(np.float32),
        "by_role": by_role.astype(np.float32),
        "direction": np.rint(direction / unit).astype(np.int8).view(np.uint8),
        "per_cosine": float(unit * core.VECTOR_NORM),
        "bias": float(bias),
    }
