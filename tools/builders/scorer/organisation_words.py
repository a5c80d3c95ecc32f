"""What is counted of the words of organisations' names: how common and how dispensable each is."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import log2
from pathlib import Path

import numpy as np

from tools.builders.scorer.folding import words_of
from tools.data import AliasSet

TOP_LEVEL = 15
_LEAST_HOLDERS = 3
_STEPS_PER_DOUBLING = 1.5
_SHARE_AT_LEVEL_0 = 1 / 30_000
_LEAST_VERDICTS, _DOUBT = 4, 3

# Among organisations a personal name is rarer than among people: Smith is no Holdings.
_PERSONAL_DISCOUNT = 0.55
_LIGHTEST = 0.06


def levels(data: Path, sources: Sequence[str]) -> dict[str, int]:
    """A word counts once for an entity. A small source counts for more, though not in full."""
    holders: Counter[str] = Counter()
    weighted: Counter[str] = Counter()
    total = 0.0
    for source in sources:
        entities = AliasSet.read(data / source).part(fitted=True).entities()
        counts = Counter(word for names in entities for word in set(words_of(" ".join(names))))
        holders += counts
        weighted.update({word: n / len(entities) ** 0.5 for word, n in counts.items()})
        total += len(entities) ** 0.5

    def level(word: str) -> int:
        steps = _STEPS_PER_DOUBLING * log2(weighted[word] / total / _SHARE_AT_LEVEL_0)
        return min(TOP_LEVEL, max(1, round(steps)))

    return {word: level(word) for word, count in holders.items() if count >= _LEAST_HOLDERS}


def _verdicts(names: Iterable[str]) -> tuple[set[str], set[str]]:
    """The words that one of an entity's names merely adds to another, and those that both have."""
    listed, *aliases = (set(words_of(name)) for name in names)
    dropped, kept = set(), set()
    for alias in aliases:
        kept |= alias & listed
        if alias <= listed or listed <= alias:
            dropped |= alias ^ listed
    return dropped, kept - dropped


def dispensability(data: Path, sources: Sequence[str]) -> dict[str, int]:
    dropped: Counter[str] = Counter()
    seen: Counter[str] = Counter()
    for source in sources:
        for names in AliasSet.read(data / source).part(fitted=True).entities():
            lost, kept = _verdicts(names)
            dropped.update(lost)
            seen.update(lost | kept)
    return {
        word: round(TOP_LEVEL * count / (seen[word] + _DOUBT))
        for word, count in dropped.items()
        if seen[word] >= _LEAST_VERDICTS
    }


def weights() -> np.ndarray:
    """A word's weight, by its level among organisations and then by that among people."""
    steps = np.arange(TOP_LEVEL + 1) / TOP_LEVEL
    commonness = np.maximum(steps[:, None], _PERSONAL_DISCOUNT * steps)
    return (1 - (1 - _LIGHTEST) * commonness).astype(np.float32).ravel()
