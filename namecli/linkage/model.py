"""The weights of a linkage model, and the log-odds that they give a compared pair."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.options import rules_out
from namecli.comparisons.values import LEVEL_COUNT, Flags, Floats, Integers, Level
from namecli.linkage.classes import HOUSEHOLD, MATCH, PairClass, classes_for, prior_table, site_of
from namecli.linkage.comparing import Pairs
from namecli.linkage.dependence import contexts_of
from namecli.linkage.frequencies import RowFrequencies, TermCounts
from namecli.linkage.records import Levels
from namecli.linkage.schema import GIVEN, ORGANISATION, Schema
from namecli.linkage.strangers import StrangerModel, Strangers
from namecli.runtime.parallel import in_order

CERTAIN, RULED_OUT = 1000.0, -1000.0
"""The log-odds of a pair that has to be a match, and of one that cannot be."""

_PAIRS_AT_ONCE = 1 << 15
_HIGHEST = 600.0
"""Log-odds stay below this, so that the odds fit a float."""
_MOST_MATCHED = 0.999
_NAMESAKES_AT_HOME = 0.2
"""Two members of a household have one given name this much less often than strangers do, since
parents give each child another. A child who is named after a parent has a class of its own."""


class Adjustments(NamedTuple):
    """What labels add to the log-odds of a match; see `labelling/adjusting.py`."""

    intercept: float
    by_level: Floats
    """For each field and level."""


@dataclass(frozen=True)
class Weights:
    classes: Sequence[PairClass]
    tables: Mapping[str, Floats]
    """Each table of m, by field, context and level."""
    partners: Floats
    """For each class, how many records of the reference stand in that relation to a query."""
    strangers: StrangerModel
    newcomers: float = 1.0
    """Scales the related classes for a query that has no match. Whole households tend to be in a
    list or not, so such a query has fewer relatives there than the others do."""

    adjustments: Adjustments | None = None

    @classmethod
    def prior(cls, entity: str, kinds: Sequence[Kind], strangers: StrangerModel) -> "Weights":
        rates = strangers.shares[:, Level.AGREES]
        classes = classes_for(entity, kinds, rates)
        tables = {each.name: prior_table(each.name, kinds, rates) for each in classes}
        return cls(classes, tables, np.array([each.partners for each in classes]), strangers)

    def log_m(self, name: str) -> Floats:
        """A table's logarithms, with 0 for the levels that say nothing."""
        logs = np.log(np.maximum(self.tables[name], 1e-12))
        logs[:, :, [Level.BLANK, Level.UNREADABLE]] = 0
        return logs

    def log_m_of(self, pair_class: PairClass) -> list[Floats | None]:
        """For each field that the class models, its logarithms by `Evidence.codes`."""
        logs = {name: self.log_m(name) for name in {*pair_class.tables} if name}
        if pair_class.name == MATCH and self.adjustments:
            logs[MATCH] += self.adjustments.by_level[:, None, :]
        return [logs[name][i].ravel() if name else None for i, name in enumerate(pair_class.tables)]

    def summed_log_m(self, codes: Levels) -> Floats:
        """For each class, the sum over the fields that it models. A code is `Evidence.codes`."""
        sums = np.zeros((codes.shape[1], len(self.classes)))
        for own, logs in zip(codes, self._log_m_by_class, strict=True):
            if own.any():
                sums += logs.take(own, axis=0)
        return np.ascontiguousarray(sums.T)

    @cached_property
    def _log_m_by_class(self) -> Floats:
        """By field, code and class. It is 0 where the class does not model the field."""
        fields, *codes = self.tables[MATCH].shape
        table = np.zeros((fields, np.prod(codes), len(self.classes)))
        for number, each in enumerate(self.classes):
            for field, logs in enumerate(self.log_m_of(each)):
                table[field, :, number] = 0 if logs is None else logs
        return table

    def position(self, name: str) -> int:
        return [each.name for each in self.classes].index(name)

    def summed_log_u(self, evidence: "Evidence") -> Floats:
        """For each class, what to take from `summed_log_m` to get its log-likelihood ratio."""
        modelled = ([bool(table) for table in each.tables] for each in self.classes)
        sums = np.array([evidence.log_u[fields].sum(axis=0) for fields in modelled], np.float64)
        sums[self.position(HOUSEHOLD)] -= np.log(_NAMESAKES_AT_HOME) * evidence.namesakes_at_home
        return sums

    def log_priors(self, size: int, has_rivals: bool) -> Floats:
        """For each class, the log-odds against strangers of a pair of which nothing is known.

        With rivals, a query has one match at most, so those odds are against its having none.
        """
        odds = self.partners / max(1, size)
        if has_rivals:
            matched = min(self.partners[0], _MOST_MATCHED)
            odds *= self.newcomers
            odds[0] = matched / (1 - matched) / max(1, size)
        odds[0] *= np.exp(self.adjustments.intercept if self.adjustments else 0)
        return np.log(odds)


class Evidence(NamedTuple):
    """What the model needs to know of some pairs, with a row for each field."""

    codes: Levels
    """The context and the level in one number, as a position in a table's row."""
    log_u: NDArray[np.float32]
    namesakes_at_home: Flags
    """For each pair, whether it has one given name and may live in one place."""


def against_others(class_log_odds: Floats) -> Floats:
    """The log-odds of a stranger or a related record, from each class's against strangers.

    It is the larger of the two and not their sum. The term frequencies count a record's relatives
    too, so where strangers explain a pair as well as relatives do, they are the same people.
    """
    related = np.exp(np.minimum(class_log_odds[1:], _HIGHEST)).sum(axis=0)
    return np.asarray(np.log(np.maximum(related, 1)))


def match_log_odds(matches: Floats, others: Floats, queries: Integers | None = None) -> Floats:
    """The log-odds of a match against the alternatives, which `others` has from `against_others`.

    With `queries`, the pairs of each are rivals. They then share one alternative, which is that the
    query is new to the reference, and related to whichever of its rows explains it best.
    """
    if queries is not None:
        likeliest = np.zeros(queries.max(initial=0) + 1)
        np.maximum.at(likeliest, queries, others)
        others = likeliest[queries]
    return np.minimum(matches, _HIGHEST) - others


def bound(log_odds: Floats, known: Floats) -> Floats:
    """The log-odds, with those of the labelled pairs made certain."""
    return np.select([known == 1, known == 0], [CERTAIN, RULED_OUT], log_odds)


def probabilities(log_odds: Floats) -> Floats:
    return np.asarray((1 + np.tanh(log_odds / 2)) / 2)


class PairScorer:
    """Weights, applied with the term frequencies of one reference."""

    def __init__(
        self,
        weights: Weights,
        schema: Schema,
        kinds: Sequence[Kind],
        counts: TermCounts,
        has_rivals: bool | None = None,
    ) -> None:
        """Unless stated, rows are rivals for a match just when they are in another list."""
        self.weights, self.schema, self.kinds, self.counts = weights, schema, kinds, counts
        self._strangers = Strangers(weights.strangers, kinds, counts)
        # A near miss never weighs less than a conflict does.
        log_m, conflicts = weights.log_m(MATCH), weights.strangers.shares[:, Level.CONFLICT]
        highest = log_m - log_m[:, :, [Level.CONFLICT]] + np.log(conflicts)[:, None, None]
        highest[:, :, : Level.CLOSE] = highest[:, :, Level.AGREES] = 0
        self._highest_log_u = highest.reshape(len(kinds), -1).astype(np.float32)
        self.has_rivals = not counts.is_self if has_rivals is None else has_rivals
        self.log_priors = weights.log_priors(counts.reference.shape[1], self.has_rivals)

    def evidence(self, pairs: Pairs, queries: RowFrequencies) -> Evidence:
        contexts = contexts_of(self.weights.strangers.dependences, self.kinds, pairs.levels)
        log_u = self._strangers.log_u(pairs, queries)
        codes = contexts * np.uint8(LEVEL_COUNT) + pairs.levels
        for field, highest in enumerate(self._highest_log_u):
            np.minimum(log_u[field], highest.take(codes[field]), out=log_u[field])
        return Evidence(codes, log_u, self._namesakes_at_home(pairs, queries))

    def _namesakes_at_home(self, pairs: Pairs, queries: RowFrequencies) -> Flags:
        if self.schema.entity == ORGANISATION:
            return np.zeros(len(pairs.left), np.bool_)
        given = pairs.levels[GIVEN]
        # An initial agrees too, but has another frequency than the name that it agrees with.
        is_exact = queries[GIVEN][pairs.left] == self.counts.reference[GIVEN][pairs.right]
        found = np.where(given == Level.AGREES, is_exact, given >= Level.TYPO)
        if (site := site_of(self.kinds)) is not None:
            found &= (pairs.levels[site] == Level.BLANK) | (pairs.levels[site] > Level.CLOSE)
        return np.asarray(found)

    def field_weights(self, evidence: Evidence) -> Floats:
        """Each field's log(m / u), for a match against strangers."""
        log_m = np.array(self.weights.log_m_of(self.weights.classes[0]))
        return np.asarray(np.take_along_axis(log_m, evidence.codes, axis=1) - evidence.log_u)

    def class_log_odds(self, evidence: Evidence) -> Floats:
        ratios = self.weights.summed_log_m(evidence.codes) - self.weights.summed_log_u(evidence)
        return np.asarray(ratios + self.log_priors[:, None])

    def are_ruled_out(self, levels: Levels) -> NDArray[np.bool_]:
        ruled_out = np.zeros(levels.shape[1], np.bool_)
        for field, own in zip(self.schema.fields, levels, strict=True):
            if field.must_agree:  # A suffix that only one name has is a blank beside a value.
                ruled_out |= rules_out(own) & ((own != Level.LOOSE) | (field.kind != "suffix"))
        return ruled_out

    def log_odds(self, pairs: Pairs, queries: RowFrequencies, jobs: int = 1) -> Floats:
        """They are rounded, so that no processor's last digit reaches the output."""

        def of_lot(lot: Pairs) -> list[tuple[Floats, Floats]]:
            by_class = self.class_log_odds(self.evidence(lot, queries))
            return [(by_class[0].copy(), against_others(by_class))]

        matches, others = zip(*in_order(of_lot, lots(pairs), jobs), strict=True)
        rivals = pairs.left if self.has_rivals else None
        log_odds = match_log_odds(np.concatenate(matches), np.concatenate(others), rivals)
        return np.where(self.are_ruled_out(pairs.levels), RULED_OUT, log_odds.round(3))


def lots(pairs: Pairs) -> Iterator[Pairs]:
    for start in range(0, max(1, len(pairs.left)), _PAIRS_AT_ONCE):
        yield pairs.take(slice(start, start + _PAIRS_AT_ONCE))
