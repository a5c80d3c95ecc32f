"""Tables 5 and 6 of Holmes and McCabe (2002), on a stand-in for Pfeifer's corpus."""

from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from namecli.evaluation.measures import evaluate
from namecli.phonetics.keys.fusion import fusion_codes
from namecli.text.ngrams import ngrams
from tools.data import rows
from tools.printing import heading, row

TOP = 100
RUSSELL, CELKO, FUZZY, FUSION, SHIFTED = slice(7, 8), slice(4, 5), slice(4), slice(10), slice(11)

Features = Callable[[set[str], set[str]], set[str]]
"""Takes a name's codes and its digrams, and returns the set that candidates are ranked by."""

# For each method: the codes that retrieve candidates, the features that rank them, and the paper's
# figures (relevant names retrieved, of 1,187, and average precision).
METHODS: dict[str, tuple[slice, Features, int, float]] = {
    "Russell": (RUSSELL, lambda codes, _: codes, 658, 0.3155),
    "Celko": (CELKO, lambda codes, _: codes, 455, 0.3398),
    "Fuzzy": (FUZZY, lambda codes, _: codes, 927, 0.4574),
    "Fusion": (FUSION, lambda codes, _: codes, 1010, 0.5356),
    "Russell-N": (RUSSELL, lambda _, digrams: digrams, 658, 0.5214),
    "Celko-N": (CELKO, lambda _, digrams: digrams, 453, 0.4315),
    "Fuzzy-N": (FUZZY, lambda _, digrams: digrams, 926, 0.5518),
    "Fusion-NS": (FUSION, set.union, 1010, 0.6951),
    "Fusion, with code shift": (SHIFTED, set.union, 1140, 0.7071),
}


def rank(
    names: dict[str, str], queries: dict[str, str], kept: slice, choose: Features
) -> dict[str, list[tuple[str, float]]]:
    words = {*names.values(), *queries.values()}
    codes = {word: fusion_codes(word.upper())[kept] for word in words}
    features = {
        word: choose({code.rstrip("0") for code in codes[word]}, set(ngrams(word, 2)))
        for word in words
    }
    postings = defaultdict(list)
    for position, (identifier, name) in enumerate(names.items()):
        for code in codes[name]:
            postings[code].append((position, identifier))

    def dice(left: set[str], right: set[str]) -> float:
        return 2 * len(left & right) / (len(left) + len(right))

    run = {}
    for query_id, query in queries.items():
        found = sorted({posting for code in codes[query] for posting in postings[code]})
        scored = [(i, dice(features[query], features[names[i]])) for _, i in found]
        run[query_id] = sorted(scored, key=lambda result: -result[1])[:TOP]
    return run


def run(data: Path | None) -> None:
    if data is None:
        print("\nThe fusion paper's tables need a data folder: make reproduce DATA=FOLDER")
        return
    names, queries = (dict(rows(data / "surnames" / f)) for f in ("names.csv", "queries.csv"))
    gold: dict[str, dict[str, int]] = defaultdict(dict)
    for query_id, match_id in rows(data / "surnames" / "gold.csv"):
        gold[query_id][match_id] = 1
    heading("Fused keys", "Method", "Recall", "Paper", f"MAP@{TOP}", "Paper")
    for method, (kept, choose, recalled, precision) in METHODS.items():
        ours = evaluate(gold, rank(names, queries, kept, choose), ["recall", "map"])
        figures = ours["recall"], recalled / 1187, ours["map"], precision
        row(method, *(f"{figure:.3f}" for figure in figures))
