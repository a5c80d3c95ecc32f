"""The `evaluate` job: precision, recall and ranking measures, as in trec_eval.

The terms are TREC's: the *gold* holds relevance judgements, and a *run* holds a system's results.

Start with `measures.py`, which computes measures from plain data, and then `job.py`. The measures
are registered below, and are grouped by their input: counts (`counted.py`), rankings (`ranked.py`),
scores (`scored.py`) or clusters (`clustered.py`). `reading/` reads the input files, and `report/`
writes the HTML report.
"""

from collections.abc import Callable

from namecli.runtime.registry import Entry, Registry

COUNTED: Registry[Callable[..., float]] = Registry(
    "measure",
    __name__,
    Entry("precision", "counted:precision", "Right results over all results."),
    Entry("recall", "counted:recall", "Right results over all right pairs."),
    Entry("f1", "counted:f1", "The harmonic mean of precision and recall."),
    Entry("relevant", "counted:relevant", "The number of right pairs."),
    Entry("retrieved", "counted:retrieved", "The number of results."),
    Entry("relevant-retrieved", "counted:relevant_retrieved", "The number of right results."),
)
"""Functions of the `Counts` of one query, or of their sum."""

RANKED: Registry[Callable[..., float]] = Registry(
    "measure",
    __name__,
    Entry("map", "ranked:average_precision", "Mean average precision."),
    Entry("mrr", "ranked:reciprocal_rank", "Mean of 1 / the rank of the first right result."),
    Entry("r-precision", "ranked:r_precision", "p@K, where K is the query's number of answers."),
    Entry("p@K", "ranked:precision_at", "Precision in the first K places."),
    Entry("recall@K", "ranked:recall_at", "Recall in the first K places."),
    Entry("f1@K", "ranked:f1_at", "The harmonic mean of a query's p@K and recall@K."),
    Entry("ndcg@K", "ranked:ndcg_at", "Normalised discounted gain in the first K places."),
    Entry("iprec@R", "ranked:iprec_at", "Interpolated precision at recall R: 0.0, 0.1, ... 1.0."),
    Entry("11-point", "ranked:eleven_point", "The mean of the eleven; -m iprec lists them all."),
)
"""Functions of one query's `Ranking`, averaged over the judged queries."""

SCORED: Registry[Callable[..., float]] = Registry(
    "measure",
    __name__,
    Entry("auc", "scored:auc", "The chance that a right result outscores a wrong one."),
    Entry("best-f1", "scored:best_f1", "The highest f1 that any --min-score gives."),
    Entry("best-threshold", "scored:best_threshold", "The highest --min-score that gives it."),
)
"""Functions of the `Scores` of all results, whatever their query."""

CLUSTERED: Registry[Callable[..., float]] = Registry(
    "measure",
    __name__,
    Entry(
        "bcubed-precision",
        "clustered:bcubed_precision",
        "The mean share of a row's cluster that is its entity.",
    ),
    Entry(
        "bcubed-recall",
        "clustered:bcubed_recall",
        "The mean share of a row's entity that is in its cluster.",
    ),
    Entry("bcubed-f1", "clustered:bcubed_f1", "The harmonic mean of those two."),
)
"""Functions of the `Overlaps` of entities and clusters."""

MEASURES = [*COUNTED, *RANKED, *SCORED, *CLUSTERED]

SPAN_DEFAULTS = ("precision", "recall", "f1", "relevant-retrieved")
QUERY_DEFAULTS = (*SPAN_DEFAULTS, "map", "mrr", "p@1")
RUN_DEFAULTS = (*QUERY_DEFAULTS, "best-f1", "best-threshold")
VARIANT_DEFAULTS = tuple(f"{name}@{k}" for k in range(5, 26, 5) for name in ("p", "recall", "f1"))
CLUSTER_DEFAULTS = (*SPAN_DEFAULTS, *CLUSTERED.names)
PAIR_DEFAULTS = tuple(SCORED.names)
