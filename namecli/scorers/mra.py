"""The match rating approach (MRA): the names' MRA codes, or codexes, are rated from 0 to 6."""

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates, Hits
from namecli.phonetics.keys.encoder import Encoder
from namecli.runtime.settings import Settings
from namecli.scorers.base import Scorer
from namecli.scorers.pairwise import passing, ratio
from namecli.store.names import Names


class MatchRating(Scorer):
    # By default, accept any rating that reaches the method's own minimum.
    default_min_score = 0.0001

    def __init__(self, names: Names, settings: Settings) -> None:
        super().__init__(names, settings)
        encoder = Encoder("mra")
        self._encode = encoder.encode
        self._codexes = names.column(
            "mra", "codexes", lambda: self._encode(names.texts), encoder.fingerprint(names.texts)
        )

    def verify(self, queries: Strings, candidates: Candidates) -> Hits:
        ratings = core.match_ratings(
            self._encode(queries), self._codexes, candidates.starts, candidates.names
        )
        return passing(candidates, ratio(np.asarray(ratings), 6), self.min_score)
