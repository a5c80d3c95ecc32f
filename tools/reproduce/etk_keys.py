"""The learned keys' part of the ETK paper: cross-validation, Table 1 and the learning curve."""

from dataclasses import replace

import numpy as np

from namecli._native.core import Strings
from namecli.phonetics.keys.encoder import letters
from namecli.training.etk import Goal, cross_validate
from namecli.training.etk.groups import Groups
from tools.printing import heading, row

FOLDS = 10
SUBSETS = (1, 2, 4, 8, 16, 32)
TABLE_1 = {
    1: (0.1431, 0.2112, 0.3039, 0.3550, 0.3428, 0.2928),
    2: (0.1469, 0.1858, 0.1520, 0.0729, 0.0264, 0.0108),
}
CURVE_SIZES = (48, 96, 191, 381, 762, 1524, 3047)
AS_PUBLISHED = Goal(subsets=16, ranks=1, window=7, min_share=0)


def _groups(names: list[str], neighbours: list[set[int]]) -> Groups:
    words = letters(Strings(names)).tolist()
    return Groups.of_links(
        (words[i], words[j]) for i, near in enumerate(neighbours) for j in (i, *near)
    )


def cross_validated(names: list[str], neighbours: list[set[int]]) -> tuple[float, float, float]:
    """Recall, precision and F with the default options."""
    [counts] = cross_validate(_groups(names, neighbours), [Goal()], FOLDS)
    return counts.recall, counts.precision, counts.f()


def print_table_1(names: list[str], neighbours: list[set[int]]) -> None:
    groups = _groups(names, neighbours)
    heading("ETK Table 1: F by subsets (l) and ranks (r)", "", *(f"l={n}" for n in SUBSETS))
    for ranks, published in TABLE_1.items():
        goals = [replace(AS_PUBLISHED, subsets=subsets, ranks=ranks) for subsets in SUBSETS]
        totals = cross_validate(groups, goals, FOLDS)
        row(f"r={ranks}, paper", *(f"{f:.3f}" for f in published))
        row(f"r={ranks}, namecli", *(f"{counts.f():.3f}" for counts in totals))


def print_learning_curve(names: list[str], neighbours: list[set[int]]) -> None:
    """Only a sample of the groups is learned from. All the names are still queried."""
    groups = _groups(names, neighbours)
    order = np.random.default_rng(0).permutation(len(groups.members))
    heading("ETK Figure 1: learning curve at l=16, r=1", "groups", "recall", "precision", "F")
    for size in CURVE_SIZES:
        sample = replace(groups, members=[groups.members[i] for i in order[:size]])
        [counts] = cross_validate(sample, [AS_PUBLISHED], FOLDS)
        row(
            len(sample.members),
            *(f"{v:.3f}" for v in (counts.recall, counts.precision, counts.f())),
        )
