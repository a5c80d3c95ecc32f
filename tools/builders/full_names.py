"""Fits the handful of weights that score a pairing of full names."""

import random
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from namecli._native.core import Strings
from namecli.matching.matcher import BATCH_ROWS, Matcher
from namecli.matching.selection import Selection
from namecli.parts.explaining import Pairings
from namecli.parts.model import TYPE, PartModel
from namecli.parts.weights import PRIOR
from namecli.settings import Settings
from namecli.store.models import Model
from namecli.store.reference import Reference
from namecli.text.normalize import normalize_all
from namecli.training.scorer import fit_weights
from tools.data import cmudict, draws, given_names, is_fitted, rows, surnames, with_typos

Pair = tuple[str, str, bool]

RIVALS = 3
PULL = 3.0
SCREENING_WEIGHT = 8.0
MATCH_WEIGHT = 2.0
"""Missing a match costs more than raising a wrong one."""


def _shortlists(folder: Path, model: Model) -> Iterator[Pair]:
    """Each fitted query with its best few names, as the model now ranks them."""
    ids, names = zip(*rows(folder / "names.csv"), strict=True)
    query_ids, queries = zip(
        *(r for r in rows(folder / "queries.csv") if is_fitted(r[1])), strict=True
    )
    gold = defaultdict(set)
    for query_id, match_id in rows(folder / "gold.csv"):
        gold[query_id].add(match_id)
    settings = Settings(min_score=0, models=(model,))
    matcher = Matcher(Reference.of(Strings(names)), settings, Selection(top=RIVALS), jobs=2)
    for batch in Reference.of(Strings(queries)).records.split(BATCH_ROWS):
        for matches in matcher.match(batch):
            for position, row in zip(matches.queries, matches.rows, strict=True):
                query = batch.first + position
                yield queries[query], names[row], ids[row] in gold[query_ids[query]]


def _homophones(shares: dict[str, float]) -> dict[str, list[str]]:
    """Among the commonest names, those that cmudict pronounces alike, give or take a vowel."""
    known, by_sound = dict(reversed(cmudict())), defaultdict(list)
    for name in sorted(shares, key=lambda name: -shares[name])[:5000]:
        if name.lower() in known:
            by_sound[re.sub(r" (AH|IH)(?= )", "", known[name.lower()])].append(name)
    return {a: [b for b in names if b != a] for names in by_sound.values() for a in names}


def _policy(model: PartModel) -> Iterator[Pair]:
    """Made-up pairs for what the lists of aliases rarely show: short, common, everyday names.

    A screening run must raise an initial, a nickname or a typo, and must not raise a relative.
    """
    rng = random.Random(0)
    given, family = draws(given_names(), rng), draws(surnames(), rng)
    given_alike, family_alike = _homophones(given_names()), _homophones(surnames())

    def respelled(word: str, alike: dict[str, list[str]]) -> str:
        return rng.choice(alike.get(word) or [word])

    for _ in range(200):
        first, other, last = next(given), next(given), next(family)
        name, (a, b) = f"{first} {last}", rng.sample("ABCDEJLMRS", 2)
        nickname = rng.choice(model.nicknames.get(first.lower(), [first]))
        yield name, f"{first[0]} {last}", True
        yield name, f"{nickname} {last}", True
        yield name, f"{first} {with_typos(last, len(last) > 5, rng)}", True
        yield name, f"{last}, {first} {rng.choice([other, a])}", True
        yield name, f"{name} {rng.choice(['Jr', 'Sr'])}", True
        yield name, f"{respelled(first, given_alike)} {respelled(last, family_alike)}", True
        yield name, f"{other} {last}", first == other
        yield name, rng.choice([first, last]), False
        yield f"{first} {a} {last}", f"{first} {b} {last}", False
        yield f"{name} Jr", f"{name} Sr", False


def fit(data: Path, parts: dict[str, Any]) -> np.ndarray:
    model = PartModel(parts)
    screening = [
        (left, right, label == "1")
        for left, right, label, _ in rows(data / "pairs" / "screening.csv")
        if is_fitted(left)
    ]
    weights = parts["traits"]
    for _ in range(2):  # the rivals that matter depend on the weights
        current = Model.of(TYPE, {**parts, "traits": weights})
        listed = [pair for name in ("ofac", "dblp") for pair in _shortlists(data / name, current)]
        left, right, labels = zip(*screening, *listed, *_policy(model), strict=True)
        sides = (normalize_all(Strings(side), "latin") for side in (left, right))
        traits = Pairings(*sides, model).traits
        counts = np.where(np.arange(len(labels)) < len(screening), SCREENING_WEIGHT, 1.0)
        counts *= np.where(labels, MATCH_WEIGHT, 1.0)
        counts *= traits[:, list(PRIOR).index("bias")]  # single words keep the part model's odds
        weights = fit_weights(traits, np.array(labels), [*PRIOR.values()], PULL, counts)
    return weights
