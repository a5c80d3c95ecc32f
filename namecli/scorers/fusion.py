"""Holmes and McCabe (2002): Dice's 2 |A and B| / (|A| + |B|) over phonetic codes and digrams."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.phonetics.keys.encoder import Encoder
from namecli.scorers.pairwise import ratio
from namecli.scorers.sets import SetScorer
from namecli.text.ngrams import ngrams


class Fusion(SetScorer):
    def features(self, texts: Strings) -> Iterable[Iterable[str]]:
        # Trailing zeros are stripped, or a short name's K6000, K600, K60 and K6 would count one
        # sound four times. The ## prefix keeps a short code from being equal to a digram.
        for text, codes in zip(texts, Encoder("fusion").encode(texts), strict=True):
            yield [*(f"##{code.rstrip('0')}" for code in codes.split()), *ngrams(text, 2)]

    def fingerprint(self) -> str:
        return Encoder("fusion").fingerprint(self.names.texts)

    def coefficient(self, shared: NDArray[Any], size_sum: NDArray[Any]) -> NDArray[np.uint32]:
        return ratio(2 * shared, size_sum)
