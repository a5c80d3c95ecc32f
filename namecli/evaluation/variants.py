"""Reads judged and generated variants, which are known by their spelling and not by an id."""

from collections import defaultdict
from operator import itemgetter
from unicodedata import normalize

from namecli.evaluation.checks import check_shared_names
from namecli.evaluation.measures import Gold, Results
from namecli.evaluation.reading import Input


def read_variants(gold_input: Input, run_input: Input, symmetric: bool) -> tuple[Gold, Results]:
    """Both, with each name under the first spelling in which it was read."""
    first_seen: dict[str, str] = {}

    def known_as(name: str) -> str:
        return first_seen.setdefault(" ".join(normalize("NFC", name).lower().split()), name)

    gold: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for left, right, relevance in gold_input.named_pairs():
        name, variant = known_as(left), known_as(right)
        if relevance > 0 and variant not in ("", name):
            gold[name][variant] = relevance
            if symmetric:
                gold[variant][name] = relevance

    found: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for name, variant, score in run_input.scored_variants():
        found[known_as(name)].setdefault(known_as(variant), score)
    run = {name: sorted(s.items(), key=itemgetter(1), reverse=True) for name, s in found.items()}
    check_shared_names(gold, run, gold_input.label, run_input.label)
    return dict(gold), run
