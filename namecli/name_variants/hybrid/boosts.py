"""Boosts that are added to the ranker's log-odds, mostly in favour of real names.

They are fixed constants, because training cannot learn them. The labelled pairs seldom give one
common name as a variant of another, so the ranker learns to prefer a rare misspelling to a real
name.
"""

import numpy as np

from namecli.arrays.ragged import Numbers
from namecli.name_variants.hybrid.features import Features
from namecli.name_variants.hybrid.ranker import Floats
from namecli.name_variants.hybrid.sources import LINKED, RESPELLED

_PER_LEVEL, _LINKED_SOUNDALIKE, _RESPELLED = 0.05, 1.0, 1.0

# In the labelled pairs a surname often gains a particle (Meyer, Demeyer). That suits few other
# names, so an unknown word made by adding a prefix is penalised.
_INVENTED_PREFIX = -2.0

# If the token-pair classifier accepts a common name, such as Kathryn for Catherine, its log-odds
# are raised to at least a floor.
_COMMON_LEVEL, _ACCEPTED, _SUREST = 9, 2, 6
_FLOOR, _FLOOR_PER_LOG_ODDS, _FLOOR_PER_LEVEL, _FLOOR_SOUNDALIKE = -9.3, 0.7, 0.5, 1.0


def boosted(log_odds: Floats, source: Numbers, features: Features, pair_log_odds: Floats) -> Floats:
    level = np.maximum(features["as given name"], features["as family name"])
    is_alike = features["same sound"]
    is_invented = ~features["is attested"] & ~features["is listed"]
    is_prefixed = (features["common prefix"] == 0) & (features["letters lost"] == 0)
    log_odds = (
        log_odds
        + _PER_LEVEL * level
        + _LINKED_SOUNDALIKE * ((source == LINKED) & is_alike)
        + _RESPELLED * (source == RESPELLED)
        + _INVENTED_PREFIX * (is_invented & is_prefixed & (features["length difference"] > 1))
    )
    floor = (
        _FLOOR
        + _FLOOR_PER_LOG_ODDS * np.minimum(pair_log_odds, _SUREST)
        + _FLOOR_PER_LEVEL * level
        + _FLOOR_SOUNDALIKE * is_alike
    )
    has_floor = (level >= _COMMON_LEVEL) & (pair_log_odds > _ACCEPTED)
    return np.asarray(np.where(has_floor, np.maximum(log_odds, floor), log_odds))
