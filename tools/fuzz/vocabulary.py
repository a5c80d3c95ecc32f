"""Cuts the vocabulary of `variants` down to its common words.

Each run embeds the whole vocabulary at its start, which takes half a minute under the sanitizers.
"""

from dataclasses import replace

import numpy as np

from namecli.arrays.ragged import owners_of, starts_of
from namecli.name_variants.hybrid import method
from namecli.name_variants.hybrid.model import Attested, Links, shipped_hybrid_model

_LEAST_LEVEL = 6
"""About 2,000 of the 100,000 words are at least this frequent."""


def keep_common_words() -> None:
    model = shipped_hybrid_model()
    is_kept = model.attested.level >= _LEAST_LEVEL
    kept, renumbered = np.flatnonzero(is_kept).astype(np.uint32), np.cumsum(is_kept) - 1
    owners = owners_of(starts_of(model.links.counts))
    ends = np.array([owners, owners + model.links.offsets])
    owners, others = renumbered[ends[:, is_kept[ends].all(axis=0)]]
    links = Links(
        np.bincount(owners, minlength=len(kept)).astype(np.uint8),
        (others - owners).astype(np.int32),
    )
    attested = Attested(*(column.take(kept) for column in model.attested))
    small = replace(model, attested=attested, links=links)
    method.shipped_hybrid_model = lambda: small
