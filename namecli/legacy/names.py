"""Splits names into words, and encodes those for the compiled scorer."""

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.legacy.model import PartModel
from namecli.legacy.roles import KEPT_WHOLE, SPELLED_OUT, role_of
from namecli.runtime.parallel import in_order
from namecli.store.names import Structure

_WORDS_AT_ONCE = 2048


def split(names: Strings, model: PartModel, jobs: int = 1) -> Structure:
    """Returns the arrays that an index stores for `full_names`. Each word is encoded only once."""
    every_word, starts = core.split_words(names, Strings(KEPT_WHOLE))
    distinct, words = core.distinct(every_word)
    vocabulary = [SPELLED_OUT.get(word, word) for word in distinct]
    batches = (
        vocabulary[i : i + _WORDS_AT_ONCE] for i in range(0, len(vocabulary), _WORDS_AT_ONCE)
    )
    jobs = jobs if len(vocabulary) > _WORDS_AT_ONCE else 1
    return {
        "vocabulary": distinct,
        "parts": memoryview(b"".join(in_order(model.encode, batches, jobs))),
        "roles": np.fromiter(map(role_of, vocabulary), np.uint8, len(vocabulary)),
        "starts": starts,
        "words": words,
    }


def full_names(stored: Structure) -> core.FullNames:
    parts = core.Parts(stored["parts"])
    return core.FullNames(parts, stored["roles"], stored["starts"], stored["words"])
