"""The shipped name model, cut down to a few kilobytes for tests. It runs, but scores badly."""

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_model import features
from namecli.name_model.model import TYPE
from namecli.store.models import Model, shipped_model

_ROWS, _LETTERS, _EXAMPLES = 64, 900, 40
_WORDS = ["john", "smith", "anna", "bill", "william", "li", "xiao", "long", "trading", "李", "小"]


def small_scorer() -> Model:
    data = dict(shipped_model(TYPE).data)
    hashes = np.asarray(core.Alphabet(data["alphabet"]).table_hashes(Strings(_WORDS)))
    alphabet, token_pairs, pieces, frequencies = (
        data.setdefault(key, dict(data.pop(key)))
        for key in ("alphabet", "judge", "pieces", "usage")
    )
    alphabet |= {key: alphabet[key][:_LETTERS] for key in ("points", "folds", "scripts")}
    alphabet["latin"] = alphabet["latin"].slice(0, _LETTERS)
    token_pairs["weights"] = token_pairs["weights"][: _ROWS * core.TOKEN_PAIR_WIDTH]
    token_pairs["replay"] = {
        side: words.slice(0, _EXAMPLES) for side, words in token_pairs["replay"].items()
    }
    data["gram_vectors"] = data["gram_vectors"][: _ROWS * core.VECTOR_SIZE]

    rows = np.isin(pieces["hashes"], hashes)
    pieces |= {key: np.asarray(pieces[key])[rows] for key in ("hashes", "languages", "costs")}
    sounds, numbers = np.unique(np.asarray(pieces["sounds"])[rows], return_inverse=True)
    pieces |= {key: np.asarray(pieces[key])[sounds] for key in ("sound_hashes", "sound_sizes")}
    pieces["sounds"] = numbers.astype(np.uint16)
    rows = np.isin(frequencies["hashes"], hashes)
    frequencies |= {
        key: np.asarray(frequencies[key]).reshape(len(rows), -1)[rows].ravel()
        for key in frequencies
    }

    for key in (features.PERSON.key, features.ORGANISATION.key):
        replay, count = data[key]["replay"], len(data[key]["replay"]["weights"])
        kept = {name: array[: len(array) // count * _EXAMPLES] for name, array in replay.items()}
        data[key] = data[key] | {"replay": kept}
    return Model.of(TYPE, data | {"identity": "small"})
