"""How much likelier one part of a name is, given the others.

Given and family names are not independent: among the Kumars, Deepak is a common name. Taken as
independent, namesakes within a small ethnic group look like duplicates. Few pairs of names are
frequent enough to count, so a latent class model is fitted instead: each person is of one of a few
groups, within which the parts are independent.

The fit is collapsed variational inference (CVB0). It leaves each person out of the counts that
describe them, so a name that occurs once gains nothing.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.numbering import numbered
from namecli.comparisons.values import Hashes

_GROUPS = 10
_FEWEST_PEOPLE = 500
_FEWEST_ROUNDS, _MOST_ROUNDS, _BUDGET = 8, 20, 400_000

_PSEUDO_HOLDERS = 0.3
"""Each name is taken to have this many further holders, who are spread evenly over the groups."""

_Table = NDArray[np.float32]


def _ratios(labels: NDArray[np.intp], is_blank: NDArray[np.bool_], memberships: _Table) -> _Table:
    """For each group and person, P(the person's value | the group) / P(the value)."""
    stated = memberships * ~is_blank
    shares = (stated.sum(axis=1, dtype=np.float64) + 1) / (np.count_nonzero(~is_blank) + _GROUPS)
    others = np.array([np.bincount(labels, row).astype(np.float32)[labels] - row for row in stated])
    smoothed = np.maximum(others, 0) / shares.astype(np.float32)[:, None] + np.float32(
        _PSEUDO_HOLDERS
    )
    smoothed /= (np.bincount(labels) - 1 + _PSEUDO_HOLDERS).astype(np.float32)[labels]
    smoothed[:, is_blank] = 1
    return np.asarray(smoothed)


def lifts(parts: Sequence[Hashes]) -> list[_Table]:
    """For each part and person, P(the part | the earlier parts) / P(the part). Blanks hash to 0."""
    count = len(parts[0])
    if count < _FEWEST_PEOPLE:
        return [np.ones(count, np.float32) for _ in parts]
    labels = [numbered(hashes)[1] for hashes in parts]
    # Everyone starts in the group that the hash of the first part picks.
    memberships: _Table = np.full((_GROUPS, count), 0.5 / _GROUPS, np.float32)
    memberships[parts[0] % np.uint64(_GROUPS), np.arange(count)] += 0.5
    rounds = int(np.clip(_BUDGET // count, _FEWEST_ROUNDS, _MOST_ROUNDS))
    found: list[_Table] = []
    for round_ in range(rounds):
        shares = memberships.mean(axis=1, dtype=np.float64, keepdims=True).astype(np.float32)
        joint, found = shares.repeat(count, axis=1), []
        for numbers, hashes in zip(labels, parts, strict=True):
            joint *= _ratios(numbers, hashes == 0, memberships)
            found.append(joint.sum(axis=0))
            joint /= found[-1]
        memberships = joint if round_ == 0 else (memberships + 3 * joint) / 4
    return found
