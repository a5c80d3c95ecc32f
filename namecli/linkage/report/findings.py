"""What the page of `join` shows of the results. Its size is bounded, so a stream can add it up."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from namecli._native import core
from namecli._native.core import NONE
from namecli.comparisons.values import Integers, take
from namecli.linkage.join import Joined, Joiner
from namecli.linkage.report.examples import cells_of
from namecli.linkage.report.scores import as_written, binned
from namecli.linkage.report.weights import context_counts
from namecli.linkage.rivals import AMBIGUOUS, MATCH, STATUSES, Choices, choose

_LISTED, _MOST_CANDIDATES = 15, 3


class Candidate(NamedTuple):
    row: int
    score: int
    levels: list[int]
    """Of the columns after the name."""


class Example(NamedTuple):
    """A query and its candidates. Examples sort in the order in which they are listed."""

    rank: int
    row: int
    id: str
    cells: list[str]
    candidates: list[Candidate]
    """Rows of the reference, best first."""


class Findings(NamedTuple):
    bins: Integers
    """For each status, the histogram of its queries' best scores."""
    contexts: Integers
    """The `context_counts` of the matches."""
    nameless: int
    weakest: list[Example]
    ambiguous: list[Example]

    @classmethod
    def of(cls, joiner: Joiner, joined: Joined) -> "Findings":
        choices, candidates = _best(joined.choices), _candidates(joiner, joined)
        unlisted = np.isnan(choices.scores)
        scores = as_written(np.where(unlisted, _best(candidates).scores, choices.scores))
        matched = np.flatnonzero(choices.statuses == MATCH)
        weakest = matched[np.argsort(scores[matched], kind="stable")[:_LISTED]]
        ambiguous = np.flatnonzero(choices.statuses == AMBIGUOUS)[:_LISTED]
        levels = joined.compared.pairs.levels[:, choices.pairs[matched]]
        return cls(
            np.array([binned(scores[choices.statuses == i]) for i in range(len(STATUSES))]),
            context_counts(joiner.scorer, levels),
            int(np.count_nonzero(~joined.compared.records.are_named)),
            [_example(joiner, joined, choices, q, int(scores[q])) for q in weakest.tolist()],
            [_example(joiner, joined, candidates, q, 0) for q in ambiguous.tolist()],
        )

    def merged(self, other: "Findings") -> "Findings":
        """Of two batches together. Neither the batches' sizes nor their order matters."""
        return Findings(
            self.bins + other.bins,
            self.contexts + other.contexts,
            self.nameless + other.nameless,
            _first([*self.weakest, *other.weakest]),
            _first([*self.ambiguous, *other.ambiguous]),
        )


def _first(examples: Iterable[Example]) -> list[Example]:
    return sorted(examples)[:_LISTED]


def _best(choices: Choices) -> Choices:
    """The first row of each query."""
    firsts = np.unique(choices.queries, return_index=True)[1]
    return Choices._make(column[firsts] for column in choices)


def _candidates(joiner: Joiner, joined: Joined) -> Choices:
    """What `--top` would list: the rivals of each query, and the near misses."""
    pairs = joined.compared.pairs
    ids = np.asarray(core.distinct(take(joiner.ids, pairs.right))[1], np.int64)
    return choose(
        pairs.left,
        np.where(ids == NONE, len(ids) + pairs.right, ids),
        joined.log_odds,
        query_count=len(joined.compared.records),
        threshold=joiner.options.threshold,
        top=_MOST_CANDIDATES,
        rival_rows=len(joiner.ids) if joiner.selection.one_to_one else None,
    )


def _example(joiner: Joiner, joined: Joined, choices: Choices, query: int, rank: int) -> Example:
    batch, schema = joined.batch, joiner.scorer.schema
    own = np.flatnonzero((choices.queries == query) & (choices.pairs >= 0))
    pairs = joined.compared.pairs.take(choices.pairs[own])
    levels = pairs.levels[len(schema.name_fields) :].T.tolist()
    return Example(
        rank,
        batch.table.rows.first + query * batch.step,
        batch.ids[query],
        cells_of(batch.table, [query], schema, schema.queries)[0],
        [*map(Candidate, pairs.right.tolist(), as_written(choices.scores[own]).tolist(), levels)],
    )
