"""The page of `dedupe --report`."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import numpy as np

from namecli.arrays.pairs import FULL_SCORE
from namecli.comparisons.values import Flags, Integers, Level
from namecli.linkage.dedupe import Deduplicated
from namecli.linkage.model import probabilities
from namecli.linkage.report import examples
from namecli.linkage.report.scores import (
    ALONE,
    FOUND,
    as_written,
    binned,
    histogram,
    share_cells,
    shown,
)
from namecli.linkage.report.weights import context_counts, described
from namecli.reporting.page import count, document, figures, note, table, text

_LARGEST, _WEAKEST, _MOST_ROWS = 5, 15, 8
_SIZE_STEPS = (1, 2, 3, 4, 5, 6, 11, 21, 101, 1001)


def render_dedupe(result: Deduplicated, threshold: float) -> str:
    label = result.table.header.label
    return document("Deduplication", label, _body(result, threshold))


def _body(result: Deduplicated, threshold: float) -> Iterator[str]:
    sizes, rows = np.bincount(result.clusters), len(result.table)
    nameless = np.count_nonzero(~result.finder.reference.are_named[result.record_of_row])
    yield note(
        f"Of {text(result.table.header.label)}, at a threshold of {threshold:g}."
        + (f" No name was found in {count(int(nameless), 'row')}." if nameless else "")
    )
    totals = {
        "Rows": rows,
        "Clusters": len(sizes),
        "Clusters of several rows": np.count_nonzero(sizes > 1),
        "Duplicate rows, beyond each first": rows - len(sizes),
    }
    yield from figures(((name, f"{value:,}") for name, value in totals.items()), "totals")
    if not rows:
        yield "<p>The list has no rows.</p>"
        return

    is_alone = sizes[result.clusters] == 1
    yield '<div class="columns whole">\n<div>'
    yield from _scores(result, is_alone, threshold)
    yield "</div>\n<div>"
    yield from _sizes(sizes)
    yield "</div>\n</div>"
    matches = result.pairs.take(np.unique(result.links[result.links >= 0]))
    yield from described(
        result.scorer,
        result.finder.reference,
        context_counts(result.scorer, matches.levels),
        result.set_aside,
        "For every 1,000 distinct records, the model expects about this many others to be:",
    )
    yield from _examples(result, sizes)


def _scores(result: Deduplicated, is_alone: Flags, threshold: float) -> Iterator[str]:
    best = np.zeros(len(result.finder.reference))
    for side in (result.pairs.left, result.pairs.right):
        np.maximum.at(best, side, probabilities(result.log_odds))
    series = [
        ("In a cluster", FOUND, binned(as_written(result.scores[~is_alone]))),
        ("Alone", ALONE, binned(as_written(best[result.record_of_row[is_alone]]))),
    ]
    yield "<h2>Scores</h2>"
    yield histogram("Rows", series, threshold)
    yield note(
        "A row's score is that of its best link within its cluster. A row that is alone is placed"
        " by its best link with any other. That can pass the threshold, if the row does not fit the"
        " rest of that cluster or fits two clusters equally."
    )


def _sizes(sizes: Integers) -> Iterator[str]:
    largest = int(sizes.max())
    starts = [start for start in _SIZE_STEPS if start <= largest]
    rows = []
    for start, end in pairwise([*starts, largest + 1]):
        held = sizes[(sizes >= start) & (sizes < end)]
        label = f"{start:,}" if end == start + 1 else f"{start:,}&ndash;{end - 1:,}"
        shares = share_cells(int(held.sum()), int(sizes.sum()), FOUND if start > 1 else ALONE)
        rows.append([label, f"{len(held):,}", *shares])
    yield "<h2>Sizes of clusters</h2>"
    yield from table("shares", ["Size", "Clusters", "Rows", "Share", ""], rows)


def _examples(result: Deduplicated, sizes: Integers) -> Iterator[str]:
    several = np.flatnonzero(sizes > 1)
    if not len(several):
        yield "<h2>Clusters</h2>\n<p>No duplicates were found, so every row is alone.</p>"
        return
    scores, lowest = as_written(result.scores), np.full(len(sizes), FULL_SCORE)
    np.minimum.at(lowest, result.clusters, scores)
    weakest = several[np.argsort(lowest[several], kind="stable")[:_WEAKEST]]
    largest = several[np.argsort(-sizes[several], kind="stable")[:_LARGEST]]
    columns = examples.headers(result.scorer.schema, result.table.header)
    for title, lead, clusters in (
        (
            "Weakest",
            "Those whose lowest score is lowest: look for false merges here first.",
            weakest,
        ),
        ("Largest", "A very large cluster may have formed around a placeholder.", largest),
    ):
        yield f"<h2>{title} clusters</h2>"
        yield note(
            f"{len(clusters):,} of the {count(len(several), 'cluster')} of several rows. {lead}"
            " A <mark>marked</mark> cell differs from the commonest value among the rows shown."
        )
        groups = (_cluster(result, scores, cluster) for cluster in clusters.tolist())
        yield from table("records", ["Cluster", "Id", "Score", *columns], *groups)


def _chosen_rows(result: Deduplicated, scores: Integers, members: Integers) -> Integers:
    """The best row and the weakest ones, in the list's order. Copies of a row come last."""
    order = members[np.argsort(scores[members], kind="stable")]
    order = np.roll(order, 1)
    is_copy = np.ones(len(order), np.bool_)
    is_copy[np.unique(result.record_of_row[order], return_index=True)[1]] = False
    return np.sort(order[np.argsort(is_copy, kind="stable")[:_MOST_ROWS]])


def _odd_cells(result: Deduplicated, rows: Integers, cells: Sequence[Sequence[str]]) -> Flags:
    """By row and column, whether a cell differs from the one that the fewest others differ from."""
    finder, size, records = result.finder, len(rows), result.record_of_row[rows]
    ours, theirs = records.repeat(size), np.tile(records, size)
    levels = finder.parser.compare_columns(finder.reference, ours, finder.reference, theirs)
    pairs = zip(product(cells, cells), levels.T.tolist(), strict=True)
    differ = np.array([examples.differences(*pair, own) for pair, own in pairs])
    differ = differ.reshape(size, size, -1)
    # A blank differs from no cell at all, and must not pass for the commonest value.
    is_blank = np.array([[not cell.strip() for cell in record] for record in cells])
    is_blank[:, is_blank.shape[1] - len(levels) :] |= levels[:, :: size + 1].T == Level.BLANK
    usual = np.where(is_blank, size, differ.sum(axis=1)).argmin(axis=0)
    return np.asarray(np.take_along_axis(differ, usual[None, None], axis=0)[0])


def _cluster(result: Deduplicated, scores: Integers, cluster: int) -> Iterator[list[str]]:
    members, schema = np.flatnonzero(result.clusters == cluster), result.scorer.schema
    rows = _chosen_rows(result, scores, members)
    records = examples.cells_of(result.table, rows, schema, schema.reference)
    marks = _odd_cells(result, rows, records).tolist()
    part = f"{len(rows)} of " if len(rows) < len(members) else ""
    labels = [str(result.cluster_ids[cluster]), f"<small>{part}{len(members):,} rows</small>"]
    labels += [""] * (len(rows) - len(labels))
    for label, row, record, differs in zip(labels, rows.tolist(), records, marks, strict=True):
        id = text(result.ids[row], examples.LONGEST_CELL)
        yield [label, id, shown(scores[row]), *examples.marked(record, differs)]
