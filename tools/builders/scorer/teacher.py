"""The teacher model, which is distilled into the token-pair classifier.

It is an ensemble of a first token-pair classifier and of boosted trees over nine phonetic keys. It
is more accurate on Latin spellings, but computing those keys for every word would cost a search
more than all its other work together.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from random import Random

import lightgbm
import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import OSA, Indel, JaroWinkler, Postfix, Prefix

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_model.embeddings import WordModel, frequency_levels
from namecli.phonetics.keys import KEYS
from tools.builders.scorer.word_pairs import LabelledPair, Pair

_KEYS = ["soundex", "fuzzy-soundex", "nysiis", "metaphone", "mra", "phonex", "phonix", "cologne"]
_KEYS += ["double-metaphone"]
_MEASURES = [OSA.distance, JaroWinkler.similarity, Indel.normalized_similarity]
_MEASURES += [Prefix.similarity, Postfix.similarity]
_BOOSTING = {"objective": "binary", "learning_rate": 0.1, "num_leaves": 48, "verbose": -1}
_BOOSTING |= {"feature_fraction": 0.5, "deterministic": True, "force_row_wise": True}
_TREES = 250
_SHARE_OF_TREES = 0.45


@cache
def _codes(word: str) -> list[str]:
    letters = "".join(filter(str.isalpha, word)).upper() or "A"
    return [KEYS[key](letters).partition(" ")[0] for key in _KEYS]


@cache
def _letter_counts(word: str) -> list[int]:
    return [len(word), *map(word.count, "abcdefghijklmnopqrstuvwxyz")]


class Teacher:
    def __init__(self, network: WordModel, labelled: Sequence[LabelledPair]) -> None:
        self._network = network
        table = self._table([pair[:2] for pair in labelled])
        labelled = lightgbm.Dataset(table, [pair.label for pair in labelled])
        self._trees = lightgbm.train(_BOOSTING, labelled, _TREES)

    def _table(self, pairs: Sequence[Pair]) -> NDArray[np.float32]:
        in_order = [word for pair in pairs for word in sorted(pair, key=lambda w: (len(w), w))]
        distinct, numbers = core.distinct(Strings(in_order))
        words, (left, right) = distinct.tolist(), np.asarray(numbers).reshape(-1, 2).T
        counts = np.array([_letter_counts(word) for word in words], np.float32)
        ends = np.array([(ord(word[0]), ord(word[-1])) for word in words])
        own = np.c_[counts[:, 0], frequency_levels(self._network.encode(distinct))[:, :2], ends]
        codes = np.array([_codes(word) for word in words], object)
        vectors = self._network.vectors(distinct)
        return np.column_stack(
            [
                own[left],
                own[right],
                counts[left] - counts[right],
                np.einsum("ij,ij->i", vectors[left], vectors[right]),
                *(process.cpdist(in_order[::2], in_order[1::2], scorer=m) for m in _MEASURES),
                *(process.cpdist(key[left], key[right], scorer=OSA.distance) for key in codes.T),
            ]
        ).astype(np.float32)

    def chances(self, pairs: Sequence[Pair], bias: float) -> list[float]:
        """The probability that each pair is one name, with `bias` subtracted from its log-odds."""
        by_trees = self._trees.predict(self._table(pairs), raw_score=True)
        by_network = self._network.log_odds(*zip(*pairs, strict=True))
        log_odds = _SHARE_OF_TREES * by_trees + (1 - _SHARE_OF_TREES) * by_network - bias
        return (1 / (1 + np.exp(-log_odds))).tolist()


def transplanted(
    labelled: Sequence[LabelledPair], words: Sequence[str], count: int, rng: Random
) -> Iterator[Pair]:
    """Makes unlabelled pairs by applying the edit of a labelled pair to another word."""
    containing = defaultdict(list)
    for word in words:
        marked = f"^{word}$"
        for size in range(1, 7):
            for start in range(len(marked) - size + 1):
                containing[marked[start : start + size]].append(marked)
    for left, right, _ in rng.choices(labelled, k=count):
        old, new = f"^{left}$", f"^{right}$"
        start = Prefix.similarity(old, new) - 1
        end = Postfix.similarity(old[start + 1 :], new[start + 1 :]) - 1
        old, new = old[start : len(old) - end], new[start : len(new) - end]
        if len(old) > 4 and len(new) > 4 and rng.random() < 0.7:  # keep one end of a long change
            cut = rng.randint(2, min(len(old), len(new)) - 2)
            old, new = rng.choice([(old[:cut], new[:cut]), (old[-cut:], new[-cut:])])
        if old != new and old in containing:
            host = rng.choice(containing[old])
            if changed := host.replace(old, new, 1).strip("^$"):
                yield host.strip("^$"), changed
