"""Each measure against its definition, written out naively."""

import math
import random
from fractions import Fraction

import pytest

from namecli.evaluation import CLUSTERED, MEASURES
from namecli.evaluation.measures import evaluate, evaluate_pairs, evaluate_queries
from namecli.runtime.errors import OptionError


def random_case(seed):
    rng = random.Random(seed)
    gold, run = {}, {}
    for query in map(str, range(15)):
        if rng.random() < 0.85:
            judged = rng.sample(range(15), rng.randint(0, 9))
            gold[query] = {str(match): rng.choice([-1, 0, 1, 1, 3]) for match in judged}
        if rng.random() < 0.8:
            found = rng.sample(range(15), rng.randint(0, 15))
            scores = sorted((rng.randint(0, 6) / 6 for _ in found), reverse=True)
            run[query] = list(zip(map(str, found), scores, strict=True))
    return gold, run


def ratio(above, below):
    return above / below if below else 0


def naive_ranked(judged, results):
    gains = [max(judged.get(match, 0), 0) for match, _ in results]
    ideal = sorted((gain for gain in judged.values() if gain > 0), reverse=True)
    places = range(1, len(gains) + 1)

    def found(k):
        return sum(gain > 0 for gain in gains[:k])

    def dcg(gains):
        return sum(gain / math.log2(i + 2) for i, gain in enumerate(gains))

    values = {
        "map": ratio(sum(found(k) / k for k in places if gains[k - 1]), len(ideal)),
        "mrr": max((1 / k for k in places if gains[k - 1]), default=0),
        "r-precision": ratio(found(len(ideal)), len(ideal)),
    }
    for k in (1, 3, 20):
        values[f"p@{k}"] = found(k) / k
        values[f"recall@{k}"] = ratio(found(k), len(ideal))
        values[f"ndcg@{k}"] = ratio(dcg(gains[:k]), dcg(ideal[:k]))
    curve = {}
    for tenth in range(11):
        needed = math.floor(Fraction(tenth * len(ideal) + 5, 10))
        reaching = (found(k) / k for k in places if found(k) >= needed)
        curve[f"iprec@{tenth / 10}"] = max(reaching, default=0)
    return {**values, **curve, "11-point": sum(curve.values()) / 11}


def naive_pooled(gold, run):
    right = {(q, m) for q in gold for m in gold[q] if gold[q][m] > 0}
    scores = {(q, m): score for q in run for m, score in run[q]}
    found = right & scores.keys()

    def f1(threshold):
        kept = {pair for pair in scores if scores[pair] >= threshold}
        return Fraction(2 * len(kept & right), len(kept) + len(right))

    contests = [(scores[a], scores[b]) for a in found for b in scores.keys() - right]
    best = max(sorted(set(scores.values()), reverse=True), key=f1)
    return {
        "precision": len(found) / len(scores),
        "recall": len(found) / len(right),
        "f1": float(f1(0)),
        "relevant": len(right),
        "retrieved": len(scores),
        "relevant-retrieved": len(found),
        "auc": sum((a > b) + (a == b) / 2 for a, b in contests) / len(contests),
        "best-f1": float(f1(best)),
        "best-threshold": best,
    }


@pytest.mark.parametrize("seed", range(30))
def test_every_measure_agrees_with_its_definition(seed):
    gold, run = random_case(seed)
    by_query = {q: naive_ranked(gold[q], run.get(q, [])) for q in gold if gold[q]}
    ranked = list(naive_ranked({}, []))
    means = {name: sum(v[name] for v in by_query.values()) / len(by_query) for name in ranked}
    expected = means | naive_pooled(gold, run)
    assert {n.split("@")[0] for n in expected} == {
        e.name.split("@")[0] for e in MEASURES if e not in CLUSTERED
    }
    assert evaluate(gold, run, list(expected)) == pytest.approx(expected)
    assert {(q, name): value for q, name, value in evaluate_queries(gold, run, ranked)} == (
        pytest.approx({(q, name): by_query[q][name] for q in by_query for name in ranked})
    )


@pytest.mark.parametrize("seed", range(5))
def test_counts_per_query_add_up_to_the_totals(seed):
    gold, run = random_case(seed)
    for name in ("relevant", "retrieved", "relevant-retrieved"):
        total = sum(value for _, _, value in evaluate_queries(gold, run, [name]))
        assert total == naive_pooled(gold, run)[name]


def test_the_highest_of_equally_good_thresholds_wins():
    pairs = [(0.9, True), (0.8, False), (0.7, False), (0.6, True)]
    assert evaluate_pairs(pairs, ["best-threshold"]) == {"best-threshold": 0.9}


def test_what_is_undefined_is_nan():
    values = evaluate({"q": {}}, {"q": [("a", 1.0)]}, ["map", "auc", "best-threshold"])
    assert list(map(math.isnan, values.values())) == [True] * 3


@pytest.mark.parametrize("name", ["MAP", "p", "p@0", "p@K", "p@05", "map@5", "iprec@R", "iprec@2"])
def test_a_measure_has_one_spelling(name):
    with pytest.raises(OptionError, match="no measure is called"):
        evaluate({}, {}, [name])
