"""Discounts the columns whose values relatives and colleagues have in common.

Those who share an address also share a postcode, a town and often a phone, so only the heaviest of
such agreements counts. One move changes every column of a place, so only the heaviest of their
conflicts counts too.

A rare address says that two rows are one person *or two who live together*, however rare it is. So
for unrelated names a shared value can raise the log-odds only to a ceiling below even odds, and
something personal, such as a date of birth, has to do the rest.
"""

from collections.abc import Sequence

import numpy as np

from namecli._native.core import Strings
from namecli.comparisons import name_scores
from namecli.comparisons.cells import Cells, compare_cells
from namecli.comparisons.kinds.base import Sharing
from namecli.comparisons.kinds.name_parts import GivenNames
from namecli.comparisons.person_names import WHOLE, split_names
from namecli.comparisons.values import Flags, Floats, Level, sizes_of
from namecli.matching.evidence.column import LEAST_WEIGHT
from namecli.matching.evidence.parsed_column import ParsedColumn

# The ceilings, for other given names and for the same one. The first is out of reach of a sex and
# a year of birth together. A couple may share a mailbox, but hardly two who have one given name.
_CEILINGS, _EMAIL_CEILINGS = (-5.5, -1.5), (-5.5, np.inf)
_LEAST_PERSONAL = 2.0
"""From this weight of personal evidence on, such as a year of birth's, a country counts in full."""


def _keep_heaviest(weights: Floats, competing: Flags) -> None:
    """Of each pair's competing weights, sets all but the largest in size to 0."""
    heaviest = np.argmax(np.where(competing, np.abs(weights), 0), axis=0)
    weights[competing & (np.arange(len(weights))[:, None] != heaviest)] = 0


def have_one_given_name(left: Strings, right: Strings) -> Flags:
    """Whether each pair of whole names does. A nickname or a typo will do, but not an initial."""
    model, pairs = name_scores.built_in_model(), np.arange(len(left))
    given = split_names({WHOLE: Strings.concatenate([left, right])}, model).parts[0]
    kind = GivenNames(model)
    cells = Cells.read(given, kind, kind.noun)
    levels = compare_cells(kind.compare, cells, pairs, cells, pairs + len(left))
    return np.asarray((levels >= Level.TYPO) & (sizes_of(given).reshape(2, -1) > 1).all(axis=0))


class SharedValues:
    """Its arrays of weights have a row for each column of evidence, and a column for each pair."""

    def __init__(self, columns: Sequence[ParsedColumn]) -> None:
        kinds = [column.kind for column in columns]
        self._is_shared = np.array([[column.is_shared] for column in columns])
        self._is_place = np.array([[kind.sharing is Sharing.PLACE] for kind in kinds])
        self._is_country = np.array([[kind.name == "country"] for kind in kinds])
        self._ceilings = np.array(
            [_EMAIL_CEILINGS if k.name == "email" else _CEILINGS for k in kinds]
        )

    def counted(self, weights: Floats, unrelated_log_odds: Floats, same_given: bool) -> Floats:
        """The part of each weight that counts, if all pairs do or do not have the same given name.

        `unrelated_log_odds` has the log-odds that the evidence starts from for a pair of unrelated
        names, and minus infinity for any other pair, which thereby has no ceiling.
        """
        room = self._ceilings[:, [int(same_given)]] - unrelated_log_odds
        personal = np.where(self._is_shared, 0, weights).sum(axis=0).round(3)
        is_limited = self._is_shared & ~(self._is_country & (personal >= _LEAST_PERSONAL))
        limits = np.where(is_limited, np.maximum(room, LEAST_WEIGHT).round(3), np.inf)
        counted = np.minimum(weights, limits)
        _keep_heaviest(counted, self._is_shared & (counted > 0))
        _keep_heaviest(counted, self._is_place & (counted < 0))
        return counted
