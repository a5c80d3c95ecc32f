"""Computes measures, given by name, from plain data in memory.

Counts are `int`. A value that is undefined, such as `auc` when no result is wrong, is NaN.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from math import fsum, nan
from typing import NamedTuple, TypeAlias

from namecli.evaluation import CLUSTERED, COUNTED, MEASURES, RANKED, SCORED
from namecli.evaluation.clustered import Overlap, Overlaps, pair_counts
from namecli.evaluation.counted import Counts
from namecli.evaluation.ranked import RECALL_LEVELS, Ranking
from namecli.evaluation.scored import Scores
from namecli.runtime.errors import OptionError
from namecli.runtime.registry import Registry

Gold: TypeAlias = Mapping[str, Mapping[str, int]]
"""Each query's judged matches with their relevance, which is above 0 for a right one."""

Results: TypeAlias = Mapping[str, Sequence[tuple[str, float]]]
"""A run: each query's matches with their scores, best first, and none twice."""

_CURVE = {f"iprec@{level}": level for level in RECALL_LEVELS}


class Measure(NamedTuple):
    name: str
    group: Registry[Callable[..., float]]
    compute: Callable[..., float]


def parse(name: str) -> Measure:
    if name in _CURVE:
        return Measure(name, RANKED, partial(RANKED["iprec@R"], _CURVE[name]))
    stem, at, k = name.partition("@")
    if f"{stem}@K" in RANKED.names and re.fullmatch("[1-9][0-9]{0,8}", k):
        return Measure(name, RANKED, partial(RANKED[f"{stem}@K"], int(k)))
    for group in (COUNTED, RANKED, SCORED, CLUSTERED):
        if not at and name in group.names:
            return Measure(name, group, group[name])
    raise OptionError(
        f"no measure is called {name!r}: try {', '.join(entry.name for entry in MEASURES)},"
        " where K is a whole number from 1 and R is one of 0.0, 0.1, ... 1.0"
    )


def parse_all(names: Iterable[str]) -> list[Measure]:
    """Each measure once, with `iprec` standing for its eleven levels."""
    spelled_out = (each for name in names for each in (_CURVE if name == "iprec" else [name]))
    return [parse(name) for name in dict.fromkeys(spelled_out)]


def _run_measures(names: Iterable[str]) -> list[Measure]:
    chosen = parse_all(names)
    for name, group, _ in chosen:
        if group is CLUSTERED:
            raise OptionError(f"{name} needs a run with a cluster_id column, as dedupe writes")
    return chosen


def evaluate(
    gold: Gold, run: Results, measures: Sequence[str], *, symmetric: bool = False
) -> dict[str, float]:
    """The measures of a whole run.

    Ranked measures are averaged over the queries that have a judgement. `symmetric` says that both
    arguments hold every pair in both directions, and makes the other measures count it once.
    """
    chosen = _run_measures(measures)
    groups = {measure.group for measure in chosen}
    values: dict[str, float] = {}
    if RANKED in groups:
        rankings = [Ranking.of(judged, run.get(q, ())) for q, judged in gold.items() if judged]
        for name, group, compute in chosen:
            if group is RANKED:
                values[name] = fsum(map(compute, rankings)) / len(rankings) if rankings else nan
    if groups - {RANKED}:
        scores = pooled_scores(gold, run, symmetric)
        right = scores.right.total()
        counts = Counts(scores.relevant, right + scores.wrong.total(), right)
        for name, group, compute in chosen:
            if group is not RANKED:
                values[name] = compute(counts if group is COUNTED else scores)
    return {measure.name: values[measure.name] for measure in chosen}


def pooled_scores(gold: Gold, run: Results, symmetric: bool) -> Scores:
    """The scores of all results, whatever their query."""
    relevant = sum(
        relevance > 0
        for query, judged in gold.items()
        for match, relevance in judged.items()
        if not symmetric or query <= match
    )
    pairs = (
        (score, query in gold and gold[query].get(match, 0) > 0)
        for query, results in run.items()
        for match, score in results
        if not symmetric or query <= match
    )
    return Scores.of(pairs, relevant)


def evaluate_queries(
    gold: Gold, run: Results, measures: Sequence[str]
) -> Iterator[tuple[str, str, float]]:
    """(query, measure, value) for each query that bears on the measure, in the gold's order."""
    chosen = _run_measures(measures)
    for name, group, _ in chosen:
        if group is SCORED:
            raise OptionError(f"{name} describes a whole run, so it has no value per query")
    for query in dict.fromkeys([*gold, *run]):
        judged, results = gold.get(query, {}), run.get(query, ())
        ranking = Ranking.of(judged, results)
        counts = Counts(len(ranking.ideal), len(results), len(ranking.ranks))
        for name, group, compute in chosen:
            if judged or (results and group is COUNTED):
                yield query, name, compute(counts if group is COUNTED else ranking)


def span_measures(names: Iterable[str]) -> list[Measure]:
    """Functions of `Counts`, since spans have neither ranks nor scores."""
    chosen = parse_all(names)
    for name, group, _ in chosen:
        if group is not COUNTED:
            offered = ", ".join(COUNTED.names)
            raise OptionError(f"{name} needs ranks or scores, which spans lack: try {offered}")
    return chosen


def cluster_measures(names: Iterable[str]) -> list[Measure]:
    chosen = parse_all(names)
    for name, group, _ in chosen:
        if group not in (COUNTED, CLUSTERED):
            offered = ", ".join([*COUNTED.names, *CLUSTERED.names])
            raise OptionError(f"{name} needs ranks or scores, which clusters lack: try {offered}")
    return chosen


def evaluate_clusters(overlaps: Overlaps, measures: Sequence[str]) -> dict[str, float]:
    """The measures of a clustering. The counted ones are over the pairs that share a cluster."""
    counts = pair_counts(overlaps)
    return {
        name: compute(counts if group is COUNTED else overlaps)
        for name, group, compute in cluster_measures(measures)
    }


def evaluate_rows(
    rows: Iterable[tuple[str, Overlap]], measures: Sequence[str]
) -> Iterator[tuple[str, str, float]]:
    """(id, measure, value) for each clustered row. One that is in no pair has only B-cubed."""
    chosen = cluster_measures(measures)
    for id, overlap in rows:
        for name, group, compute in chosen:
            if group is CLUSTERED:
                yield id, name, compute({overlap: 1})
            elif any(overlap.pairs):
                yield id, name, compute(overlap.pairs)


def evaluate_pairs(
    pairs: Iterable[tuple[float, bool]], measures: Sequence[str]
) -> dict[str, float]:
    """The measures of labelled pairs, each given as its score and whether it is a match."""
    chosen = parse_all(measures)
    for name, group, _ in chosen:
        if group is not SCORED:
            offered = ", ".join(SCORED.names)
            raise OptionError(f"{name} needs gold and a run; scored pairs have {offered}")
    scores = Scores.of(pairs)
    return {name: compute(scores) for name, _, compute in chosen}
