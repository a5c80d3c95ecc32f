"""What real names gain on top of the ranker's log-odds.

These amounts are set and not fitted: judged pairs seldom list one common name under another, so a
fit learns that a rare misspelling beats a real name.
"""

import numpy as np

from namecli.arrays.ragged import Numbers
from namecli.name_variants.evidence import Evidence
from namecli.name_variants.ranker import Floats
from namecli.name_variants.sources import LINKED, RESPELLED

_PER_LEVEL, _LINKED_SOUNDALIKE, _RESPELLED = 0.05, 1.0, 1.0

# The judged surnames often gain a particle, as in Demeyer, which suits few other names.
_INVENTED_PREFIX = -2.0

# A common name that the judge accepts has a floor under its odds, as Kathryn has for Catherine.
_COMMON_LEVEL, _ACCEPTED, _SUREST = 9, 2, 6
_FLOOR, _FLOOR_PER_ODDS, _FLOOR_PER_LEVEL, _FLOOR_SOUNDALIKE = -9.3, 0.7, 0.5, 1.0


def favoured(odds: Floats, source: Numbers, evidence: Evidence, judged: Floats) -> Floats:
    level = np.maximum(evidence["as given name"], evidence["as family name"])
    is_alike = evidence["same sound"]
    is_invented = ~evidence["is attested"] & ~evidence["is listed"]
    is_prefixed = (evidence["same start"] == 0) & (evidence["letters lost"] == 0)
    odds = (
        odds
        + _PER_LEVEL * level
        + _LINKED_SOUNDALIKE * ((source == LINKED) & is_alike)
        + _RESPELLED * (source == RESPELLED)
        + _INVENTED_PREFIX * (is_invented & is_prefixed & (evidence["growth"] > 1))
    )
    floor = (
        _FLOOR
        + _FLOOR_PER_ODDS * np.minimum(judged, _SUREST)
        + _FLOOR_PER_LEVEL * level
        + _FLOOR_SOUNDALIKE * is_alike
    )
    has_floor = (level >= _COMMON_LEVEL) & (judged > _ACCEPTED)
    return np.asarray(np.where(has_floor, np.maximum(odds, floor), odds))
