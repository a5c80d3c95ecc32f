"""A word's embedding and a token pair's log-odds, each of which is a sum of rows of a table."""

import numpy as np

from namecli._native import core

_LARGEST_COMPONENT = 63
_MAX_LOG_ODDS, _STEPS_PER_UNIT = 31, 256


def _summed(table, width, rows):
    return np.asarray(table).view(np.int8).reshape(-1, width)[rows].sum(axis=0, dtype=int)


def vector(data, gram_rows):
    """Scaled to a fixed length, in whole numbers."""
    total = _summed(data["gram_vectors"], core.VECTOR_SIZE, gram_rows)
    scaled = total * core.VECTOR_NORM / np.sqrt(total @ total + 1)
    return np.clip(np.rint(scaled), -_LARGEST_COMPONENT, _LARGEST_COMPONENT)


def log_odds(classifier, feature_rows):
    """The first sum counts as it is. The others, where positive, count for and against in turn."""
    linear, *hidden = _summed(classifier["weights"], core.TOKEN_PAIR_WIDTH, feature_rows)
    active = np.maximum(hidden, 0)
    exact = classifier["unit"] * (linear + active[::2].sum() - active[1::2].sum())
    return (
        np.floor(np.clip(exact, -_MAX_LOG_ODDS, _MAX_LOG_ODDS) * _STEPS_PER_UNIT) / _STEPS_PER_UNIT
    )
