"""Trains the shipped similarity of name parts."""

import random
from collections import defaultdict
from collections.abc import Callable
from math import exp
from pathlib import Path
from typing import Any

import nicknames
import numpy as np
from rapidfuzz.distance import Levenshtein

from namecli._native.core import Strings
from namecli.pairs import Candidates
from namecli.parts.model import PartModel
from namecli.parts.weights import PRIOR
from namecli.training.parts import Example, Schedule, fresh_weights, quantized, train
from tools.builders import part_examples
from tools.data import surnames

ROWS = 1 << 17
SCHEDULE = Schedule(epochs=24, rate=0.002, dropout=0.65)
TRANSLITERATIONS = 80_000
NICKNAME_LOG_ODDS = 3.0
SOFTENING = 0.3
"""The judges often disagree, so each label is moved this far towards a first model's verdict."""

# How much an example of each kind counts, beside 1 for a pair that people judged.
STRANGER_WEIGHT, WIKIDATA_WEIGHT = 0.15, 0.1


def _knowledge(groups: list[list[str]]) -> dict[str, Any]:
    triplets = nicknames.name_triplets()
    pairs = sorted({(t.name1, t.name2) for t in triplets if (t.name1 + t.name2).isalpha()})
    return {
        "commonness": part_examples.commonness(groups),
        "names": Strings(name for name, _ in pairs),
        "nicknames": Strings(nickname for _, nickname in pairs),
        "nickname_log_odds": NICKNAME_LOG_ODDS,
        "traits": np.array([*PRIOR.values()], np.float32),
    }


def _log_odds(examples: list[Example], judge: PartModel) -> list[float]:
    left, right, *_ = zip(*examples, strict=True)
    one_each = np.arange(len(examples) + 1, dtype=np.uint32)
    pairs = Candidates(one_each, one_each[:-1])
    return judge.similarities(Strings(left), Strings(right), pairs).tolist()


def _softened(examples: list[Example], judge: PartModel) -> list[Example]:
    return [
        example._replace(label=(1 - SOFTENING) * example.label + SOFTENING / (1 + exp(-value)))
        for example, value in zip(examples, _log_odds(examples, judge), strict=True)
    ]


def _doubted(examples: list[Example], judge: PartModel, weight: float) -> list[Example]:
    """The strangers that are not simply variants which nobody has judged."""
    return [
        example._replace(weight=weight)
        for example, value in zip(examples, _log_odds(examples, judge), strict=True)
        if value < 1 or Levenshtein.distance(example.left, example.right) > 3
    ]


def build(data: Path, held_out: Callable[[str], bool] = lambda _: False) -> dict[str, Any]:
    """`held_out` picks judged names to leave out, for fitting something else on top."""
    rng = random.Random(0)
    groups = part_examples.spelling_groups(data / "wikidata" / "variants.csv")
    judged = [
        example
        for kind in ("surname", "given")
        for example in part_examples.judged_pairs(data / "pairs" / f"{kind}-train.csv")
        if not held_out(example.left)
    ]
    knowledge = _knowledge(groups)
    blank = PartModel(knowledge | quantized(fresh_weights(1)))

    def trained(examples: list[Example]) -> dict[str, Any]:
        return knowledge | quantized(train(blank, fresh_weights(ROWS), examples, SCHEDULE))

    # The judged pairs are all near misses. A search also meets names that are merely similar.
    related: dict[str, set[str]] = defaultdict(set)
    for left, right, label, _ in judged:
        for word in (left, right) if label else ():
            related[word].add(left)
    for number, group in enumerate(groups):
        for word in group:
            related[word].add(str(number))
    western = sorted({w for example in judged for w in example[:2]} | {*map(str.lower, surnames())})
    anchors = [example.left for example in judged] * 3
    near_judged = list(part_examples.strangers(anchors, western, related, rng))

    spellings = rng.sample(part_examples.transliterations(groups, rng), TRANSLITERATIONS)
    world = sorted({word for example in spellings for word in example[:2]})
    anchors = [rng.choice(example[:2]) for example in spellings]
    near_spellings = list(part_examples.strangers(anchors, world, related, rng))

    judge = PartModel(trained(judged))
    return trained(
        _softened(judged, judge)
        + list(part_examples.inferred_pairs(judged, rng))
        + _doubted(near_judged, judge, STRANGER_WEIGHT)
        + [example._replace(weight=WIKIDATA_WEIGHT) for example in spellings]
        + _doubted(near_spellings, judge, WIKIDATA_WEIGHT)
    )
